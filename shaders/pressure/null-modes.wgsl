// The solve keeps the null modes of D·D out of its fields, and gives σ the mass of σ̂ in them. Both come to taking a
// constant off a field on each sublattice. The controller works that constant out from the sums of the pass before.
// #include common/control
// #include common/strip
// #include common/sublattices

fn shift_of(strip: Strip) -> f32 {
  return control.sublattices[sublattice(strip.place)].x;
}
