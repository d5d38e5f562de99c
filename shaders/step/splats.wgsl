// Stirs and dyes a state between two steps, as src/model/splat.ts says.
// #include common/gas
// #include common/read-state for touched
// #include common/strip
// #include common/write-state for touched
// #include generated/cells

const SPLAT_REACH: f32 = FROM_HOST;

struct Splat {
  // In cells, from the first centre.
  centre: vec3f,
  // Where its tracer starts in their buffer, or −1.
  tracerStart: i32,
  // Of a cell, in radii.
  widths: vec3f,
  fullDye: f32,
  push: vec3f,
  // 1 for the last in the buffer.
  isLast: u32,
}

@group(0) @binding(0) var<storage, read_write> touched: array<f32>;
@group(0) @binding(1) var<storage, read_write> tracers: array<f32>;
@group(0) @binding(2) var<storage, read> splats: array<Splat>;

fn apply(splat: Splat, site: Site) {
  let offset = vec3f(site.cell) - splat.centre;
  let r = splat.widths * (offset - select(vec3f(), vec3f(CELLS) * round(offset / vec3f(CELLS)), WRAPS));
  let square = dot(r, r);
  if (square > SPLAT_REACH || is_skipped(site.index)) { return; }
  let weight = exp(-square);
  let state = state_in_touched(site.index);
  let gain = splat.push - 2.0 / max(1.0, f32(DIM - 1)) * (square * splat.push - dot(r, splat.push) * r);
  store_in_touched(site.index, state + vec4f(inertia_over(rest_at(site.index), state.w) * weight * gain, 0.0));
  let at = splat.tracerStart + site.index;
  if (splat.tracerStart >= 0) { tracers[at] += weight * (splat.fullDye - tracers[at]); }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  for (var site = strip.first; within(strip, site); site = next(site)) {
    for (var i = 0; i == 0 || splats[i - 1].isLast == 0u; i++) { apply(splats[i], site); }
  }
}
