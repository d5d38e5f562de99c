/** Why the GPU has stopped in the middle of a batch of steps. */
export const HALT_REASONS = [
  'PAUSED',
  'OUT_OF_DISPATCHES',
  'NEWTON_FAILED',
  'LINEAR_FAILED',
  'OVERFLOW',
  'VACUUM',
  'RUNAWAY',
] as const;

/** The GPU pauses this many steps before an output time: two share the landing, and its clock is only f32. */
export const LANDING_STEPS = 2.25;

/** The members of shaders/common/control-block.wgsl that the host reads. */
export type Report = Record<
  | 'haltReason'
  | 'faultyCell'
  | 'dt'
  | 'stepLimit'
  | 'limitOfState'
  | 'suitsJacobi'
  | 'advectionRate'
  | 'batchSteps'
  | 'batchIterations'
  | 'batchNewtonSteps'
  | 'batchMostPerStage'
  | 'newtonStepsWanted',
  number
> &
  Record<'iterationsWanted' | 'batchLimits', number[]>;
