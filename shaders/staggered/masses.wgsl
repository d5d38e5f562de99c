// Keeps the books of mass at the end of a step, as `restoreMasses` in src/cpu/staggered/masses.ts does.
// #include common/control
// #include common/strip
// #include elliptic/levels
// #include staggered/enthalpy
// #include staggered/stage

const REPAID: f32 = FROM_HOST;
const SHIFTED_FILMS: f32 = FROM_HOST;
// The σ that the volume of a piston stands for, or 0.
let DISPLACED: f32 = FROM_HOST;

// One invocation's share of a sealed region: the entries of `sealed` from `first` up to `end`, so far apart.
struct Part {
  first: i32,
  end: i32,
  apart: i32,
  region: i32,
  mass: f32,
}

@group(0) @binding(0) var<storage, read> start: array<f32>;
@group(0) @binding(1) var<storage, read_write> flow: array<f32>;
@group(0) @binding(2) var<storage, read> parts: array<Part>;
@group(0) @binding(3) var<storage, read> sealed: array<i32>;
// Of the mass in x, its slope in y, and what is owed in z: for each part, and for each region.
@group(0) @binding(4) var<storage, read_write> partialSums: array<vec4f>;
@group(0) @binding(5) var<storage, read> totals: array<vec4f>;
@group(0) @binding(6) var<storage, read> latest: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn owe(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let deferred = select(0.0, latest[at(OWED, site.cell)], WEIGHS_EARLIER);
    flow[at(OWED, site.cell)] = levels[slot(FINEST, RESIDUAL, site.cell)] + deferred + (1.0 - REPAID) * start[at(OWED, site.cell)];
  }
}

// σ and its slope. That is 0 if the cell is dry or nearly so, and must not be shifted.
fn law_in(place: vec3i) -> vec2f {
  let law = sigma_and_slope(flow[at(ENTHALPY, place)], rest_of(place));
  return vec2f(law.x, select(law.y, 0.0, WETS && inertia_over(rest_of(place), law.x) <= SHIFTED_FILMS * settings.film));
}

fn held_in(place: vec3i) -> vec2f {
  var free = 1.0;
  if (MOVES) { free = saturate(0.5 + flow[at(CENTRE_DISTANCE, place)]); }
  return volume_of(place) * (free * law_in(place) - vec2f((1.0 - free) * DISPLACED, 0.0));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn weigh(invocation: Invocation) {
  if (control.phase != STEPPING || number_of(invocation) >= arrayLength(&parts)) { return; }
  let part = parts[number_of(invocation)];
  var sums = vec4f();
  for (var i = part.first; i < part.end; i += part.apart) {
    let place = site_of(sealed[i]).cell;
    sums += vec4f(held_in(place), flow[at(OWED, place)], 0.0);
  }
  partialSums[number_of(invocation)] = sums;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn restore(invocation: Invocation) {
  if (control.phase != STEPPING || number_of(invocation) >= arrayLength(&parts)) { return; }
  let part = parts[number_of(invocation)];
  let total = totals[part.region];
  for (var i = part.first; i < part.end; i += part.apart) {
    let place = site_of(sealed[i]).cell;
    if (law_in(place).y == 0.0) { continue; }
    flow[at(OWED, place)] -= total.z * held_in(place).y / total.y;
    flow[at(ENTHALPY, place)] += (part.mass - total.x) / total.y;
  }
}
