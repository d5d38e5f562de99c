// Marks the centres that are in a body that moves, for `is_in_body`. Only this kernel writes to the mesh.
// #include common/control
// #include common/layout
// #include common/strip

let FIELD_VALUES: i32 = FROM_HOST;
const CENTRE_DISTANCE: i32 = FROM_HOST;

@group(0) @binding(0) var<storage, read> flow: array<f32>;
@group(0) @binding(1) var<storage, read_write> mesh: array<u32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let own = index_among(CELLS, site.cell);
    // The number of a body at rest is a whole f32, whose last bit is free.
    let owner = (DIM + 2) * FIELD_VALUES + own;
    mesh[owner] = (mesh[owner] & ~1u) | u32(flow[CENTRE_DISTANCE * FIELD_VALUES + own] <= 0.0);
  }
}
