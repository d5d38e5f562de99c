// Steers a solve as src/cpu/staggered/pressure.ts does: ITERATING → UPDATING for each Newton step, until it is SOLVED.
// #include common/controller
// #include reductions/totals

// Of src/scheme/elliptic.ts.
const MOST_CYCLES: u32 = FROM_HOST;
const LEAST_REDUCTION: f32 = FROM_HOST;
const LEAST_RESIDUAL: f32 = FROM_HOST;
const LEEWAY: f32 = FROM_HOST;
const MAX_NEWTON_STEPS: u32 = FROM_HOST;
// Then the first Newton step is the only one.
const IS_LINEAR: bool = FROM_HOST;
const PRESSURE_SOLVES: u32 = FROM_HOST;

struct Solve {
  // Its entry in the allowance.
  number: u32,
}

@group(0) @binding(1) var<uniform> solve: Solve;

// After a kernel has set up the equation, and raised RESIDUAL_SIZE and ALLOWED_RESIDUAL.
@compute @workgroup_size(1)
fn linearised() {
  let isFirst = control.phase == STEPPING;
  if (!(isFirst || control.phase == UPDATING) || halt_on_faulty_cell()) { return; }
  let size = take(RESIDUAL_SIZE);
  let allowed = max(take(ALLOWED_RESIDUAL), max(LEAST_REDUCTION * size, LEAST_RESIDUAL));
  if (isFirst) {
    control.allowedLinearError = allowed;
    control.newtonSteps = 0u;
    control.stageIterations = 0u;
  } else if (size <= LEEWAY * control.allowedLinearError) {
    control.phase = SOLVED;
    return;
  }
  control.newtonSteps++;
  control.iterations = 0u;
  control.phase = ITERATING;
  if (control.newtonSteps >= MAX_NEWTON_STEPS) { halt(NEWTON_FAILED); }
}

// Finds α and β.
@compute @workgroup_size(FINISHERS)
fn measured(@builtin(local_invocation_index) thread: u32) {
  add_up(thread, control.phase == ITERATING);
  if (thread > 0 || control.phase != ITERATING) { return; }
  var sums = vec4f();
  for (var s = 0; s < SUBLATTICES; s++) { sums += totals[s]; }
  control.beta = select(0.0, sums.x / control.previousSize, control.iterations > 0u);
  let curvature = sums.y - select(0.0, control.beta * sums.x / control.alpha, control.iterations > 0u);
  // Otherwise nothing but rounding is left to iterate on.
  control.alpha = select(0.0, sums.x / curvature, sums.x > 0.0 && curvature > 0.0);
  control.previousSize = sums.x;
  control.iterations++;
  control.stageIterations++;
  want_iterations(solve.number, control.iterations);
}

@compute @workgroup_size(1)
fn updated() {
  if (control.phase != ITERATING) { return; }
  if (take(RESIDUAL_SIZE) <= control.allowedLinearError || control.alpha == 0.0) {
    control.phase = UPDATING;
  } else if (control.iterations >= MOST_CYCLES) {
    halt(LINEAR_FAILED);
  }
}

@compute @workgroup_size(1)
fn close() {
  if (IS_LINEAR && control.phase == UPDATING) { control.phase = SOLVED; }
  // Only the work on the pressure is counted.
  if (solve.number >= PRESSURE_SOLVES) {
    control.newtonSteps = 0u;
    control.stageIterations = 0u;
  }
  close_solve(solve.number, 0u);
}
