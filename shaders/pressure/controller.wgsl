// Steers a pressure solve: LINEARISING → ITERATING → UPDATING for each Newton step, until it is SOLVED.
// #include common/controller
// #include common/gas
// #include common/grid
// #include pressure/equation
// #include reductions/totals

// The linear solver. If it is neither, it is conjugate gradients, preconditioned by the diagonal.
const JACOBI: bool = FROM_HOST;
const PRECONDITIONED_BY_FOURIER: bool = FROM_HOST;
// See pressure/newton-update.
const SPARES_THIN_GAS: bool = FROM_HOST;
const MAX_NEWTON_STEPS: u32 = FROM_HOST;
const MAX_ITERATIONS: u32 = FROM_HOST;

// The spacing of f32 at 1.
const ROUNDING = 1.2e-7;
// The error allowed in π, as a share of the larger of π and ρu²: the momentum flux itself rounds by nearly as much.
const TOLERANCE = 4.0 * ROUNDING;
// The most and the least that a Newton step asks of its linear solve.
const STRICTEST_REDUCTION = 1e-4;
const LOOSEST_REDUCTION = 0.1;

let CELLS_PER_SUBLATTICE = f32(CELL_COUNT / SUBLATTICES);

// Ends the solve or asks for another Newton step, given the size of π and the two errors left in it.
fn judge(size: f32, gasLawError: f32, linearError: f32) {
  let factor = factors();
  let scale = max(size, control.momentumFlux);
  // Where sound is slow, an error of the linear solve stays in σ and adds up over the steps, so less is allowed.
  let smoothest = factor.laplacian * settings.lowestEigenvalue;
  let stiffShare = sqrt(smoothest / (smoothest + factor.sigma / settings.referenceStiffness));
  control.allowedLinearError = max(TOLERANCE * scale * stiffShare, ROUNDING * size);
  control.newtonError = gasLawError + linearError;

  if (gasLawError <= TOLERANCE * scale && linearError <= control.allowedLinearError) {
    control.phase = SOLVED;
  } else if (control.newtonSteps >= MAX_NEWTON_STEPS || overflows(vec4f(size))) {
    halt(NEWTON_FAILED);
  } else {
    control.phase = LINEARISING;
  }
}

fn open_solve() {
  if (control.phase != STEPPING || halt_on_faulty_cell()) { return; }
  control.newtonSteps = u32(PRECONDITIONED_BY_FOURIER);
  control.stageIterations = u32(PRECONDITIONED_BY_FOURIER);
  if (!PRECONDITIONED_BY_FOURIER) {
    control.sigmaSource = FROM_STAGE;
    control.phase = LINEARISING;
    return;
  }

  // The first Fourier solve has run, and left out the null modes: in them σ is σ̂.
  var largestMean = 0.0;
  for (var s = 0; s < SUBLATTICES; s++) {
    let mean = totals[s].x / CELLS_PER_SUBLATTICE;
    control.sublattices[s].x = -mean;
    largestMean = max(largestMean, abs(mean));
  }
  control.sigmaSource = FROM_FOURIER;
  let size = take(PRESSURE_SIZE) + settings.referenceStiffness * largestMean;
  judge(size, gas_law_error(0.0, size / settings.referenceStiffness, size), 0.0);
}

// Solving further than the next Newton step can use, or than the tolerance needs, is waste.
fn choose_reduction() -> f32 {
  if (control.newtonSteps == 0u) { return STRICTEST_REDUCTION; }
  let error = control.newtonError;
  let nextError = gas_law_error(0.0, error / settings.referenceStiffness, error);
  return clamp(max(0.5 * control.allowedLinearError, 0.1 * nextError) / error, STRICTEST_REDUCTION, LOOSEST_REDUCTION);
}

// Jacobi's rate is known beforehand, and so is the number of sweeps. `gap` is one less the rate.
fn plan_sweeps(gap: f32) {
  // Near 1 the logarithm of WGSL has only an absolute bound.
  let decay = select(-log(max(1.0 - gap, ROUNDING)), gap, gap < 0.01);
  let sweeps = ceil(-log(control.reduction) / decay);
  if (sweeps > f32(MAX_ITERATIONS)) {
    halt(LINEAR_FAILED);
    return;
  }
  // One sweep opens, and the others come in pairs.
  control.sweepsNeeded = u32(sweeps) | 1u;
  control.iterations = 1u;
  want_iterations(0u, control.sweepsNeeded);
  control.relativeError = exp(-decay * f32(control.sweepsNeeded)) + ROUNDING / gap;
  if (control.sweepsNeeded == 1u) { control.phase = UPDATING; }
}

// Finishes the sums, and lets the next kernel run, if the solve is in `phase`. True in the one invocation that goes on.
fn decides_for_next_kernel(thread: u32, phase: u32) -> bool {
  add_up(thread, control.phase == phase);
  if (thread > 0) { return false; }
  control.nextKernelRuns = u32(control.phase == phase);
  return control.phase == phase;
}

