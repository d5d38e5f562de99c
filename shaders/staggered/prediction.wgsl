// Sets a stage's velocities with the ψ that it has so far. The function `predicted` is that of staggered/momentum, or of staggered/water-momentum.
// #include common/active-strip
// #include staggered/explicit-terms
// #include staggered/read-flow for latest
// #include staggered/read-flow for start
// #include staggered/stage

// The axes whose faces it takes.
const FIRST_AXIS: i32 = FROM_HOST;
const AXES: i32 = FROM_HOST;

@group(0) @binding(0) var<storage, read> start: array<f32>;
@group(0) @binding(1) var<storage, read> latest: array<f32>;
@group(0) @binding(2) var<storage, read_write> sought: array<f32>;

struct Prediction {
  velocity: f32,
  // The two of `earlier`.
  sums: vec2f,
  // See `StageWork`. Only water has the first and the last.
  braked: f32,
  known: f32,
  response: f32,
}

struct Implicit {
  friction: f32,
  // The friction times the velocity that it draws to.
  pull: f32,
  // Of ψ across the face, so far.
  rise: f32,
  follows: bool,
}

fn implicit_on(axis: i32, face: vec3i) -> Implicit {
  let lower = below(face, axis);
  let friction = friction_on(axis, face);
  var terms = Implicit(friction.x, friction.y, latest_rise(lower, face), false);
  if (HAS_FRICTION && has(code_of(axis, face), DRAGGED_FACE)) {
    // An outflow has been given its ψ already.
    let ghost = select(face, lower, is_inside(face));
    terms.follows = WETS && drag[at(FOLLOWS, ghost)] == 1.0;
    if (!is_inside(ghost)) { terms.rise += select(1.0, -1.0, is_inside(face)) * (sought[at(ENTHALPY, ghost)] - latest_enthalpy(ghost)); }
  }
  return terms;
}

// With the velocity and the push of the stage before.
fn earlier_sums(axis: i32, face: vec3i, push: f32) -> vec2f {
  var sums = stage.earlierWeight * vec2f(latest_open(axis, face) * latest_velocity(axis, face), push);
  if (WEIGHS_EARLIER && stage.isLast == 1u) { sums += vec2f(earlier[at(axis, face)], earlier[at(DIM + axis, face)]); }
  return sums;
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
        if (WETS || (WEIGHS_EARLIER && stage.weight != 0.0 && stage.isLast == 0u)) { drag[at(KNOWN + axis, site.cell)] = found[k].known; }
        if (WETS) { drag[at(RESPONSE + axis, site.cell)] = found[k].response; }
        // The last stage weighs only the two before it.
        if (WEIGHS_EARLIER && stage.earlierWeight != 0.0) {
          earlier[at(axis, site.cell)] = found[k].sums.x;
          earlier[at(DIM + axis, site.cell)] = found[k].sums.y;
          if (WETS) { drag[at(BRAKED + axis, site.cell)] = found[k].braked; }
        }
      }
    }
    if (FIRST_AXIS == 0 && !MOVES && is_inside(site.cell)) { sought[at(ENTHALPY, site.cell)] = latest_enthalpy(site.cell); }
  }
}
