// Keeps a tracer within its bounds without changing its mass, as `keepWithin` in src/cpu/collocated/tracer-bounds.ts explains.
// #include common/control
// #include generated/sums
// #include common/stage

const FACES: i32 = FROM_HOST;

struct Bounds {
  lowest: f32,
  highest: f32,
  // The index at which the tracer starts in `tracers`.
  start: i32,
  // Where a sweep leaves it.
  swept: i32,
}

@group(0) @binding(1) var<storage, read_write> tracers: array<f32>;
@group(0) @binding(2) var<uniform> bounds: Bounds;
// The sums of `cut` over the whole grid, one for each sublattice.
@group(0) @binding(3) var<storage, read> totals: array<vec4f>;

fn bounded(value: f32) -> f32 {
  return clamp(value, bounds.lowest, bounds.highest);
}

// The cell beyond one of the faces of `site`, or that itself at a wall.
fn beyond(site: Site, face: i32) -> Site {
  return site_of(neighbour(site, face / 2, 2 * (face % 2) - 1).index);
}

// Over the neighbours of a cell, the mass by which they are from a bound.
fn room_round(site: Site, bound: f32) -> f32 {
  var room = 0.0;
  for (var face = 0; face < FACES; face++) {
    let other = beyond(site, face).index;
    room += select(density_in(other) * abs(tracers[bounds.start + other] - bound), 0.0, other == site.index);
  }
  return room;
}

// Each cell gives up its own excess, and gathers its share of its neighbours'.
@compute @workgroup_size(WORKGROUP_SIZE)
fn pass_on(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let own = tracers[bounds.start + site.index];
    // A bit for each face with an excess beyond it, and a last one for the cell itself. Nearly always there is none.
    var givers = select(0u, 1u << u32(FACES), own != bounded(own));
    for (var face = 0; face < FACES; face++) { // unrolled
      let other = neighbour(site, face / 2, 2 * (face % 2) - 1).index;
      let value = tracers[bounds.start + other];
      givers |= select(0u, 1u << u32(face), value != bounded(value) && other != site.index);
    }
    var swept = own;
    for (; givers != 0u; givers &= givers - 1u) {
      let face = i32(firstTrailingBit(givers));
      var giver = site;
      if (face < FACES) { giver = beyond(site, face); }
      let value = tracers[bounds.start + giver.index];
      let room = room_round(giver, bounded(value));
      let share = select(-1.0, density_in(giver.index) * abs(own - bounded(value)) / room, face < FACES);
      swept += select(0.0, share * (value - bounded(value)), room > 1e-30);
    }
    tracers[bounds.swept + site.index] = swept;
  }
}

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
    let kept = bounded(value);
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
    tracers[bounds.start + site.index] = bounded(value + toAll * (limit - value));
  }
}
