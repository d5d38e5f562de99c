// Finds the `MoverWork` of a stage, as in src/cpu/staggered/movers.ts.
// #include common/strip
// #include staggered/read-flow for latest
// #include staggered/read-flow for sought
// #include staggered/stage

const MOST_BEND: f32 = FROM_HOST;

@group(0) @binding(1) var<storage, read> latest: array<f32>;
@group(0) @binding(2) var<storage, read_write> sought: array<f32>;

// The mean of a field of the latest flow over the neighbours whose `distances`, a field of the one that is sought, are greater.
fn from_outside(distances: i32, field: i32, place: vec3i, otherwise: f32) -> f32 {
  var sums = vec2f();
  for (var k = 0; k < 2 * DIM; k++) {
    let other = beside(place, k >> 1, 2 * (k & 1) - 1);
    let weight = max(0.0, sought[at(distances, other)] - sought[at(distances, place)] - 0.01);
    sums += select(0.0, weight, is_inside(other)) * vec2f(latest[at(field, other)], 1.0);
  }
  return select(otherwise, sums.x / sums.y, sums.y > 0.0);
}

fn clearance_at(distance: f32) -> f32 {
  let own = max(0.0, distance + 1.0);
  return select(distance, 0.25 * own * own, distance < 1.0);
}

// Of a field of the faces, over the finest cell's width.
fn rise_of(field: i32, axis: i32, face: vec3i, direction: i32) -> f32 {
  let rise = sought[at(field + axis, above(face, direction))] - sought[at(field + axis, below(face, direction))];
  return 0.5 * rise * inverse_box_width(axis, face, direction) / settings.largestInverseWidth;
}

fn surface_velocity(axis: i32, face: vec3i) -> f32 {
  let own = sought[at(DISTANCE + axis, face)];
  var shear = 0.0;
  for (var direction = 0; direction < DIM && abs(own) <= 2.0; direction++) {
    shear += rise_of(DISTANCE, axis, face, direction) * rise_of(MOVER_VELOCITY, axis, face, direction);
  }
  return sought[at(MOVER_VELOCITY + axis, face)] - max(own, -2.0 - own) * shear;
}

fn surface_friction(axis: i32, face: vec3i) -> f32 {
  let own = sought[at(DISTANCE + axis, face)];
  if (!IS_VISCOUS || open_at(own) == 0.0 || own > 2.0) { return 0.0; }
  var rate = 0.0;
  var nearest = own;
  for (var direction = 0; direction < DIM; direction++) {
    let others = vec2f(sought[at(DISTANCE + axis, below(face, direction))], sought[at(DISTANCE + axis, above(face, direction))]);
    let links = min(vec2f(1), vec2f(open_at(others.x), open_at(others.y)) / open_at(own));
    let rise = dot(links, vec2f(clearance_at(others.x), clearance_at(others.y)) - clearance_at(own));
    let inverseWidth = inverse_box_width(axis, face, direction);
    rate += (rise - clamp(others.x + others.y - 2.0 * own, -MOST_BEND, MOST_BEND)) * inverseWidth * inverseWidth;
    nearest = min(nearest, min(others.x, others.y));
  }
  return select(0.0, settings.viscosity * max(0.0, rate) / clearance_at(own), nearest < 1.0);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let place = site.cell;
    if (is_inside(place)) {
      var psi = latest_enthalpy(place);
      if (sought_openness(place) == 0.0) { psi = from_outside(CENTRE_DISTANCE, ENTHALPY, place, psi); }
      sought[at(ENTHALPY, place)] = psi;
    }
    for (var axis = 0; axis < DIM; axis++) {
      let open = sought_open(axis, place);
      let velocity = sought[at(MOVER_VELOCITY + axis, place)];
      var goal = velocity;
      if (IS_VISCOUS) { goal = surface_velocity(axis, place); }
      if (!IS_VISCOUS && open == 0.0) { goal = from_outside(DISTANCE + axis, VELOCITY + axis, place, velocity); }
      drag[at(MOVER_FRICTION + axis, place)] = surface_friction(axis, place);
      drag[at(MOVER_TARGET + axis, place)] = goal;
      var sum = stage.earlierWeight * (1.0 - latest_open(axis, place)) * latest[at(MOVER_VELOCITY + axis, place)];
      if (stage.isLast == 1u) { sum += drag[at(EARLIER_SWEPT + axis, place)]; }
      drag[at(EARLIER_SWEPT + axis, place)] = sum;
      let mean = stage.diagonal * (1.0 - open) * velocity + f32(stage.isLast) * sum;
      drag[at(SWEPT + axis, place)] = control.dt * mean * area_of(axis, place) * component(settings.inverseWidths, axis);
    }
  }
}
