// Sums over the grid, kept apart by sublattice. Each run leaves a partial sum, for pressure/fold and the controller.
// #include common/run

@group(0) @binding(23) var<storage, read_write> partialSums: array<vec4f>;

fn leave_sums(run: Run, sums: vec4f) {
  const SIZES = RUNS / RINGS;
  let rank = dot(run.place / RINGS, vec3i(1, SIZES.x, SIZES.x * SIZES.y));
  partialSums[rank * SUBLATTICES + sublattice(run.place)] = sums;
}
