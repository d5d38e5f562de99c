import { stiffness, THINNEST } from '../model/gas';
import { ringCount, spacing, threeAxes } from '../model/grid';
import { centralWeights, laplacianSpectrum } from '../scheme/differences';
import { LARGEST_VALUE, MAX_NEWTON_STEPS } from '../scheme/failures';
import { SHOCK_CONSTANTS } from '../scheme/shock-switch';
import { RECONSTRUCTIONS, type Problem } from '../scheme/solver';
import { jacobiReach, RUNAWAY_GROWTH, steadyRates } from '../scheme/step-control';
import type { StructValues } from './device/struct';
import type { Constants } from './device/wgsl';

/** A new buffer is zero, so the first phase is the one in which the initial state is surveyed. */
const PHASES = ['STEPPING', 'HALTED', 'LINEARISING', 'ITERATING', 'UPDATING', 'SOLVED'];
const SIGMA_SOURCES = ['FROM_STAGE', 'FROM_FOURIER', 'FROM_NEWTON'];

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
  | 'suitsJacobi'
  | 'crossingRate'
  | 'batchSteps'
  | 'batchIterations'
  | 'batchNewtonSteps'
  | 'batchMostPerStage'
  | 'newtonStepsWanted'
  | 'iterationsWanted',
  number
>;

/** Numbers the names, as constants in capitals: `localMach` is LOCAL_MACH. */
export function enumerate(names: readonly string[]): Constants {
  return Object.fromEntries(
    names.map((name, value) => [name.replace(/([a-z])([A-Z])/g, '$1_$2').toUpperCase(), value]),
  );
}

/** What is compiled into the kernels of a problem. */
export function constantsOf({ grid, gas, reconstruction, explicitSound, shocks, force }: Problem): Constants {
  return {
    ...enumerate(PHASES),
    ...enumerate(SIGMA_SOURCES),
    ...enumerate(HALT_REASONS),
    ...enumerate(RECONSTRUCTIONS),
    RECONSTRUCTION: RECONSTRUCTIONS.indexOf(reconstruction),
    DIM: grid.cells.length,
    CELLS: threeAxes(grid.cells, 1),
    WALLS: threeAxes(grid.boundary, 'periodic').map((boundary) => boundary !== 'periodic'),
    RINGS: threeAxes(
      grid.cells.map((_, axis) => ringCount(grid, axis)),
      1,
    ),
    REACH: centralWeights(grid).length,
    LINEAR: Boolean(gas.linear),
    EXPLICIT_SOUND: explicitSound,
    SHOCKS: shocks,
    FORCED: Boolean(force),
    ...SHOCK_CONSTANTS,
    LANDING_STEPS,
    LARGEST_VALUE,
    MAX_NEWTON_STEPS,
    RUNAWAY_GROWTH,
    THINNEST,
  };
}

/** The values of shaders/common/settings.wgsl. */
export function settingsOf(problem: Problem): StructValues {
  const { grid, gas, stepRule } = problem;
  const inverseWidths = spacing(grid).map((width) => 1 / width);
  const spectrum = laplacianSpectrum(grid);
  return {
    mach: gas.mach,
    gamma: gas.gamma,
    referenceDensity: gas.referenceDensity,
    inverseWidths,
    largestInverseWidth: Math.max(...inverseWidths),
    machSquared: gas.mach ** 2,
    referenceStiffness: stiffness(gas, 0),
    lowestEigenvalue: spectrum.lowest,
    middleEigenvalue: spectrum.middle,
    jacobiReach: jacobiReach(problem),
    ...steadyRates(problem),
    advection: problem.advection ?? [],
    viscosity: problem.viscosity,
    cfl: stepRule.cfl,
    fixedStep: stepRule.step ?? 0,
    maxStep: stepRule.maxStep ?? 0,
    acousticCfl: stepRule.acousticCfl ?? 0,
  };
}
