// Applies the splats of src/model/splat.ts. The including kernel defines `apply(splat, site)`.
// #include common/strip

const SPLAT_REACH: f32 = FROM_HOST;

struct Splat {
  // In cells, from the first centre.
  centre: vec3f,
  // The number of its tracer, or −1.
  tracer: i32,
  // Of a cell, in radii.
  widths: vec3f,
  fullDye: f32,
  push: vec3f,
  // 1 for the last in the buffer.
  isLast: u32,
}

@group(0) @binding(2) var<storage, read> splats: array<Splat>;

// At a point, in cells: the velocity that the splat gives in xyz, and its weight in w.
fn under(splat: Splat, point: vec3f) -> vec4f {
  let offset = point - splat.centre;
  let r = splat.widths * (offset - select(vec3f(), vec3f(CELLS) * round(offset / vec3f(CELLS)), WRAPS));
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
