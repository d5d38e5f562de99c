// A stage's velocities with the ψ that it has so far, as in src/cpu/staggered/momentum.ts.
// #include common/active-strip
// #include staggered/drag
// #include staggered/read-flow for latest
// #include staggered/read-flow for start
// #include staggered/shocks
// #include staggered/slipping
// #include staggered/stage
// #include staggered/upwind

const HAS_FORCE: bool = FROM_HOST;
const MOST_TURNOVER: f32 = FROM_HOST;
// The axes whose faces it takes.
const FIRST_AXIS: i32 = FROM_HOST;
const AXES: i32 = FROM_HOST;
const REACH = 3;
const CELLS_OF_FACE = 2;

@group(0) @binding(0) var<storage, read> start: array<f32>;
@group(0) @binding(1) var<storage, read> latest: array<f32>;
@group(0) @binding(2) var<storage, read_write> sought: array<f32>;
// On the grid, one field an axis.
@group(0) @binding(3) var<storage, read> force: array<f32>;

// The velocity of a face, and those of the next three down and up a direction.
struct Line {
  down: vec3f,
  own: f32,
  up: vec3f,
}

fn line_through(axis: i32, face: vec3i, direction: i32) -> Line {
  var line = Line(vec3f(), latest_velocity(axis, face), vec3f());
  var ends = array(face, face);
  for (var k = 0; k < REACH; k++) { // unrolled
    ends = array(below(ends[0], direction), above(ends[1], direction));
    line.down[k] = latest_velocity(axis, ends[0]);
    line.up[k] = latest_velocity(axis, ends[1]);
  }
  return line;
}

// Times the rise to a neighbour, this is Δx times the viscous stress from it.
fn conductance(axis: i32, face: vec3i, other: vec3i) -> f32 {
  let own = latest_section_or(axis, face, 1.0);
  let theirs = latest_section_or(axis, other, own);
  var link = 1.0;
  if (has(code_of(axis, face), DRAGGED_FACE)) { link = min(1.0, aperture_of(code_of(axis, other)) / aperture_of(code_of(axis, face))); }
  if (WETS && latest_section(axis, face) == 0.0) { link = 0.0; }
  return settings.viscosity * link * select(2.0 * own * theirs / (own + theirs), own, IS_UNIFORM);
}

// See src/cpu/staggered/momentum.ts.
struct Gains {
  // The mass in x, and the momentum in y: of advection, and of the mean of what enters.
  advected: vec2f,
  entered: vec2f,
  outflow: f32,
  viscous: f32,
}

// Adds what advection and viscosity along a direction give to the box round a face.
fn with_gains_along(gains: Gains, axis: i32, face: vec3i, direction: i32, line: Line, density: f32) -> Gains {
  let inverseWidth = component(settings.inverseWidths, direction);
  let reach = reach_of(code_of(axis, face), direction);
  let down = line.down - line.own;
  let up = line.up - line.own;
  // The box of an outflow's face ends at the side.
  let lower = below(face, axis);
  let fluxes = vec4f(
    latest_flux(direction, lower, density), latest_flux(direction, above(lower, direction), density),
    latest_flux(direction, face, density), latest_flux(direction, above(face, direction), density),
  );
  let passing = 0.5 * inverseWidth * (select(fluxes.zw, fluxes.xy, is_inside(lower)) + select(fluxes.xy, fluxes.zw, is_inside(face)));
  let isEnd = direction == axis && is_on_side(axis, face);
  var stress = 0.0;
  if (IS_VISCOUS) {
    let stresses = vec2f(conductance(axis, face, below(face, direction)) * down.x, conductance(axis, face, above(face, direction)) * up.x);
    stress = select(1.0, 2.0, isEnd) * dot(select(vec2f(), stresses, reach > vec2i()), vec2f(inverseWidth * inverseWidth));
  }
  let inwards = vec2f(1, -1) * passing;
  let entering = select(vec2f(), max(inwards, vec2f()), select(reach > vec2i(), vec2(!is_inside(face), is_inside(face)), isEnd));
  let entered = vec2f(entering.x + entering.y, dot(entering, vec2f(down.x, up.x)));
  let brought = upwind(passing.x > 0.0, down, vec3f(0.0, up.xy), reach + vec2i(0, 1));
  let taken = upwind(passing.y > 0.0, vec3f(0.0, down.xy), up, reach + vec2i(1, 0));
  // With nothing upstream, what leaves has the face's own velocity.
  let carried = select(vec2f(brought, taken), vec2f(), (inwards < vec2f()) & (reach.yx == vec2i()));
  let advected = select(vec2f(inwards.x + inwards.y, dot(inwards, carried)), vec2f(0.0, entered.y), isEnd);
  return Gains(gains.advected + advected, gains.entered + entered, gains.outflow + dot(max(-inwards, vec2f()), vec2f(1)), gains.viscous + stress);
}

