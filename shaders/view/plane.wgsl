// Evaluates a quantity on a slice or on the whole grid, finds its range, and samples a few cells. The host writes the function `quantity`
// from the formula in src/model/quantities.ts.
// #include common/operations
// #include generated/quantity
// #include common/invocation
// #include generated/slopes
// #include view/view
// #include reductions/maxima

// How many cells one invocation of `fill` takes.
const CELLS_EACH: i32 = FROM_HOST;

@group(0) @binding(1) var<storage, read_write> plane: array<f32>;
// The host names a cell of the plane in x, and gets its value in y and the velocity within the plane in zw.
@group(0) @binding(2) var<storage, read_write> probes: array<vec4u>;
@group(0) @binding(3) var<storage, read> tracers: array<f32>;

fn site_in_plane(index: i32) -> Site {
  if (view.isWhole == 1u) { return site_of(index); }
  var cell = view.origin;
  cell[view.across] = index % view.planeSize.x;
  cell[view.up] = index / view.planeSize.x;
  return site_at(cell);
}

// Bits that order as the floats do, whatever their sign.
fn ordered_bits(value: f32) -> u32 {
  let bits = bitcast<u32>(value);
  return select(bits | 0x80000000u, ~bits, bits >= 0x80000000u);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn fill(invocation: Invocation) {
  let cells = select(view.planeSize.x * view.planeSize.y, CELL_COUNT, view.isWhole == 1u);
  let apart = (cells + CELLS_EACH - 1) / CELLS_EACH;
  let first = i32(number_of(invocation));
  var range = vec2f(-3e38);
  for (var index = first; first < apart && index < cells; index += apart) {
    let site = site_in_plane(index);
    let value = select(quantity(site), IN_BODY, is_in_body(site.index));
    plane[index] = value;
    if (value != IN_BODY) { range = max(range, vec2f(value, -value)); }
  }
  report_maximum(0, ordered_bits(range.x));
  report_maximum(1, ordered_bits(range.y));
  finish_maxima(invocation);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn probe(invocation: Invocation) {
  let number = number_of(invocation);
  if (number >= arrayLength(&probes)) { return; }
  let index = probes[number].x;
  let velocity = flow_in(site_in_plane(i32(index)).index);
  probes[number] = vec4u(index, bitcast<vec3u>(vec3f(plane[index], velocity[view.across], velocity[view.up])));
}
