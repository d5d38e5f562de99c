// Keeps a tracer within its bounds without changing its mass, as `keepWithin` in src/cpu/collocated/tracers.ts explains.
// #include common/control
// #include generated/sums
// #include common/stage

struct Bounds {
  lowest: f32,
  highest: f32,
  // The index at which the tracer starts in `tracers`.
  start: i32,
}

@group(0) @binding(1) var<storage, read_write> tracers: array<f32>;
@group(0) @binding(2) var<uniform> bounds: Bounds;
// The sums of `cut` over the whole grid, one for each sublattice.
@group(0) @binding(3) var<storage, read> totals: array<vec4f>;

fn mixing(value: f32) -> f32 {
  return (value - bounds.lowest) * ((bounds.highest - value) / max(bounds.highest - bounds.lowest, 1e-30));
}

// Sums the mass that is cut (x), the room of the mixed cells (y), and all room upwards (z) and downwards (w).
@compute @workgroup_size(WORKGROUP_SIZE)
fn cut(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING) { return; }
  var sums = vec4f();
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let value = tracers[bounds.start + site.index];
    let kept = clamp(value, bounds.lowest, bounds.highest);
    tracers[bounds.start + site.index] = kept;
    sums += inertia(sigma_in_stage(site.index)) * vec4f(value - kept, mixing(kept), bounds.highest - kept, bounds.lowest - kept);
  }
  leave_sums(invocation, strip, sums);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn restore(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  var sums = vec4f();
  for (var s = 0; s < SUBLATTICES; s++) { sums += totals[s]; }
  if (sums.x == 0.0) { return; }

  let limit = select(bounds.lowest, bounds.highest, sums.x > 0.0);
  let taken = sign(sums.x) * min(abs(sums.x), sums.y);
  let toMixed = taken / max(sums.y, 1e-30);
  let toAll = saturate(abs(sums.x - taken) / max(abs(select(sums.w, sums.z, sums.x > 0.0) - taken), 1e-30));
  for (var site = strip.first; within(strip, site); site = next(site)) {
    var value = tracers[bounds.start + site.index];
    value += toMixed * mixing(value);
    tracers[bounds.start + site.index] = clamp(value + toAll * (limit - value), bounds.lowest, bounds.highest);
  }
}