// The velocity along a face of shallow water: the mean over the four faces round it, by their depths.
fn velocity_across(axis: i32, face: vec3i) -> f32 {
  if (DIM == 1) { return 0.0; }
  let other = (axis + 1) % DIM;
  var sums = vec2f();
  var place = face;
  for (var k = 0; k < CELLS_OF_FACE; k++) { // unrolled
    let upper = above(place, other);
    let depths = vec2f(latest_section(other, place), latest_section(other, upper));
    sums += select(vec2f(), vec2f(dot(depths, vec2f(latest_velocity(other, place), latest_velocity(other, upper))), depths.x + depths.y), is_inside(place));
    place = below(face, axis);
  }
  return sums.x / max(sums.y, 1e-30);
}

fn force_in(axis: i32, place: vec3i) -> f32 {
  return force[axis * CELL_COUNT + dot(clamp(place, vec3i(), CELLS - 1), STRIDES)];
}

fn braking_in(axis: i32, face: vec3i, friction: f32) -> f32 {
  let response = drag[at(RESPONSE + axis, face)];
  let rate = 1.0 / response - 1.0 / (control.dt * stage.earlierDiagonal) - friction;
  return select(0.0, -rate * latest_velocity(axis, face), response > 0.0);
}

fn without_reversal(velocity: f32, braked: f32) -> f32 {
  let unbraked = velocity - braked;
  return clamp(velocity, min(0.0, unbraked), max(0.0, unbraked));
}

struct Prediction {
  velocity: f32,
  // The two of `earlier`, and the part of the second that is due to the quadratic drag.
  sums: vec3f,
  known: f32,
  response: f32,
}

