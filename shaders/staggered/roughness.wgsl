// Manning's n, as the source has it on the grid.
// #include staggered/shores

const HAS_MANNING: bool = FROM_HOST;

@group(0) @binding(8) var<storage, read> roughness: array<f32>;

fn roughness_in(place: vec3i) -> f32 {
  if (!HAS_MANNING) { return 0.0; }
  return roughness[dot(clamp(place, vec3i(), CELLS - 1), STRIDES)];
}

fn roughness_on(axis: i32, face: vec3i) -> f32 {
  return 0.5 * (roughness_in(below(face, axis)) + roughness_in(face));
}
