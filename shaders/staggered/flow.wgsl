// Completes a flow from its velocity and its ψ, as in src/cpu/staggered/flow.ts.
// #include common/control
// #include common/faults
// #include common/strip
// #include common/write-state for centred
// #include staggered/enthalpy
// #include staggered/read-flow for flow
// #include staggered/upwind

const STEEPEST_CLIMB: f32 = FROM_HOST;
const MOST_LEAVING: f32 = FROM_HOST;
const LEAST_ON_SIDE: f32 = FROM_HOST;

// Where the first tracer goes in `tracers`.
struct Turn {
  tracerStart: i32,
}

@group(0) @binding(0) var<storage, read_write> flow: array<f32>;
@group(0) @binding(2) var<storage, read_write> centred: array<f32>;
@group(0) @binding(3) var<storage, read_write> tracers: array<f32>;
@group(0) @binding(4) var<uniform> turn: Turn;

// Its strips take in all ghost cells.
@compute @workgroup_size(WORKGROUP_SIZE)
fn densities(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let place = site.cell - GHOSTS;
    flow[at(DEVIATION, place)] = sigma_and_slope(flow_enthalpy(place), rest_of(place)).x;
  }
}

// ε²σ in x, and the density at rest in y.
fn parts_of_density(place: vec3i) -> vec2f {
  return vec2f(settings.compressibility * flow_sigma(place), rest_of(place));
}

// What upwinding adds to the mean of a face's two cells, from the rises towards the face and across it.
fn correction(behind: f32, ahead: f32) -> f32 {
  return koren(behind, ahead) - 0.5 * ahead;
}

// `own` has the parts of the density above the face.
fn section_of(axis: i32, face: vec3i, own: vec2f) -> f32 {
  let lower = below(face, axis);
  let code = code_of(axis, face);
  let velocity = flow_velocity(axis, face);
  let sides = vec4f(parts_of_density(lower), own);
  var isUpwards = velocity > 0.0;
  if (velocity == 0.0) { isUpwards = flow_enthalpy(lower) >= flow_enthalpy(face); }
  let source = select(sides.zw, sides.xy, isUpwards);
  let goal = select(sides.xy, sides.zw, isUpwards);
  let behind = select(above(face, axis), below(lower, axis), isUpwards);
  let nearness = select(0.0, select(2.0, 1.0, is_inside(behind)), has(code_of(axis, select(behind, lower, isUpwards)), PASSABLE_FACE));
  let rises = vec4f(nearness * (source - parts_of_density(behind)), goal - source);
  let corrections = vec2f(correction(rises.x + rises.y, rises.z + rises.w), correction(rises.x, rises.z));
  let least = 0.5 * (sign(corrections.x) + sign(corrections.y)) * min(abs(corrections.x), abs(corrections.y));
  var section = min(dot(sides, vec4f(0.5)) + least, 2.0 * (min(sides.y, sides.w) + max(sides.x, sides.z)));
  section *= min(1.0, STEEPEST_CLIMB * (source.x + source.y) / (max(source.x, goal.x) + source.y));
  if (is_on_side(axis, face)) {
    // On the side, and inside.
    let densities = select(sides.zx + sides.wy, sides.xz + sides.yw, is_inside(face));
    let leaves = isUpwards != is_inside(face) && has(code, SOLVED_FACE);
    section = max(LEAST_ON_SIDE * densities.y, select(densities.x, min(densities.x, MOST_LEAVING * densities.y), leaves));
  }
  return select(0.0, section, has(code, PASSABLE_FACE));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sections(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let own = parts_of_density(site.cell);
    check_density(site.index, select(1.0, own.x + own.y, is_inside(site.cell)));
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      flow[at(SECTION + axis, site.cell)] = section_of(axis, site.cell, own);
    }
  }
  report_faults();
}

// Adds half of what lets the fluid follow a slanted wall, where that closes one face of the cell.
fn following_wall(place: vec3i, momentum: vec3f) -> vec3f {
  var normal = vec3f();
  var closed = vec3f();
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let apertures = vec2f(aperture_of(code_of(axis, place)), aperture_of(code_of(axis, above(place, axis))));
    normal[axis] = (apertures.y - apertures.x) * settings.inverseWidths[axis];
    closed[axis] = f32(apertures.x == 0.0) + f32(apertures.y == 0.0);
  }
  let change = closed * dot(normal * (1.0 - closed), momentum) / (2.0 * dot(normal, closed));
  return select(momentum, momentum - change, dot(closed, vec3f(1.0)) == 1.0);
}

// Writes the flow as a state of the grid, which results, records and formulas read.
@compute @workgroup_size(WORKGROUP_SIZE)
fn centre(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let density = flow_density(site.cell);
    var state = vec4f(0.0, 0.0, 0.0, flow_sigma(site.cell));
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let upper = above(site.cell, axis);
      state[axis] = 0.5 * (flow_section_or(axis, site.cell, density) * flow_velocity(axis, site.cell) + flow_section_or(axis, upper, density) * flow_velocity(axis, upper));
    }
    if (MAY_SLIP && fraction_of(site.cell) < 1.0 && !is_in_body(site.index)) { state = vec4f(following_wall(site.cell, state.xyz), state.w); }
    store_in_centred(site.index, select(vec4f(), state, fraction_of(site.cell) > 0.0));
    for (var tracer = 0; tracer < TRACERS; tracer++) { // unrolled
      tracers[turn.tracerStart + tracer * CELL_COUNT + site.index] = flow[at(TRACER + tracer, site.cell)];
    }
  }
}
