// Applies the splats of src/model/splat.ts. The including kernel defines `apply(splat, site)`.
// #include common/strip

const SPLAT_REACH: f32 = FROM_HOST;

struct Splat {
  // In the finest cells, from the lower corner.
  centre: vec3f,
  // The number of its tracer, or −1.
  tracer: i32,
  // Of the finest cell, in radii.
  widths: vec3f,
  fullDye: f32,
  push: vec3f,
  // 1 for the last in the buffer.
  isLast: u32,
}

@group(0) @binding(2) var<storage, read> splats: array<Splat>;
// Where each edge and each centre lies along the three axes, in the terms of `Splat.centre`.
@group(0) @binding(4) var<storage, read> places: array<f32>;

fn position_of(point: vec3f) -> vec3f {
  let first = 3 * vec3i(2.0 * point + 1.0);
  return vec3f(places[first.x], places[first.y + 1], places[first.z + 2]);
}

// At a centre or a face, in cells from the first centre: the velocity that the splat gives in xyz, and its weight in w.
fn under(splat: Splat, point: vec3f) -> vec4f {
  let offset = position_of(point) - splat.centre;
  let lengths = max(vec3f(1.0), position_of(vec3f(CELLS) - 0.5));
  let r = splat.widths * (offset - select(vec3f(), lengths * round(offset / lengths), WRAPS));
  let square = dot(r, r);
  let gain = splat.push - 2.0 / max(1.0, f32(DIM - 1)) * (square * splat.push - dot(r, splat.push) * r);
  return select(exp(-square) * vec4f(gain, 1.0), vec4f(), square > SPLAT_REACH);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  for (var site = strip.first; within(strip, site); site = next(site)) {
    for (var i = 0; i == 0 || splats[i - 1].isLast == 0u; i++) { apply(splats[i], site); }
  }
}
