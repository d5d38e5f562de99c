// Adds a stage's part to the force on each wall face, as in src/cpu/staggered/forces.ts, for each unit of a cell's volume.
// #include common/invocation
// #include staggered/loads
// #include staggered/read-flow for flow
// #include staggered/slipping
// #include staggered/stage

const HAS_FORCE: bool = FROM_HOST;

struct Wall {
  face: vec3i,
  axis: i32,
  lever: vec3f,
  friction: f32,
  couple: vec3f,
  sliding: f32,
  resting: f32,
  // Where its three loads go in `partialSums`.
  slot: i32,
  apart: i32,
}

@group(0) @binding(0) var<storage, read> flow: array<f32>;
@group(0) @binding(1) var<storage, read> walls: array<Wall>;
@group(0) @binding(2) var<storage, read> force: array<f32>;
@group(0) @binding(3) var<storage, read> latest: array<f32>;

// The pressure in a cell, the force on its fluid, and 1; or all 0 if it has none.
fn loads_in(axis: i32, place: vec3i) -> vec3f {
  if (fraction_of(place) == 0.0) { return vec3f(); }
  var weight = 0.0;
  if (HAS_FORCE && stage.isLast == 1u) { weight = flow_density(place) * force[axis * CELL_COUNT + dot(place, STRIDES)]; }
  return vec3f(pressure_over(rest_of(place), flow_sigma(place)), weight, 1.0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = number_of(invocation);
  if (control.phase != STEPPING || number >= arrayLength(&walls)) { return; }
  let wall = walls[number];
  let aperture = aperture_of(code_of(wall.axis, wall.face));
  let lower = loads_in(wall.axis, below(wall.face, wall.axis));
  let upper = loads_in(wall.axis, wall.face);
  let pushed = (1.0 - aperture) * (lower.x - upper.x) * inverse_reach(wall.axis, wall.face);
  let momentum = flow_section(wall.axis, wall.face) * (flow_velocity(wall.axis, wall.face) - wall.sliding);
  let dragged = aperture * wall.friction * momentum;
  var withheld = 0.0;
  if (MAY_SLIP && stage.isLast == 1u && has(code_of(wall.axis, wall.face), SLIPPING_FACE)) { withheld = withheld_from(wall.axis, wall.face); }
  let size = stage.weight * (pushed + dragged) + withheld + wall.resting * (lower.y + upper.y) / max(1.0, lower.z + upper.z);
  let direction = box_size(wall.axis, wall.face) * vec3f(unit(wall.axis));
  add_loads(wall.slot, wall.apart, Loads(size * direction, stage.weight * dragged * direction, cross(wall.lever * size + wall.couple * stage.weight * momentum, direction)));
}
