// Adds a stage's part to the loads on one body that moves, as in src/cpu/staggered/movers.ts, for each unit of a cell's volume.
// #include common/strip
// #include staggered/levers
// #include staggered/loads
// #include staggered/read-flow for flow

// Its number among the movers, and where the sums of its three loads start.
struct Turn {
  mover: i32,
  slot: i32,
  apart: i32,
}

@group(0) @binding(0) var<storage, read> flow: array<f32>;
@group(0) @binding(1) var<uniform> turn: Turn;

// As `BodyFace.couple`, times the face's momentum.
fn couple_on(axis: i32, face: vec3i) -> vec3f {
  if (!IS_VISCOUS) { return vec3f(); }
  var narrowing = vec3f();
  for (var direction = 0; direction < DIM; direction++) { // unrolled
    let links = min(vec2f(flow_open(axis, face)), vec2f(flow_open(axis, below(face, direction)), flow_open(axis, above(face, direction))));
    narrowing[direction] = links.x - links.y;
  }
  return settings.viscosity * flow_section(axis, face) * flow_velocity(axis, face) * box_size(axis, face) * narrowing * inverse_widths(face);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  var sums = Loads();
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let place = site.cell;
    if (abs(flow[at(CENTRE_DISTANCE, place)]) >= 3.0) { continue; }
    if (i32(flow[at(NEAREST_MOVER, place)]) != turn.mover || fraction_of(place) == 0.0) { continue; }
    let pressure = pressure_over(rest_of(place), flow_sigma(place));
    var pushed = vec3f();
    var dragged = vec3f();
    var couple = vec3f();
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let open = flow_open(axis, place);
      pushed[axis] = pressure * (open - flow_open(axis, above(place, axis))) * area_of(axis, place) * settings.inverseWidths[axis];
      let mass = aperture_of(code_of(axis, place)) * open * flow_section(axis, place) * box_size(axis, place);
      dragged[axis] = mass * drag[at(MOVER_FRICTION + axis, place)] * (flow_velocity(axis, place) - drag[at(MOVER_TARGET + axis, place)]);
      couple += cross(couple_on(axis, place), vec3f(unit(axis)));
    }
    let force = stage.weight * (pushed + dragged);
    sums = Loads(sums.force + force, sums.friction + stage.weight * dragged, sums.moment + cross(lever_to(turn.mover, place, -1), force) + stage.weight * couple);
  }
  add_loads(turn.slot + i32(number_of(invocation)), turn.apart, sums);
}
