// Evaluates a case's formulas at many points: the cells, or the faces of a side. src/gpu/formulas/kernel.ts writes
//
//     fn formulas(point: i32, slot: i32, flow: vec4f) -> array<f32, OUTPUTS>
//
// from their trees. Their `parts` of space alone, and the clock's `readings` of time alone, come from the host's f64.
// #include common/control
// #include common/invocation
// #include common/operations
// #include common/stage
// #include generated/feltFlow
// #include generated/formulas
// #include reductions/maxima

let POINTS: i32 = FROM_HOST;
const OUTPUTS: i32 = FROM_HOST;
const NAMES_FLOW: bool = FROM_HOST;
// How far apart two points, and two outputs of a point, lie in `results`.
let POINT_STRIDE: i32 = FROM_HOST;
let OUTPUT_STRIDE: i32 = FROM_HOST;

// See src/scheme/law-rates.ts.
const NUDGE: f32 = FROM_HOST;
const DAMPING_WEIGHT: f32 = FROM_HOST;
const TURNING_WEIGHT: f32 = FROM_HOST;
// The cells that one invocation of `survey` takes.
const CELLS_EACH: i32 = FROM_HOST;

struct Turn {
  // For each of so many moments of a step: its slot of the clock, and where its values start in `results`.
  slots: array<vec4i, 4>,
  starts: array<vec4i, 4>,
  moments: i32,
  // Where the first tracer of the stage starts in `tracers`.
  tracerStart: i32,
}

@group(0) @binding(1) var<storage, read> parts: array<f32>;
@group(0) @binding(2) var<storage, read> readings: array<f32>;
@group(0) @binding(3) var<storage, read> tracers: array<f32>;
@group(0) @binding(4) var<storage, read_write> results: array<f32>;
@group(0) @binding(5) var<uniform> turn: Turn;

// See `leastFeltDepth` in src/model/laws.ts.
fn deep_enough(point: i32, flow: vec4f) -> vec4f {
  if (!WETS || settings.leastFeltDepth == 0.0) { return flow; }
  return vec4f(flow.xyz, max(flow.w, (settings.leastFeltDepth - rest_at(point)) / settings.compressibility));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = i32(number_of(invocation));
  let point = number % POINTS;
  let m = number / POINTS;
  if (control.phase != STEPPING || m >= turn.moments) { return; }
  var flow = vec4f();
  if (NAMES_FLOW) { flow = deep_enough(point, felt_flow(point)); }
  let values = formulas(point, turn.slots[m / 4][m % 4], flow);
  for (var k = 0; k < OUTPUTS; k++) { // unrolled
    results[turn.starts[m / 4][m % 4] + point * POINT_STRIDE + k * OUTPUT_STRIDE] = values[k];
  }
}

fn force_on(point: i32, flow: vec4f) -> vec3f {
  let values = formulas(point, turn.slots[0].x, flow);
  var force = vec3f();
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    force[axis] = values[axis % OUTPUTS];
  }
  return force;
}

// Of the force, when the velocity along an axis grows by a nudge and by `gain`.
fn slopes_over(point: i32, flow: vec4f, force: vec3f, axis: i32, gain: f32) -> vec3f {
  let nudge = select(1.0, -1.0, flow[axis] < 0.0) * (NUDGE * (1.0 + abs(flow[axis])) + gain);
  var nudged = flow;
  nudged[axis] += nudge;
  return (force_on(point, nudged) - force) / nudge;
}

// What is no number here shows in the next step.
fn finite_size(values: vec3f) -> f32 {
  return select(max(values.x, max(values.y, values.z)), 0.0, overflows(vec4f(values, 0.0)));
}

// How fast a force changes with the velocity, and how large it is, as in src/cpu/step/law-rates.ts.
@compute @workgroup_size(WORKGROUP_SIZE)
fn survey(invocation: Invocation) {
  let apart = (POINTS + CELLS_EACH - 1) / CELLS_EACH;
  if (control.phase != STEPPING) { return; }
  let first = i32(number_of(invocation));
  let width = 1.0 / max(1.0, settings.largestInverseWidth);
  var most = vec2f();
  for (var point = first; first < apart && point < POINTS; point += apart) {
    if (fraction_at(point) == 0.0 || (WETS && density_in(point) <= settings.film)) { continue; }
    let flow = deep_enough(point, flow_in(point));
    let force = force_on(point, flow);
    var slopes: mat3x3f;
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let size = abs(force[axis]);
      let free = sqrt(size * width);
      let slope = abs(slopes_over(point, flow, force, axis, free)[axis]);
      slopes[axis] = slopes_over(point, flow, force, axis, free * sqrt(size / max(size, max(free * slope, 1e-30))));
    }
    let turned = transpose(slopes);
    var rates = vec3f();
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      rates += 0.5 * (DAMPING_WEIGHT * abs(slopes[axis] + turned[axis]) + TURNING_WEIGHT * abs(slopes[axis] - turned[axis]));
    }
    most = max(most, vec2f(finite_size(rates), finite_size(abs(force) * settings.inverseWidths)));
  }
  raise(LAW_RATE, most.x);
  raise(LAW_ACCELERATION, most.y);
  finish_maxima(invocation);
}
