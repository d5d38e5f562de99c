// Rain, springs and culverts, as in src/cpu/staggered/supplies.ts.
// #include common/strip
// #include reductions/maxima
// #include staggered/supplied
// #include staggered/supply-rate

const HAS_RAIN: bool = FROM_HOST;
const SPRINGS: i32 = FROM_HOST;
const CULVERTS: i32 = FROM_HOST;
const RECORD_LENGTH: i32 = FROM_HOST;

struct Spring {
  cell: i32,
  peak: f32,
}

// See src/model/wetting.ts.
struct Culvert {
  cells: vec2i,
  area: f32,
  height: f32,
  length: f32,
  coefficient: f32,
}

// Which of the two copies in `flows` is that of `start`.
struct Turn {
  parity: i32,
}

@group(0) @binding(0) var<storage, read> start: array<f32>;
// The field of the source in hand.
@group(0) @binding(1) var<storage, read> given: array<f32>;
@group(0) @binding(2) var<storage, read> springs: array<Spring>;
@group(0) @binding(3) var<storage, read> culverts: array<Culvert>;
@group(0) @binding(4) var<storage, read_write> flows: array<f32>;
@group(0) @binding(5) var<uniform> turn: Turn;
@group(0) @binding(6) var<storage, read_write> records: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn rain(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    drag[at(SUPPLIED, site.cell)] = select(0.0, volume_of(site.cell) * given[site.index], fraction_of(site.cell) > 0.0);
  }
}

// Several may share a cell, which the first of them then takes.
@compute @workgroup_size(WORKGROUP_SIZE)
fn add_springs(invocation: Invocation) {
  let number = i32(number_of(invocation));
  if (control.phase != STEPPING || number >= SPRINGS) { return; }
  let slot = at(SUPPLIED, site_of(springs[number].cell).cell);
  var sum = 0.0;
  for (var k = 0; k < SPRINGS; k++) {
    if (springs[k].cell != springs[number].cell) { continue; }
    if (k < number) { return; }
    sum += given[k];
  }
  drag[slot] = sum + select(0.0, drag[slot], HAS_RAIN);
}

// The head in x, and in y the steady discharge under a head of 1.
fn head_on(culvert: Culvert, inlet: vec3i, outlet: vec3i) -> vec2f {
  let head = clamp(start_rise(outlet, inlet) / settings.gravity, -start_density(outlet), start_density(inlet));
  let filled = min(1.0, start_density(select(outlet, inlet, head > 0.0)) / culvert.height);
  return vec2f(head, culvert.coefficient * culvert.area * filled * sqrt(2.0 * settings.gravity));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn pipe(invocation: Invocation) {
  let number = i32(number_of(invocation));
  if (control.phase != STEPPING || number >= CULVERTS) { return; }
  let culvert = culverts[number];
  let inlet = site_of(culvert.cells.x).cell;
  let outlet = site_of(culvert.cells.y).cell;
  let driving = head_on(culvert, inlet, outlet);
  let response = min(control.dt * settings.gravity * culvert.area / culvert.length, min(volume_of(inlet), volume_of(outlet)) / (2.0 * control.dt));
  let free = flows[turn.parity * CULVERTS + number] + response * driving.x;
  let braked = 2.0 * free * driving.y / max(driving.y + sqrt(driving.y * driving.y + 4.0 * response * abs(free)), 1e-30);
  let steady = sign(driving.x) * driving.y * sqrt(abs(driving.x));
  let flow = clamp(clamp(braked, min(0.0, steady), max(0.0, steady)), -held_in(outlet) / control.dt, held_in(inlet) / control.dt);
  flows[(1 - turn.parity) * CULVERTS + number] = flow;
  records[(i32(control.batchSteps) + 1) * RECORD_LENGTH - CULVERTS + number] = flow;
  drag[at(PIPED, inlet)] = -flow;
  drag[at(PIPED, outlet)] = flow;
}

fn rate_in(cell: i32, supply: f32) -> f32 {
  return supply_rate(supply / volume_of(site_of(cell).cell), start_density(site_of(cell).cell));
}

// Of a new flow, which it has as `start`.
@compute @workgroup_size(WORKGROUP_SIZE)
fn survey(invocation: Invocation) {
  let number = i32(number_of(invocation));
  if (control.phase != STEPPING) { return; }
  var rate = 0.0;
  if (number < SPRINGS) { rate = rate_in(springs[number].cell, springs[number].peak); }
  if (number < CULVERTS) {
    let cells = culverts[number].cells;
    let driving = head_on(culverts[number], site_of(cells.x).cell, site_of(cells.y).cell);
    let flow = max(abs(flows[turn.parity * CULVERTS + number]), driving.y * sqrt(abs(driving.x)));
    rate = max(rate, max(rate_in(cells.x, flow), rate_in(cells.y, flow)));
  }
  raise(CROSSING_SUM, rate);
  finish_maxima(invocation);
}
