// The cells that a kernel leaves alone: the solid ones, and for a kernel that takes the grid for an empty box, the rim too.
// #include geometry/layout

const SKIPPED: u32 = FROM_HOST;

@group(0) @binding(26) var<storage, read> geometry: array<u32>;

fn is_skipped(index: i32) -> bool {
  return (geometry[index] & SKIPPED) != 0u;
}

fn geometry_value(at: i32) -> f32 {
  return bitcast<f32>(geometry[at]);
}

fn geometry_vector(at: i32) -> vec3f {
  var vector = vec3f();
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    vector[axis] = geometry_value(at + axis);
  }
  return vector;
}
