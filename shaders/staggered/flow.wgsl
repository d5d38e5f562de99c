// Completes a flow from its velocity and its ψ, as in src/cpu/staggered/flow.ts.
// #include common/active-strip
// #include common/control
// #include common/faults
// #include common/write-state for centred
// #include staggered/enthalpy
// #include staggered/read-flow for flow
// #include staggered/shores
// #include staggered/upwind

const STEEPEST_CLIMB: f32 = FROM_HOST;
const MOST_LEAVING: f32 = FROM_HOST;
const LEAST_ON_SIDE: f32 = FROM_HOST;
const MOST_CENTRE_SPEED: f32 = FROM_HOST;

// Where the first tracer goes in `tracers`.
struct Turn {
  tracerStart: i32,
}

@group(0) @binding(0) var<storage, read_write> flow: array<f32>;
@group(0) @binding(2) var<storage, read_write> centred: array<StateEntry>;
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

// The density in x, and its part ε²σ in y.
fn heights_in(place: vec3i) -> vec2f {
  return vec2f(flow_density(place), settings.compressibility * flow_sigma(place));
}

// What upwinding adds to the mean of a face's two cells, from the rises towards the face and across it.
fn correction(behind: f32, ahead: f32) -> f32 {
  return koren(behind, ahead) - 0.5 * ahead;
}

// `own` has the heights above the face.
fn section_of(axis: i32, face: vec3i, own: vec2f) -> f32 {
  let lower = below(face, axis);
  let code = code_of(axis, face);
  let velocity = flow_velocity(axis, face);
  let other = heights_in(lower);
  var upwards = own.y - other.y;
  if (WETS) { upwards = flow_rise(lower, face) / settings.gravity; }
  var isUpwards = velocity > 0.0;
  if (velocity == 0.0 || (WETS && select(own.x, other.x, isUpwards) <= settings.film)) { isUpwards = flow_rise(lower, face) <= 0.0; }
  let source = select(own, other, isUpwards);
  let goal = select(other, own, isUpwards);
  let rise = select(-upwards, upwards, isUpwards);
  let behind = select(above(face, axis), below(lower, axis), isUpwards);
  let nearness = select(0.0, select(2.0, 1.0, is_inside(behind)), has(code_of(axis, select(behind, lower, isUpwards)), PASSABLE_FACE));
  var before = source - heights_in(behind);
  if (WETS) {
    let climbed = max(0.0, select(-1.0, 1.0, isUpwards) * ledge_of(axis, select(behind, lower, isUpwards)));
    before = vec2f(clamp(0.0, before.x, before.x + climbed), flow_rise(behind, select(face, lower, isUpwards)) / settings.gravity);
  }
  let corrections = vec2f(correction(nearness * before.x, goal.x - source.x), correction(nearness * before.y, rise));
  let mean = 0.5 * (source.x + goal.x);
  var least = 0.5 * (sign(corrections.x) + sign(corrections.y)) * min(abs(corrections.x), abs(corrections.y));
  var carried = mean + least;
  if (WETS) { carried = mean + mix(least, corrections.x, steepness(rise, mean)); }
  let head = depth_over_sill(source.x, goal.x, rise) - crest_of(axis, face);
  var section = over_sill(carried, head, rise, crest_of(axis, face), ledge_of(axis, face));
  section *= min(1.0, STEEPEST_CLIMB * source.x / (source.x + max(0.0, rise)));
  if (is_on_side(axis, face)) {
    // On the side, and inside.
    let densities = select(vec2f(own.x, other.x), vec2f(other.x, own.x), is_inside(face));
    let leaves = isUpwards != is_inside(face) && has(code, SOLVED_FACE);
    section = max(LEAST_ON_SIDE * densities.y, select(densities.x, min(densities.x, MOST_LEAVING * densities.y), leaves));
  }
  let isDry = WETS && select(min(head, carried), head, is_on_side(axis, face)) <= settings.film && has(code, SOLVED_FACE);
  return select(0.0, section, has(code, PASSABLE_FACE) && !isDry);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sections(invocation: Invocation) {
  let strip = active_strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let own = heights_in(site.cell);
    if (!WETS) { check_density(site.index, select(1.0, own.x, is_inside(site.cell))); }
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
    normal[axis] = (apertures.y - apertures.x) * inverse_width(axis, place);
    closed[axis] = f32(apertures.x == 0.0) + f32(apertures.y == 0.0);
  }
  let change = closed * dot(normal * (1.0 - closed), momentum) / (2.0 * dot(normal, closed));
  return select(momentum, momentum - change, dot(closed, vec3f(1.0)) == 1.0);
}

// Writes the flow as a state of the grid, which results, records and formulas read.
@compute @workgroup_size(WORKGROUP_SIZE)
fn centre(invocation: Invocation) {
  let strip = active_strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let density = flow_density(site.cell);
    var state = vec4f(0.0, 0.0, 0.0, flow_sigma(site.cell));
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let upper = above(site.cell, axis);
      state[axis] = 0.5 * (flow_flux(axis, site.cell, density) + flow_flux(axis, upper, density));
      let most = MOST_CENTRE_SPEED * density * max(abs(flow_velocity(axis, site.cell)), abs(flow_velocity(axis, upper)));
      if (WETS) { state[axis] = clamp(state[axis], -most, most); }
    }
    if (MAY_SLIP && fraction_of(site.cell) < 1.0 && !is_in_body(site.index)) { state = vec4f(following_wall(site.cell, state.xyz), state.w); }
    store_in_centred(site.index, select(vec4f(), state, fraction_of(site.cell) > 0.0));
    for (var tracer = 0; tracer < TRACERS; tracer++) { // unrolled
      tracers[turn.tracerStart + tracer * CELL_COUNT + site.index] = flow[at(TRACER + tracer, site.cell)];
    }
  }
}