// After the residual of a Newton step: prepares its linear solve.
@compute @workgroup_size(FINISHERS)
fn linearised(@builtin(local_invocation_index) thread: u32) {
  if (!decides_for_next_kernel(thread, LINEARISING)) { return; }
  for (var s = 0; s < SUBLATTICES; s++) {
    let sums = totals[s];
    control.sublattices[s] = vec4f(select(sums.x / CELLS_PER_SUBLATTICE, 0.0, SPARES_THIN_GAS), sums.y, 0.0, 0.0);
  }
  control.reduction = choose_reduction();
  control.newtonSteps++;
  control.sigmaSource = FROM_NEWTON;
  control.iterations = 0u;
  control.phase = ITERATING;

  // The range of σ′ bounds the spectrum of the preconditioned operator.
  let factor = factors();
  let ends = 1.0 / vec2f(stiffness(take(SIGMA_ABOVE)), stiffness(-take(SIGMA_BELOW)));
  let slopes = vec2f(min(ends.x, ends.y), max(ends.x, ends.y));
  let smoothest = factor.sigma * slopes + factor.laplacian * settings.lowestEigenvalue;
  let gap = smoothest.x / diagonal(factor, slopes.x);
  if (JACOBI) {
    plan_sweeps(gap);
  } else {
    // The residual bounds the error before an iteration, which then gains at least what steepest descent would.
    let condition = select((2.0 - gap) / gap, smoothest.y / smoothest.x, PRECONDITIONED_BY_FOURIER);
    control.errorPerResidual = sqrt(condition) * abs(condition - 1.0) / (condition + 1.0);
  }
}

@compute @workgroup_size(1)
fn swept_twice() {
  if (control.phase != ITERATING) { return; }
  control.iterations += 2u;
  if (control.iterations >= control.sweepsNeeded) { control.phase = UPDATING; }
}

// After the dot products of an iteration of conjugate gradients: finds its α and β, and whether it is the last.
@compute @workgroup_size(FINISHERS)
fn measured(@builtin(local_invocation_index) thread: u32) {
  if (!decides_for_next_kernel(thread, ITERATING)) { return; }
  // r·z, and z·Az for the shifted z.
  var size = 0.0;
  var curvature = 0.0;
  for (var s = 0; s < SUBLATTICES; s++) {
    let sums = totals[s];
    let shift = sums.x / control.sublattices[s].y;
    control.sublattices[s].x = shift;
    size += sums.y;
    curvature += sums.z - factors().sigma * shift * sums.x;
  }

  control.iterations++;
  want_iterations(0u, control.iterations);
  if (control.iterations == 1u) {
    control.firstSize = size;
  } else {
    control.beta = size / control.previousSize;
    curvature -= control.beta * size / control.alpha;
  }
  control.previousSize = size;

  if (size <= 0.0 || curvature <= 0.0) {
    // Nothing but rounding is left to iterate on. The next Newton step checks that from a fresh residual.
    control.alpha = 0.0;
    control.relativeError = 1.0;
    control.phase = UPDATING;
    return;
  }
  control.alpha = size / curvature;
  control.relativeError = control.errorPerResidual * sqrt(size / control.firstSize);
  if (control.relativeError <= control.reduction) {
    control.phase = UPDATING;
  } else if (control.iterations >= MAX_ITERATIONS) {
    halt(LINEAR_FAILED);
  }
}

// After the mass of a Newton update: finds the shift that makes it 0 on each sublattice.
@compute @workgroup_size(FINISHERS)
fn weighed(@builtin(local_invocation_index) thread: u32) {
  add_up(thread, control.phase == UPDATING);
  if (thread > 0) { return; }
  if (control.phase != UPDATING) { return; }
  for (var s = 0; s < SUBLATTICES; s++) {
    let sums = totals[s];
    control.sublattices[s].x = sums.x / select(control.sublattices[s].y, sums.y, SPARES_THIN_GAS);
  }
}

@compute @workgroup_size(1)
fn updated() {
  if (control.phase != UPDATING) { return; }
  control.stageIterations += control.iterations;
  judge(take(PRESSURE_SIZE), take(GAS_LAW_ERROR), control.relativeError * take(CORRECTION_SIZE));
}

@compute @workgroup_size(FINISHERS)
fn open(@builtin(local_invocation_index) thread: u32) {
  add_up(thread, control.phase == STEPPING);
  if (thread > 0) { return; }
  open_solve();
}

@compute @workgroup_size(1)
fn close() { close_solve(0u, u32(PRECONDITIONED_BY_FOURIER)); }

// For a solve in which the host has allowed for no Newton step.
@compute @workgroup_size(FINISHERS)
fn open_and_close(@builtin(local_invocation_index) thread: u32) {
  add_up(thread, control.phase == STEPPING);
  if (thread > 0) { return; }
  open_solve();
  close_solve(0u, u32(PRECONDITIONED_BY_FOURIER));
}
