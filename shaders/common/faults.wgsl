// Finds the first cell that has blown up. An invocation reports once, at its end: on llvmpipe an atomic costs as much
// in a branch that is not taken.
// #include common/extremes

var<private> overflowCell = 0u;
var<private> vacuumCell = 0u;

fn check_overflow(index: i32, values: vec4f) {
  overflowCell = max(overflowCell, select(0u, ~u32(index), overflows(values)));
}

fn check_density(index: i32, density: f32) {
  vacuumCell = max(vacuumCell, select(0u, ~u32(index), density <= 0.0));
}

fn report_faults() {
  if (overflowCell != 0u) { atomicMax(&extremes[OVERFLOW_CELL], overflowCell); }
  if (vacuumCell != 0u) { atomicMax(&extremes[VACUUM_CELL], vacuumCell); }
}