// `walked` is the face's line along the strip.
fn predicted(axis: i32, face: vec3i, walked: Line) -> Prediction {
  let lower = below(face, axis);
  let velocity = latest_velocity(axis, face);
  let before = start_velocity(axis, face);
  let depths = vec2f(latest_density(lower), latest_density(face));
  var shares = vec2f(0.5);
  if (WETS) { shares = box_shares(depths, latest_rise(lower, face) / settings.gravity, ledge_of(axis, face), velocity); }
  let density = dot(shares, depths);
  let oldDensity = dot(shares, vec2f(start_density(lower), start_density(face)));
  var gains = Gains();
  for (var direction = 0; direction < DIM; direction++) { // unrolled
    var line = walked;
    if (direction != STRIP_AXIS) { line = line_through(axis, face, direction); }
    gains = with_gains_along(gains, axis, face, direction, line, density);
  }
  let isDry = WETS && latest_section(axis, face) == 0.0;
  let isWhole = !is_on_side(axis, face) && !has(code_of(axis, face), IRREGULAR_FACE);
  let isThin = WETS && (isDry || any(shares == vec2f()) || control.dt * max(gains.outflow, select(gains.entered.x, 0.0, isWhole)) > MOST_TURNOVER * oldDensity);
  let conserves = isThin || (!IS_UNIFORM && isWhole);
  let advected = select(gains.advected, gains.entered, isThin);
  let leastMass = select(0.5 * oldDensity, max(0.5 * max(oldDensity, density), 1e-30), WETS);
  let mass = select(density, max(oldDensity + control.dt * stage.share * advected.x, leastMass), conserves);

  let meanDensity = 0.5 * (depths.x + depths.y);
  let lightness = select(1.0, density / max(meanDensity, 1e-30), WETS);
  var gain = advected.y + gains.viscous;
  if (MAY_SLIP && has(code_of(axis, face), SLIPPING_FACE) && !isThin) {
    let rotational = rotational_gain(axis, face, meanDensity);
    gain = mix(gain, lightness * rotational.x, rotational.y);
  }
  gain += select(0.0, advected.x * (velocity - before), conserves);
  if (HAS_FORCE) { gain += select(0.5 * density * (force_in(axis, lower) + force_in(axis, face)), 0.0, isDry); }
  if (SHOCKS) {
    gain -= select(lightness * gradient(axis, face, bulk_viscosity(face, control.dt).x - bulk_viscosity(lower, control.dt).x), 0.0, is_on_side(axis, face) || isDry);
  }

  var friction = 0.0;
  var pull = 0.0;
  let oldRise = latest_rise(lower, face);
  var rise = oldRise;
  var follows = false;
  if (HAS_FRICTION && has(code_of(axis, face), DRAGGED_FACE)) {
    friction = drag[at(axis, face)];
    pull = friction * drag[at(DIM + axis, face)];
    // An outflow has been given its ψ already.
    let ghost = select(face, lower, is_inside(face));
    follows = WETS && drag[at(FOLLOWS, ghost)] == 1.0;
    if (!is_inside(ghost)) { rise += select(1.0, -1.0, is_inside(face)) * (sought[at(ENTHALPY, ghost)] - latest_enthalpy(ghost)); }
  }
  var push = pull - friction * velocity - gradient(axis, face, oldRise);
  if (WETS) { push = select(0.0, (velocity - drag[at(KNOWN + axis, face)]) / (control.dt * stage.earlierDiagonal), stage.earlierWeight != 0.0); }
  var sums = stage.earlierWeight * vec3f(velocity, push * select(1.0, meanDensity, conserves || WETS), 0.0);
  if (WETS) { sums.z = select(0.0, stage.earlierWeight * meanDensity * braking_in(axis, face, friction), stage.earlierWeight != 0.0); }
  if (stage.isLast == 1u) {
    sums += vec3f(earlier[at(axis, face)], earlier[at(DIM + axis, face)], 0.0);
    if (WETS) { sums.z += drag[at(BRAKED + axis, face)]; }
  }
  let pushed = f32(stage.isLast) * lightness * sums.yz / select(1.0, max(mass, 0.5 * oldDensity), conserves || WETS);
  let carried = before + control.dt * stage.share * gain / mass;
  if (isDry) {
    let arrived = select(0.0, carried, gains.entered.x > 0.0);
    return Prediction(arrived, sums, arrived, 0.0);
  }
  var known = before + control.dt * (stage.share * gain / mass + pushed.x);
  if (WETS) { known = without_reversal(known, control.dt * pushed.y); }
  let free = known + tau() * (pull - gradient(axis, face, rise));
  var damping = 1.0 + tau() * friction;
  if (WETS) {
    let quadratic = tau() * quadratic_drag(axis, face, latest_section(axis, face), roughness_on(axis, face), free > 0.0);
    damping += quadratic * speed_under_drag(free / damping, velocity_across(axis, face), quadratic / damping);
  }
  return Prediction(free / damping, sums, known, select(tau() / damping, 0.0, follows));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = active_strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  var lines: array<Line, AXES>;
  for (var k = 0; k < AXES; k++) { // unrolled
    lines[k] = line_through(FIRST_AXIS + k, strip.first.cell, STRIP_AXIS);
  }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    var found: array<Prediction, AXES>;
    for (var k = 0; k < AXES; k++) { // unrolled
      let line = lines[k];
      found[k] = predicted(FIRST_AXIS + k, site.cell, line);
      let beyond = above(above(above(above(site.cell, STRIP_AXIS), STRIP_AXIS), STRIP_AXIS), STRIP_AXIS);
      lines[k] = Line(vec3f(line.own, line.down.xy), line.up.x, vec3f(line.up.yz, latest_velocity(FIRST_AXIS + k, beyond)));
    }
    for (var k = 0; k < AXES; k++) { // unrolled
      let axis = FIRST_AXIS + k;
      if (has(code_of(axis, site.cell), SOLVED_FACE)) {
        sought[at(VELOCITY + axis, site.cell)] = found[k].velocity;
        if (WETS) {
          drag[at(KNOWN + axis, site.cell)] = found[k].known;
          drag[at(RESPONSE + axis, site.cell)] = found[k].response;
        }
        // The last stage weighs only the two before it.
        if (stage.earlierWeight != 0.0) {
          earlier[at(axis, site.cell)] = found[k].sums.x;
          earlier[at(DIM + axis, site.cell)] = found[k].sums.y;
          if (WETS) { drag[at(BRAKED + axis, site.cell)] = found[k].sums.z; }
        }
      }
    }
    if (FIRST_AXIS == 0 && is_inside(site.cell)) { sought[at(ENTHALPY, site.cell)] = latest_enthalpy(site.cell); }
  }
}
