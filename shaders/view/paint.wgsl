// Colours the window on the plane.
// #include common/grid
// #include view/picture

const BODY_COLOUR: u32 = FROM_HOST;
const HAS_DEPTHS: bool = FROM_HOST;

// A pixel shows the mean of the cells that it covers, sampled at most so many times along each side.
const MOST_SAMPLES = 4.0;

// Where each column of pixels begins (x) and each row from the bottom (y), in cells.
@group(0) @binding(3) var<storage, read> borders: array<vec2f>;
// How deep each centre lies in a body, which gives a smooth picture its outlines.
@group(0) @binding(4) var<storage, read> depths: array<f32>;

// The value in x and 1 in y, or in a body two zeros.
fn in_fluid(cell: vec2i) -> vec2f {
  let inside = clamp(cell, vec2i(), view.planeSize - 1);
  let value = plane[inside.y * view.planeSize.x + inside.x];
  return select(vec2f(value, 1.0), vec2f(), value == IN_BODY);
}

// The same, with the depth in z.
fn with_depth(cell: vec2i) -> vec3f {
  let found = in_fluid(cell);
  if (!HAS_DEPTHS) { return vec3f(found, 0.5 - found.y); }
  let inside = clamp(cell, vec2i(), view.planeSize - 1);
  var place = view.origin;
  place[view.across] = inside.x;
  place[view.up] = inside.y;
  return vec3f(found, depths[site_at(place).index]);
}

fn interpolated(place: vec2f) -> u32 {
  let first = vec2i(floor(place - 0.5));
  let share = fract(place - 0.5);
  let below = mix(with_depth(first), with_depth(first + vec2i(1, 0)), share.x);
  let above = mix(with_depth(first + vec2i(0, 1)), with_depth(first + 1), share.x);
  let sum = mix(below, above, share.y);
  return select(colour_of(sum.x / max(sum.y, 1e-9)), BODY_COLOUR, sum.z > 0.0 || sum.y == 0.0);
}

fn averaged(corner: vec2f, pixel: vec2f, samples: vec2f) -> u32 {
  var sum = vec2f();
  for (var j = 0.5; j < samples.y; j += 1.0) {
    for (var i = 0.5; i < samples.x; i += 1.0) { sum += in_fluid(vec2i(corner + pixel * vec2f(i, j) / samples)); }
  }
  return select(colour_of(sum.x / max(sum.y, 1.0)), BODY_COLOUR, sum.y < samples.x * samples.y);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let at = pixel_of(invocation);
  if (at.y >= view.pictureSize.y) { return; }
  let row = view.pictureSize.y - 1 - at.y;
  let corner = vec2f(borders[at.x].x, borders[row].y);
  let pixel = vec2f(borders[at.x + 1].x, borders[row + 1].y) - corner;
  let samples = clamp(round(pixel), vec2f(1.0), vec2f(MOST_SAMPLES));
  if (view.isSmooth == 1u && samples.x * samples.y == 1.0) {
    pixels[at.y * view.pitch + at.x] = interpolated(corner + 0.5 * pixel);
  } else {
    pixels[at.y * view.pitch + at.x] = averaged(corner, pixel, samples);
  }
}
