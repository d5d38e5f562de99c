// What the GPU decides for itself, so that the host need not read anything back within a batch of steps. The host
// encodes every dispatch that may be needed; each looks at `phase`, and returns at once if it is not.
// From the host: the names of the phases, and of the reasons to halt.

struct Control {
  phase: u32,
  // Set by a controller whose results the very next kernel must use.
  armed: u32,
  haltReason: u32,
  faultyCell: u32,

  // The step.
  dt: f32,
  remainingTime: f32,
  stepLimit: f32,
  suitsJacobi: u32,
  crossingRate: f32,
  momentumFlux: f32,
  firstPace: f32,

  // The pressure solve.
  newtonSteps: u32,
  sigmaSource: u32,
  newtonError: f32,
  allowedLinearError: f32,
  pressureScale: f32,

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
  // The room that the host should leave in the next batch.
  newtonStepsWanted: u32,
  iterationsWanted: u32,

  // For each sublattice, x: a constant to take off the field in hand; y: Σ σ′(π).
  sublattices: array<vec4f, 8>,
}
