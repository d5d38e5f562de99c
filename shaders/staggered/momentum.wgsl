// A stage's velocities with the ψ that it has so far, as in src/cpu/staggered/momentum.ts.
// #include common/strip
// #include staggered/read-flow for latest
// #include staggered/read-flow for start
// #include staggered/shocks
// #include staggered/slipping
// #include staggered/stage
// #include staggered/upwind

const HAS_FORCE: bool = FROM_HOST;
// The axes whose faces it takes.
const FIRST_AXIS: i32 = FROM_HOST;
const AXES: i32 = FROM_HOST;
const REACH = 3;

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
  return settings.viscosity * link * select(2.0 * own * theirs / (own + theirs), own, IS_UNIFORM);
}

fn flux(axis: i32, face: vec3i, density: f32) -> f32 {
  return latest_section_or(axis, face, density) * latest_velocity(axis, face);
}

// What advection and viscosity along a direction give to the box round a face: mass in x, and momentum in y.
fn gains_along(axis: i32, face: vec3i, direction: i32, line: Line, density: f32) -> vec2f {
  let inverseWidth = component(settings.inverseWidths, direction);
  let reach = reach_of(code_of(axis, face), direction);
  let down = line.down - line.own;
  let up = line.up - line.own;
  // The box of an outflow's face ends at the side.
  let lower = below(face, axis);
  let fluxes = vec4f(
    flux(direction, lower, density), flux(direction, above(lower, direction), density),
    flux(direction, face, density), flux(direction, above(face, direction), density),
  );
  let passing = 0.5 * (select(fluxes.zw, fluxes.xy, is_inside(lower)) + select(fluxes.xy, fluxes.zw, is_inside(face)));
  var stress = 0.0;
  if (IS_VISCOUS) {
    let stresses = vec2f(conductance(axis, face, below(face, direction)) * down.x, conductance(axis, face, above(face, direction)) * up.x);
    stress = dot(select(vec2f(), stresses, reach > vec2i()), vec2f(inverseWidth));
  }
  if (direction == axis && is_on_side(axis, face)) {
    return inverseWidth * vec2f(0.0, select(max(0.0, passing.x) * down.x, max(0.0, -passing.y) * up.x, is_inside(face)) + 2.0 * stress);
  }
  let brought = upwind(passing.x > 0.0, down, vec3f(0.0, up.xy), reach + vec2i(0, 1));
  let taken = upwind(passing.y > 0.0, vec3f(0.0, down.xy), up, reach + vec2i(1, 0));
  // With nothing upstream, what leaves has the face's own velocity.
  let carried = select(vec2f(brought, taken), vec2f(), (vec2f(-1, 1) * passing > vec2f()) & (reach.yx == vec2i()));
  return inverseWidth * vec2f(passing.x - passing.y, passing.x * carried.x - passing.y * carried.y + stress);
}

fn force_in(axis: i32, place: vec3i) -> f32 {
  return force[axis * CELL_COUNT + dot(clamp(place, vec3i(), CELLS - 1), STRIDES)];
}

// The face's velocity in x, and in yz the two sums of `earlier`. `walked` is its line along the strip.
fn predicted(axis: i32, face: vec3i, walked: Line) -> vec3f {
  let lower = below(face, axis);
  let velocity = latest_velocity(axis, face);
  let before = start_velocity(axis, face);
  let density = 0.5 * (latest_density(lower) + latest_density(face));
  let oldDensity = 0.5 * (start_density(lower) + start_density(face));
  var gains = vec2f();
  for (var direction = 0; direction < DIM; direction++) { // unrolled
    var line = walked;
    if (direction != STRIP_AXIS) { line = line_through(axis, face, direction); }
    gains += gains_along(axis, face, direction, line, density);
  }
  if (MAY_SLIP && has(code_of(axis, face), SLIPPING_FACE)) {
    let rotational = rotational_gain(axis, face, density);
    gains.y = mix(gains.y, rotational.x, rotational.y);
  }
  if (HAS_FORCE) { gains.y += 0.5 * density * (force_in(axis, lower) + force_in(axis, face)); }
  if (SHOCKS) {
    gains.y -= select(gradient(axis, face, bulk_viscosity(face, control.dt).x - bulk_viscosity(lower, control.dt).x), 0.0, is_on_side(axis, face));
  }

  let conserves = !IS_UNIFORM && !is_on_side(axis, face) && !has(code_of(axis, face), IRREGULAR_FACE);
  let mass = select(density, max(oldDensity + control.dt * stage.share * gains.x, 0.5 * oldDensity), conserves);
  let gain = gains.y + select(0.0, gains.x * (velocity - before), conserves);
  var friction = 0.0;
  var pull = 0.0;
  var rise = latest_enthalpy(face) - latest_enthalpy(lower);
  let oldSlope = gradient(axis, face, rise);
  if (HAS_FRICTION && has(code_of(axis, face), DRAGGED_FACE)) {
    friction = drag[at(axis, face)];
    pull = friction * drag[at(DIM + axis, face)];
    // An outflow has been given its ψ already.
    let ghost = select(face, lower, is_inside(face));
    if (!is_inside(ghost)) { rise += select(1.0, -1.0, is_inside(face)) * (sought[at(ENTHALPY, ghost)] - latest_enthalpy(ghost)); }
  }
  let push = pull - friction * velocity - oldSlope;
  var sums = stage.earlierWeight * vec2f(velocity, push * select(1.0, density, conserves));
  if (stage.isLast == 1u) { sums += vec2f(earlier[at(axis, face)], earlier[at(DIM + axis, face)]); }
  let known = before + control.dt * (stage.share * gain / mass + f32(stage.isLast) * sums.y / select(1.0, mass, conserves));
  return vec3f((known + tau() * (pull - gradient(axis, face, rise))) / (1.0 + tau() * friction), sums);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  var lines: array<Line, AXES>;
  for (var k = 0; k < AXES; k++) { // unrolled
    lines[k] = line_through(FIRST_AXIS + k, strip.first.cell, STRIP_AXIS);
  }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    var found: array<vec3f, AXES>;
    for (var k = 0; k < AXES; k++) { // unrolled
      let line = lines[k];
      found[k] = predicted(FIRST_AXIS + k, site.cell, line);
      let beyond = above(above(above(above(site.cell, STRIP_AXIS), STRIP_AXIS), STRIP_AXIS), STRIP_AXIS);
      lines[k] = Line(vec3f(line.own, line.down.xy), line.up.x, vec3f(line.up.yz, latest_velocity(FIRST_AXIS + k, beyond)));
    }
    for (var k = 0; k < AXES; k++) { // unrolled
      let axis = FIRST_AXIS + k;
      if (has(code_of(axis, site.cell), SOLVED_FACE)) {
        sought[at(VELOCITY + axis, site.cell)] = found[k].x;
        // The last stage weighs only the two before it.
        if (stage.earlierWeight != 0.0) {
          earlier[at(axis, site.cell)] = found[k].y;
          earlier[at(DIM + axis, site.cell)] = found[k].z;
        }
      }
    }
    if (FIRST_AXIS == 0 && is_inside(site.cell)) { sought[at(ENTHALPY, site.cell)] = latest_enthalpy(site.cell); }
  }
}
