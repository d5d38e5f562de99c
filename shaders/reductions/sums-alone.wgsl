// Sums over the grid for software adapters, kept apart by sublattice. Invocations cannot add floats into one place, so
// each leaves the sum of its strip, for reductions/fold and a controller to finish.
// #include common/strip
// #include common/sublattices

@group(0) @binding(23) var<storage, read_write> partialSums: array<vec4f>;

fn leave_sums(invocation: Invocation, strip: Strip, sums: vec4f) {
  let sizes = STRIPS / SUBLATTICES_ALONG;
  let rank = dot(strip.place / SUBLATTICES_ALONG, vec3i(1, sizes.x, sizes.x * sizes.y));
  if (strip.exists) { partialSums[rank * SUBLATTICES + sublattice(strip.place)] = sums; }
}
