// Chooses each Δt, as src/scheme/step-control.ts does, and keeps the books of a batch of steps.
// #include common/controller
// #include common/settings
// #include formulas/clock
// #include collocated/scheme
// #include generated/pace

const RUNAWAY_GROWTH: f32 = FROM_HOST;
const LANDING_STEPS: f32 = FROM_HOST;
// Of src/scheme/step-limits.ts. The first four are numbered as their rates.
const BY_FORCE: u32 = FROM_HOST;
const BY_PRESSURE: u32 = FROM_HOST;
const BY_ACOUSTIC_CFL: u32 = FROM_HOST;
const BY_MAX_STEP: u32 = FROM_HOST;
const BY_STEP: u32 = FROM_HOST;
const BY_TIMING: u32 = FROM_HOST;
const BY_DECAY: u32 = FROM_HOST;
const BY_SPRING: u32 = FROM_HOST;
// Whether a source may rightly speed up the flow without bound.
const DRIVEN: bool = FROM_HOST;

// Each Δt of the batch, for the host to sum in f64.
@group(0) @binding(1) var<storage, read_write> stepLog: array<f32>;

// Sets Δt, or hands over to the host: to change the linear solver, to land on an output time, or for more of the clock's table.
fn begin_step() {
  control.dt = control.stepLimit;
  if (HAS_CLOCK) { control.dt = min(control.dt, bound_of_clock()); }
  control.limitOfStep = select(control.limitOfState, BY_TIMING, control.dt < control.stepLimit);
  control.stepIterations = 0u;
  control.stepNewtonSteps = 0u;
  control.stepMostPerStage = 0u;
  if (batch.choosesSolver == 1u && control.suitsJacobi != batch.usesJacobi) {
    halt(PAUSED);
  } else if (batch.landingStep > 0.0) {
    control.dt = batch.landingStep;
  } else if (control.remainingTime < LANDING_STEPS * control.dt) {
    halt(PAUSED);
  }
  if (HAS_CLOCK && !read_clock()) { halt(PAUSED); }
}

// See src/scheme/step-control.ts.
struct Pace {
  crossingRate: f32,
  advectionRate: f32,
  shockSwitch: f32,
  acceleration: f32,
  acousticRate: f32,
  sound: f32,
}

fn flow_rate(crossingRate: f32) -> f32 {
  return max(settings.carriesItself * crossingRate, max(settings.streamRate, settings.sideRate));
}

fn shorten_to(dt: f32, limit: u32) {
  if (dt < control.stepLimit) {
    control.stepLimit = dt;
    control.limitOfState = limit;
  }
}

// Turns the survey of a state into its step limit, unless the state has blown up.
fn appraise() -> bool {
  if (halt_on_faulty_cell()) { return false; }
  let pace = take_pace();
  if (control.firstPace > 0.0 && pace.crossingRate > RUNAWAY_GROWTH * control.firstPace) {
    halt(RUNAWAY);
    return false;
  }

  let soundRate = pace.sound * settings.largestInverseWidth / max(settings.mach, 1e-20);
  let flowRate = flow_rate(pace.crossingRate);
  let caution = settings.caution;
  let signals = select(vec2f(settings.advectionWeight * pace.advectionRate, caution * pace.shockSwitch * soundRate), vec2f(flowRate, soundRate), EXPLICIT_SOUND);
  let added = vec4f(signals, settings.sourceRate, take(LAW_RATE));
  let pushing = sqrt(2.0 * caution * settings.cfl * pace.acceleration);
  let acousticSpeed = pace.acousticRate / max(settings.largestInverseWidth, 1e-30);
  let damped = select(1e30, settings.cfl * acousticSpeed * acousticSpeed / settings.implicitViscosity, settings.implicitViscosity > 0.0);
  let pressureRate = settings.carriesItself * min(min(pushing, damped), 2.0 * caution * pace.acousticRate);
  let forceRate = max(settings.accelerationRate, sqrt(2.0 * caution * settings.cfl * take(LAW_ACCELERATION)));
  control.stepLimit = settings.cfl / max(added.x + added.y + added.z + added.w, 1e-30);
  control.limitOfState = 0u;
  for (var k = 1u; k < 4u; k++) {
    if (added[k] > added[control.limitOfState]) { control.limitOfState = k; }
  }
  shorten_to(settings.cfl / max(pressureRate, 1e-30), BY_PRESSURE);
  shorten_to(settings.cfl / max(forceRate, 1e-30), BY_FORCE);
  if (settings.acousticCfl > 0.0) { shorten_to(settings.acousticCfl / max(flowRate + soundRate, 1e-30), BY_ACOUSTIC_CFL); }
  if (settings.maxStep > 0.0) { shorten_to(settings.maxStep, BY_MAX_STEP); }
  if (settings.longestImplicitStep < 1e30) { shorten_to(settings.longestImplicitStep, BY_DECAY); }
  if (settings.longestSprungStep < 1e30) { shorten_to(settings.longestSprungStep, BY_SPRING); }
  if (settings.fixedStep > 0.0) {
    control.stepLimit = settings.fixedStep;
    control.limitOfState = BY_STEP;
  }

  control.suitsJacobi = u32(control.stepLimit < settings.mach * settings.jacobiReach / pace.sound);
  control.advectionRate = pace.advectionRate;
  if (control.firstPace == 0.0 && !DRIVEN) { control.firstPace = pace.crossingRate + settings.sideRate + pace.acousticRate; }
  return true;
}

@compute @workgroup_size(1)
fn appraise_initial_state() {
  if (appraise()) { halt(PAUSED); }
}

// Before the survey of a state that the host has changed, which may rightly be faster than the first.
@compute @workgroup_size(1)
fn forget_state() {
  for (var slot = 0; slot < EXTREMES; slot++) { _ = take(slot); }
  control.phase = STEPPING;
  control.firstPace = 0.0;
}

@compute @workgroup_size(1)
fn begin_batch() {
  for (var slot = 0; slot < EXTREMES; slot++) { _ = take(slot); }
  control.phase = STEPPING;
  control.haltReason = PAUSED;
  control.remainingTime = batch.remainingTime;
  control.now = batch.now;
  control.batchSteps = 0u;
  control.batchIterations = 0u;
  control.batchNewtonSteps = 0u;
  control.batchMostPerStage = 0u;
  control.batchLimits = array<vec4u, 3>();
  control.newtonStepsWanted = 0u;
  control.iterationsWanted = array<vec4u, 3>();
  begin_step();
}

@compute @workgroup_size(1)
fn end_step() {
  control.completedStep = 0.0;
  if (control.phase != STEPPING || !appraise()) { return; }
  control.completedStep = control.dt;
  stepLog[control.batchSteps] = control.dt;
  control.remainingTime -= control.dt;
  if (HAS_CLOCK) { advance_clock(control.dt == settings.fixedStep || control.dt == settings.maxStep); }
  control.batchSteps++;
  control.batchLimits[control.limitOfStep / 4u] += vec4u(vec4u(0, 1, 2, 3) == vec4u(control.limitOfStep % 4u));
  control.batchIterations += control.stepIterations;
  control.batchNewtonSteps += control.stepNewtonSteps;
  control.batchMostPerStage = max(control.batchMostPerStage, control.stepMostPerStage);
  begin_step();
}
