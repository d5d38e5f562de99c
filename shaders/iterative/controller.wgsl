// Steers an iterative pressure solve: from STEPPING or LINEARISING to ITERATING for each Newton step, until it is SOLVED.
// #include common/controller
// #include common/gas
// #include pressure/equation
// #include reductions/totals

// Jacobi's sweeps are these iterations with α = 1 and β = 0.
const JACOBI: bool = FROM_HOST;
const MAX_NEWTON_STEPS: u32 = FROM_HOST;
const MOST_ITERATIONS: u32 = FROM_HOST;
const LEAST_REDUCTION: f32 = FROM_HOST;
const LEAST_RESIDUAL: f32 = FROM_HOST;
// After so many the preconditioner changes.
const DAMPED_ITERATIONS: u32 = FROM_HOST;

// See `TERRAIN_SOLVE`. The last is the spacing of f32 at 1.
const LEEWAY: f32 = FROM_HOST;
const ROUNDINGS: f32 = FROM_HOST;
const ROUNDING = 1.2e-7;

// Which of the step's solves this is.
struct Solve {
  number: u32,
}

@group(0) @binding(1) var<uniform> solve: Solve;

// After the residual of a Newton step.
@compute @workgroup_size(1)
fn linearised() {
  // The Newton step before has run out of iterations.
  if (control.phase == ITERATING) { close_solve(solve.number, 0u); }
  if (control.phase != STEPPING && control.phase != LINEARISING) { return; }
  let known = take(KNOWN_MOMENTUM) * settings.largestInverseWidth;
  if (control.phase == STEPPING) {
    if (halt_on_faulty_cell()) { return; }
    control.newtonSteps = 0u;
    control.stageIterations = 0u;
    control.sigmaSource = FROM_NEWTON;
    control.allowedLinearError = settings.pressureTolerance * abs(factors().momentum) * max(known, settings.referenceDensity * settings.sideRate);
  }
  let size = take(RESIDUAL_SIZE);
  if (HAS_TERRAIN) {
    let harmless = max(LEEWAY * control.allowedLinearError, ROUNDINGS * ROUNDING * take(CORRECTION_SIZE));
    if (control.phase == LINEARISING && size <= harmless) {
      control.phase = SOLVED;
      return;
    }
  }
  control.allowedLinearError = max(control.allowedLinearError, max(LEAST_REDUCTION * size, LEAST_RESIDUAL));
  control.newtonSteps++;
  control.newtonError = 0.0;
  control.iterations = 0u;
  control.phase = ITERATING;
}

// After the dot products of an iteration: finds its α and β.
@compute @workgroup_size(FINISHERS)
fn measured(@builtin(local_invocation_index) thread: u32) {
  add_up(thread, control.phase == ITERATING);
  if (thread > 0 || control.phase != ITERATING) { return; }
  var sums = vec4f();
  for (var s = 0; s < SUBLATTICES; s++) { sums += totals[s]; }
  // r·z, and p·Ap.
  let size = sums.x;
  var curvature = sums.y;
  control.beta = 0.0;
  if (control.iterations > 0u && control.iterations != DAMPED_ITERATIONS && !JACOBI) {
    control.beta = size / control.previousSize;
    curvature -= control.beta * size / control.alpha;
  }
  control.previousSize = size;
  control.alpha = select(0.0, size / curvature, size > 0.0 && curvature > 0.0);
  if (JACOBI) { control.alpha = 1.0; }
}

// After an iteration: goes on, ends the solve, or asks for another Newton step.
@compute @workgroup_size(1)
fn updated() {
  if (control.phase != ITERATING) { return; }
  control.iterations++;
  control.stageIterations++;
  want_iterations(solve.number, control.iterations);
  // The error of the gas law is the square of the whole move, so the roots of its parts add up.
  control.newtonError += sqrt(take(GAS_LAW_ERROR));
  let left = take(RESIDUAL_SIZE);
  let isSmall = left <= control.allowedLinearError;

  if (overflows(vec4f(left, control.previousSize, 0.0, 0.0))) {
    halt(NEWTON_FAILED);
  } else if (!HAS_TERRAIN && isSmall && control.newtonError * control.newtonError <= control.allowedLinearError) {
    control.phase = SOLVED;
  } else if (isSmall || control.alpha == 0.0) {
    // With α = 0 rounding has spoilt the directions, and a fresh residual starts them again.
    control.phase = LINEARISING;
    if (control.newtonSteps >= MAX_NEWTON_STEPS) { halt(NEWTON_FAILED); }
  } else if (control.iterations >= MOST_ITERATIONS) {
    halt(LINEAR_FAILED);
  }
}

@compute @workgroup_size(1)
fn close() { close_solve(solve.number, 0u); }
