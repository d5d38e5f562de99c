// What the GPU decides for itself. Waiting for a number to come back from the GPU takes as long as many kernels, so
// the host queues every dispatch that a batch of steps may need. Each looks at `phase`, and returns at once if it is
// not needed.

// The phases. A new buffer is all zeros, so it starts as STEPPING, in which the initial state can be surveyed.
const STEPPING = 0u;
const HALTED = 1u;
const LINEARISING = 2u;
const ITERATING = 3u;
const UPDATING = 4u;
const SOLVED = 5u;

// Where the latest σ of a pressure solve is: see pressure/latest-sigma.
const FROM_STAGE = 0u;
const FROM_FOURIER = 1u;
const FROM_NEWTON = 2u;

struct Control {
  phase: u32,
  // Set by a controller whose results the very next kernel must use, even if the controller has moved `phase` on.
  nextKernelRuns: u32,
  haltReason: u32,
  faultyCell: u32,

  // The step.
  dt: f32,
  remainingTime: f32,
  stepLimit: f32,
  // What has set that, and what has set Δt: see src/scheme/step-limits.ts.
  limitOfState: u32,
  limitOfStep: u32,
  suitsJacobi: u32,
  advectionRate: f32,
  momentumFlux: f32,
  // The crossing rate that the initial state could explain, against which a runaway is judged.
  firstPace: f32,
  // Δt of the step that has just ended, or 0 if it was not completed.
  completedStep: f32,
  // The time at its start: see formulas/clock.
  now: vec2i,

  // The pressure solve.
  newtonSteps: u32,
  sigmaSource: u32,
  newtonError: f32,
  allowedLinearError: f32,

  // One linear solve.
  iterations: u32,
  sweepsNeeded: u32,
  reduction: f32,
  relativeError: f32,
  errorPerResidual: f32,
  alpha: f32,
  beta: f32,
  firstSize: f32,
  previousSize: f32,

  // Counts for the stage, the step, and the completed steps of the batch.
  stageIterations: u32,
  stepIterations: u32,
  stepNewtonSteps: u32,
  stepMostPerStage: u32,
  batchSteps: u32,
  batchIterations: u32,
  batchNewtonSteps: u32,
  batchMostPerStage: u32,
  batchLimits: array<vec4u, 3>,
  // How many Newton steps and iterations the host should allow for in the next batch: see `Allowance`.
  newtonStepsWanted: u32,
  iterationsWanted: array<vec4u, 3>,

  // For each sublattice, x: a constant to take off the field in hand; y: Σ σ′(π).
  sublattices: array<vec4f, 8>,
}
