// The cells that a kernel leaves alone: the solid ones, and for a kernel that takes the grid for an empty box, the rim too.
// #include geometry/rest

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

fn is_clear(index: i32) -> bool {
  return (geometry[index] & (SKIPPED | RIM)) == 0u;
}

struct Link {
  partner: i32,
  face: i32,
  // The flux of mass that comes in by it, or 0 if that leaves.
  entering: f32,
}

// The cell's links are those from x up to y, in steps of z.
fn links_of(index: i32) -> vec3i {
  if (!HAS_LINKS) { return vec3i(); }
  let record = i32(geometry[SURFACE_STARTS + index]);
  return select(vec3i(), vec3i(vec3u(geometry[record + LINK_SPAN], geometry[record + LINK_SPAN + 1], LINK_VALUE_COUNT)), record != 0);
}

fn link_at(at: i32) -> Link {
  return Link(i32(geometry[at]), i32(geometry[at + 1]), max(0.0, -geometry_value(at + 2)));
}
