// Each later stage of the tableau has a buffer that collects its known terms Ŵ. A kernel that has computed a term
// adds it to all of them at once, so that no term is stored on its own. The first to do so starts that stage from Wⁿ.
// The host writes their bindings, and `add_to_each`: see `writeLaterStages` in src/gpu/collocated/later-stages.ts.
// #include common/faults
// #include generated/laterStages

// For a later stage: the entry of the tableau (x), and whether this kernel starts it (y) or passes over it (z).
struct Shares {
  each: array<vec4f, 4>,
}

@group(0) @binding(10) var<uniform> shares: Shares;

// `own` is the state of the kernel's own stage in this cell, which serves as Wⁿ if that stage is the first.
fn add_to_later_stages(index: i32, own: vec4f, term: vec4f) {
  check_overflow(index, term);
  add_to_each(index, own, term);
}
