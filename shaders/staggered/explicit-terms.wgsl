// What advection, viscosity and forces give to the box round a face, as in src/cpu/staggered/explicit-terms.ts.
// #include staggered/conductance for latest
// #include staggered/shocks
// #include staggered/slipping
// #include staggered/stage
// #include staggered/upwind

const HAS_FORCE: bool = FROM_HOST;
const REACH = 3;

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

struct Gains {
  // The mass in x, and the momentum in y: of advection, and of the mean of what enters.
  advected: vec2f,
  entered: vec2f,
  outflow: f32,
  viscous: f32,
}

// Adds what advection and viscosity along a direction give to the box round a face.
fn with_gains_along(gains: Gains, axis: i32, face: vec3i, direction: i32, line: Line, density: f32) -> Gains {
  let inverseWidth = inverse_box_width(axis, face, direction);
  let reach = reach_of(code_of(axis, face), direction);
  let down = line.down - line.own;
  let up = line.up - line.own;
  // The box of an outflow's face ends at the side.
  let lower = below(face, axis);
  let fluxes = vec4f(
    latest_flux(direction, lower, density), latest_flux(direction, above(lower, direction), density),
    latest_flux(direction, face, density), latest_flux(direction, above(face, direction), density),
  );
  let share = select(upper_share(axis, face), 0.5, direction == axis);
  let passing = inverseWidth * ((1.0 - share) * select(fluxes.zw, fluxes.xy, is_inside(lower)) + share * select(fluxes.xy, fluxes.zw, is_inside(face)));
  let isEnd = direction == axis && is_on_side(axis, face);
  var stress = 0.0;
  if (IS_VISCOUS && !SOLVES_VISCOSITY) {
    let others = array(below(face, direction), above(face, direction));
    let links = vec2f(latest_link(axis, face, others[0]), latest_link(axis, face, others[1]));
    let stresses = links * vec2f(latest_conductance(axis, face, others[0]) * down.x, latest_conductance(axis, face, others[1]) * up.x);
    stress = select(1.0, 2.0, isEnd) * dot(select(vec2f(), stresses, reach > vec2i()), inverseWidth * inverse_distances(axis, face, direction));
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

// `walked` is the face's line along the strip.
fn gains_of(axis: i32, face: vec3i, walked: Line, density: f32) -> Gains {
  var gains = Gains();
  for (var direction = 0; direction < DIM; direction++) { // unrolled
    var line = walked;
    if (direction != STRIP_AXIS) { line = line_through(axis, face, direction); }
    gains = with_gains_along(gains, axis, face, direction, line, density);
  }
  return gains;
}

fn along_wall(axis: i32, face: vec3i, gain: f32, meanDensity: f32, scale: f32) -> f32 {
  var mixed = gain;
  if (MAY_SLIP && has(code_of(axis, face), SLIPPING_FACE)) {
    let rotational = rotational_gain(axis, face, meanDensity);
    mixed = mix(gain, scale * rotational.x, rotational.y);
  }
  return mixed;
}

fn force_in(axis: i32, place: vec3i) -> f32 {
  return force[axis * CELL_COUNT + dot(clamp(place, vec3i(), CELLS - 1), STRIDES)];
}

fn forces_on(axis: i32, face: vec3i, meanDensity: f32) -> f32 {
  let lower = below(face, axis);
  var gain = 0.0;
  if (HAS_FORCE) { gain = 0.5 * meanDensity * (force_in(axis, lower) + force_in(axis, face)); }
  if (IS_TURBULENT) { gain += drag[at(EDDY_FORCE + axis, face)]; }
  if (SHOCKS) {
    gain -= select(gradient(axis, face, bulk_viscosity(face, control.dt).x - bulk_viscosity(lower, control.dt).x), 0.0, is_on_side(axis, face));
  }
  return gain;
}

fn is_whole(axis: i32, face: vec3i) -> bool {
  return !is_on_side(axis, face) && !has(code_of(axis, face), IRREGULAR_FACE);
}
