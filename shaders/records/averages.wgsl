// Adds a step to the integrals of src/model/averages.ts. It runs after the step's controller, as a step that is taken
// again must not count twice.
// #include common/control
// #include common/gas
// #include common/read-state for finished
// #include common/read-state for start
// #include common/strip
// #include generated/mesh
// #include step/batch

const TRACERS: i32 = FROM_HOST;
const STEPS_PER_EMPTYING: u32 = FROM_HOST;

@group(0) @binding(1) var<storage, read> start: array<StateEntry>;
@group(0) @binding(2) var<storage, read> finished: array<StateEntry>;
// Its first two blocks hold φⁿ and φⁿ⁺¹, in either order.
@group(0) @binding(3) var<storage, read> tracers: array<f32>;
@group(0) @binding(4) var<storage, read_write> recent: array<f32>;
@group(0) @binding(5) var<storage, read_write> earlier: array<f32>;

// `ends` is the sum of a field's values at the two ends of the step.
fn integrate(field: i32, index: i32, ends: f32) {
  let at = field * CELL_COUNT + index;
  var sum = recent[at] + 0.5 * control.completedStep * ends;
  if ((batch.stepsBefore + control.batchSteps) % STEPS_PER_EMPTYING == 0u) {
    earlier[at] += sum;
    sum = 0.0;
  }
  recent[at] = sum;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.completedStep == 0.0 || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    let rest = rest_at(i);
    let before = state_in_start(i);
    let after = state_in_finished(i);
    let velocities = velocity_over(rest, before) + velocity_over(rest, after);
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      integrate(axis, i, velocities[axis]);
    }
    integrate(DIM, i, before.w + after.w);
    integrate(DIM + 1, i, pressure_over(rest, before.w) + pressure_over(rest, after.w));
    for (var tracer = 0; tracer < TRACERS; tracer++) {
      integrate(DIM + 2 + tracer, i, tracers[tracer * CELL_COUNT + i] + tracers[(TRACERS + tracer) * CELL_COUNT + i]);
    }
  }
}
