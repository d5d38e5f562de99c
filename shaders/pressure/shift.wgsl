// The constant that the controller has worked out for the sublattice of a run.
// #include common/control
// #include common/run

fn shift_of(run: Run) -> f32 {
  return control.sublattices[sublattice(run.place)].x;
}
