// Sums over the grid, kept apart by sublattice. Invocations cannot add floats into one place, so each leaves the sum of
// its strip, for pressure/fold and the controller to finish.
// #include common/sublattices
// #include common/strip

@group(0) @binding(23) var<storage, read_write> partialSums: array<vec4f>;

fn leave_sums(strip: Strip, sums: vec4f) {
  const SIZES = STRIPS / SUBLATTICES_ALONG;
  let rank = dot(strip.place / SUBLATTICES_ALONG, vec3i(1, SIZES.x, SIZES.x * SIZES.y));
  partialSums[rank * SUBLATTICES + sublattice(strip.place)] = sums;
}
