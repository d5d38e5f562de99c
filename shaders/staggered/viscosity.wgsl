// Implicit viscosity along one axis, as in src/cpu/staggered/viscosity.ts. Between the two kernels, shaders/elliptic solves for the change.
// #include common/strip
// #include elliptic/levels
// #include reductions/maxima
// #include staggered/conductance for latest
// #include staggered/read-flow for sought
// #include staggered/stage

const AXIS: i32 = FROM_HOST;
// For each direction, the factor with which the ghosts beyond its two sides follow this component.
const MIRRORS_BELOW: vec3<f32> = FROM_HOST;
const MIRRORS_ABOVE: vec3<f32> = FROM_HOST;
const VISCOUS_REDUCTION: f32 = FROM_HOST;
// Once, before the first step, it finds the `resistances` instead: from the velocities that a unit force gives in a long time.
const FINDS_RESISTANCE: bool = FROM_HOST;
const RESISTANCE_SHARE: f32 = FROM_HOST;
const RESISTANCE_REDUCTION: f32 = FROM_HOST;

@group(0) @binding(1) var<storage, read> latest: array<f32>;
@group(0) @binding(2) var<storage, read_write> sought: array<f32>;
@group(0) @binding(3) var<storage, read> solution: array<f32>;

fn duration() -> f32 {
  return select(tau(), settings.settlingTime, FINDS_RESISTANCE);
}

// What a link with this `weight` adds to the diagonal in x and to the residual in y; and in z its weight, if it leads to an unknown.
fn link_to(face: vec3i, direction: i32, towards: i32, weight: f32) -> vec3f {
  let other = beside(face, direction, towards);
  let isImage = direction != AXIS && u32(along(other, direction)) >= u32(along(CELLS, direction));
  let isGiven = !isImage && !has(code_of(AXIS, other), SOLVED_FACE);
  let mirror = 1.0 - component(select(MIRRORS_BELOW, MIRRORS_ABOVE, towards > 0), direction);
  let isUnknown = f32(!isImage && !isGiven);
  let link = sought_link(AXIS, face, other);
  if (FINDS_RESISTANCE) { return weight * settings.viscosity * link * vec3f(select(0.0, mirror, isImage), 0.0, isUnknown); }
  let value = select(latest_velocity(AXIS, other), sought[at(VELOCITY + AXIS, other)], isGiven);
  return weight * link * latest_conductance(AXIS, face, other) * vec3f(select(f32(isGiven), mirror, isImage), value - latest_velocity(AXIS, face), isUnknown);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn linearise(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING) { return; }
  var excess = 0.0;
  var speed = 0.0;
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let face = site.cell;
    let code = code_of(AXIS, face);
    // The diagonal, the residual, and the sum of the weights.
    var row = vec3f();
    var lowerWeights = vec3f();
    if (has(code, SOLVED_FACE) && sought_open(AXIS, face) > 0.0) {
      let velocity = latest_velocity(AXIS, face);
      let share = select(1.0, 0.5, is_on_side(AXIS, face));
      let passage = aperture_of(code) * sought_open(AXIS, face) * box_size(AXIS, face);
      let friction = duration() * friction_on(AXIS, face);
      let gain = sought[at(VELOCITY + AXIS, face)] - velocity + friction.y - friction.x * velocity;
      row = share * passage * latest_section_or(AXIS, face, 0.0) * vec3f(1.0 + friction.x, gain, 0.0);
      if (FINDS_RESISTANCE) { row = share * passage * vec3f(1.0 + friction.x, duration(), 0.0); }
      for (var direction = 0; direction < DIM; direction++) { // unrolled
        let scale = duration() * select(share, 1.0, direction == AXIS) * passage * inverse_box_width(AXIS, face, direction);
        let weights = select(vec2f(), scale * inverse_distances(AXIS, face, direction), reach_of(code, direction) > vec2i());
        let lower = link_to(face, direction, -1, weights.x);
        row += lower + link_to(face, direction, 1, weights.y);
        lowerWeights[direction] = lower.z;
      }
      speed = max(speed, abs(velocity));
    }
    for (var direction = 0; direction < DIM; direction++) { // unrolled
      store_weights(FINEST, face, direction, vec2f(lowerWeights[direction], 0.0));
    }
    excess = max(excess, abs(row.y) * store_equation(face, row.x, row.x + row.z, row.y));
  }
  let stiffness = 1.0 + 2.0 * tau() * settings.viscosity * dot(settings.inverseWidths, settings.inverseWidths);
  raise(RESIDUAL_SIZE, excess);
  let allowed = max(VISCOUS_REDUCTION * excess, max(settings.pressureTolerance / stiffness, 1.2e-7) * speed);
  raise(ALLOWED_RESIDUAL, select(allowed, RESISTANCE_REDUCTION * excess, FINDS_RESISTANCE));
  finish_maxima(invocation);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn correct(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != UPDATING || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    if (levels[slot(FINEST, INVERSE, site.cell)] == 0.0) { continue; }
    let change = solution[index_among(UNKNOWNS, site.cell)];
    if (FINDS_RESISTANCE) {
      drag[at(RESISTANCE + AXIS, site.cell)] = select(0.0, RESISTANCE_SHARE / change, change > 0.0);
    } else {
      sought[at(VELOCITY + AXIS, site.cell)] = latest_velocity(AXIS, site.cell) + change;
    }
  }
}
