import { RunError } from '../common/errors';
import { extent } from '../common/field';
import { formatNumber } from '../common/format';
import type { State } from '../model/fields';
import { inertia } from '../model/gas';
import { describeCell } from '../model/grid';
import { flowDimensions } from '../model/model';
import { rescaled, timeUnit } from '../model/units';
import { ELLIPTIC } from './elliptic';
import type { Problem } from './problem';
import type { CountedSolver, Progress } from './solver';
import { STAGGERED_CFL } from './staggered';
import { defaultCfl, hasSumRule, stableCfl, SUM_RULE } from './step-control';

/** In a solver's units a value beyond this has blown up: its square would soon leave the range of f32. */
export const LARGEST_VALUE = 1e16;

export const MAX_NEWTON_STEPS = 40;

/** The most iterations that each linear solver may take within one Newton step. */
export const MAX_ITERATIONS: Record<CountedSolver, number> = {
  jacobi: 20_000,
  cg: 10_000,
  fft: 500,
  multigrid: ELLIPTIC.MOST_CYCLES,
};

const SYMPTOMS = {
  overflow: 'the solution is no longer finite',
  vacuum: 'the density is no longer positive',
  runaway: 'the speed is growing without bound',
};

export interface BlowUp {
  symptom: keyof typeof SYMPTOMS;
  cell: number;
  /** The CFL number of advection in the step that failed. */
  courant: number;
}

/** The cell in which the flow is fastest, to be named when its speed runs away. */
export function fastestCell({ gas, rest }: Problem, { sigma, momentum }: State): number {
  const speeds = sigma.map(
    (value, cell) => Math.hypot(...momentum.map((q) => q[cell])) / inertia(gas, value, rest?.[cell]) || 0,
  );
  return speeds.indexOf(extent(speeds).highest);
}

function when({ units }: Problem, { steps, time }: Progress): string {
  return `in step ${steps + 1}, at t = ${formatNumber(time * timeUnit(units), 6)}`;
}

function likelyCause(problem: Problem, { symptom, courant }: BlowUp): string {
  const { stepRule, reconstruction, shocks, stencil, isStaggered } = problem;
  const dimensions = flowDimensions(problem);
  const stable = hasSumRule(problem) ? SUM_RULE.stableCfl : stableCfl(dimensions);
  const limit = `${formatNumber(stable, 2)} is the stable limit in ${dimensions}D`;
  if (stepRule.step !== undefined && courant > stable) {
    return `time.step is too long: its CFL number reached ${formatNumber(courant, 2)}, and ${limit}. Shorten it, or leave it out`;
  }
  if (stepRule.step === undefined && stepRule.cfl > stable) {
    return `scheme.cfl = ${stepRule.cfl} is too high, as ${limit}. Try ${isStaggered ? STAGGERED_CFL : stencil.flux === 'skew' ? stable : defaultCfl(dimensions)}`;
  }
  if (symptom === 'vacuum' && !shocks) {
    return 'a jump or a rarefaction too strong for the scheme. Try scheme.shocks=true, or a shorter step';
  }
  const ofFlow = problem.sources.find(({ law }) => law);
  if (symptom === 'overflow' && ofFlow) {
    return `a ${ofFlow.place === 'manning' ? 'friction' : 'force'} that is no number for this flow, as after a root of a negative value or a division by 0; one that feeds on the speed that it gives; or a step too long for it. Check ${ofFlow.place}, or set time.maxStep`;
  }
  const safer = {
    central: 'reconstruction=cweno',
    cweno: stencil.flux === 'fifthOrder' ? 'order=second' : 'reconstruction=none',
    none: undefined,
  }[reconstruction];
  const shorter = stepRule.step === undefined ? 'a lower scheme.cfl or time.acousticCfl' : 'a shorter time.step';
  const cause =
    symptom === 'vacuum' ? 'a jump or a rarefaction too strong for the scheme' : 'a flow too rough for the grid';
  return `${cause}. Try ${safer && !isStaggered ? `scheme.${safer}, or ` : ''}${shorter}`;
}

export function blowUpError(problem: Problem, progress: Progress, blowUp: BlowUp): RunError {
  const place = describeCell(rescaled(problem.grid, problem.units.length), blowUp.cell);
  if (problem.water && blowUp.symptom === 'vacuum') {
    return new RunError(
      `The water ran dry ${when(problem, progress)}, in ${place}, which the collocated scheme cannot follow.\n` +
        `Set scheme.grid=staggered. If the water there should stay deep, the likely cause is: ${likelyCause(problem, blowUp)}.`,
    );
  }
  return new RunError(
    `The run blew up ${when(problem, progress)}: ${SYMPTOMS[blowUp.symptom]} in ${place}.\nLikely cause: ${likelyCause(problem, blowUp)}.`,
  );
}

export function notConvergedError(
  problem: Problem,
  progress: Progress,
  solver: CountedSolver,
  loop: 'newton' | 'linear',
): RunError {
  const limit = loop === 'newton' ? `${MAX_NEWTON_STEPS} Newton steps` : `${MAX_ITERATIONS[solver]} iterations`;
  const advice =
    solver === 'multigrid' && loop === 'linear'
      ? 'The bodies may leave gaps that are too narrow for the grid. Refine it, or raise scheme.pressureTolerance.'
      : solver === 'fft' || loop === 'newton'
        ? `The ${problem.water ? 'depth' : 'density'} varies too much for a step this long, or is close to zero. Shorten the step, with time.acousticCfl for example.`
        : `The work of ${solver} grows with the grid at low Mach number. Set scheme.pressureSolver to auto or fft.`;
  return new RunError(
    `The pressure solve (${solver}) does not converge within ${limit} ${when(problem, progress)}.\n${advice}`,
  );
}
