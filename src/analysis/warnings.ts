import { least } from 'd3-array';
import { velocityOf, type WholeState } from '../model/fields';
import { variesInTime } from '../model/formulas';
import { soundSpeed } from '../model/gas';
import { openSides, unsteadyFormulas } from '../model/openings';
import type { Problem } from '../scheme/problem';
import { SHOCK_CONSTANTS } from '../scheme/shock-switch';
import type { Backend } from '../scheme/solver';
import { SourceTiming } from '../scheme/source-timing';
import { isStifflyAccurate } from '../scheme/tableau';
import { accelerationsAcrossWalls } from '../scheme/wall-weights';
import { roofWarnings, unitWarnings } from './flood-warnings';
import { incomingWaveWarnings } from './incoming-waves';
import { slowChangeWarnings, weakForceWarnings } from './precision-warnings';
import { followsSound, soundWarnings } from './sound-warnings';
import { streamWarnings } from './stream-warnings';

function stencilWarnings({ stencil, water }: Problem): string[] {
  const [density, sound] = water ? ['depth', 'waves are'] : ['density', 'sound is'];
  if (stencil.flux === 'muscl' || stencil.derivative.length > 1) return [];
  return [
    `The initial ${density} jumps by more than ${SHOCK_CONSTANTS.STEEPEST_FOR_HIGH_ORDER}:1, so to keep it positive only advection is of high order, and ${sound} of second. ` +
      'Spread the jump over more cells, or set scheme.order=second.',
  ];
}

function tableauWarnings(problem: Problem, step: number): string[] {
  if (
    followsSound(problem, step) ||
    isStifflyAccurate(problem.tableau) ||
    !accelerationsAcrossWalls(problem).some(Boolean)
  )
    return [];
  return [
    'This tableau ends a step without a pressure solve, so a force across a wall stirs even fluid at rest. Set scheme.tableau=ars222.',
  ];
}

function timingWarnings(problem: Problem): string[] {
  const { step } = problem.stepRule;
  if (step === undefined || !new SourceTiming(problem).isMissedBy(step)) return [];
  const places = unsteadyFormulas(problem).map(({ place }) => place);
  return [
    `time.step is too long to follow ${places.join(' or ')} as it varies in time. Shorten it, or set time.maxStep in its place.`,
  ];
}

function inflowWarnings(problem: Problem): string[] {
  const { gas, rest, solids, water, sides } = problem;
  return openSides(problem).flatMap(({ cells, axis, upper, opening: { kind, densityForm, sigmaRange, formulas } }) => {
    // On dry ground a depth is what brings the water.
    if (kind !== 'inflow' || !densityForm || !sigmaRange || water?.hasFronts) return [];
    const differs = Math.max(sigmaRange.highest, -sigmaRange.lowest) > 1e-3;
    const slowest = soundSpeed(
      gas,
      sigmaRange.lowest,
      rest && least(cells.filter((cell) => solids?.fraction[cell] !== 0).map((cell) => rest[cell])),
    );
    const reason = water
      ? 'subcritical and takes its depth from inside. Set the depth or the surface'
      : 'slower than sound and takes its density from inside. Set the pressure';
    return differs && sides[axis][upper].motion[axis] <= slowest
      ? [`${formulas.components[sides.length].place} has no effect, as that inflow is ${reason} at an outflow.`]
      : [];
  });
}

function absorbingWarnings(problem: Problem): string[] {
  return openSides(problem)
    .filter(({ opening }) => opening.absorbs && problem.gas.mach > 0 && variesInTime(opening.formulas))
    .map(
      ({ name }) =>
        `sides.${name} absorbs, so it follows its value in time only slowly: a tide or a wave comes in too low, and late. Set sides.${name}.absorb=false.`,
    );
}

/**
 * Where the scheme will do as documented, but the user is likely to be misled. Each text names the setting that helps.
 * `problem`, `initial` and the `longest` step that it allows are in the solver's terms.
 */
export function findWarnings(
  problem: Problem,
  initial: WholeState<Float64Array>,
  longest: number,
  backend: Backend['kind'],
): string[] {
  const step = Math.min(longest, problem.stepRule.end);
  if (step === 0) return [];
  const velocity = velocityOf(problem, initial.sigma, initial.momentum);
  return [
    ...stencilWarnings(problem),
    ...tableauWarnings(problem, step),
    ...timingWarnings(problem),
    ...inflowWarnings(problem),
    ...absorbingWarnings(problem),
    ...roofWarnings(problem),
    ...unitWarnings(problem),
    ...incomingWaveWarnings(problem, step),
    ...((problem.averageFrom ?? 0) >= problem.stepRule.end
      ? ['The run ends before average.from, so it has no averages. Lower average.from.']
      : []),
    ...streamWarnings(problem, velocity, step),
    ...soundWarnings(problem, initial, velocity, step),
    ...(backend === 'gpu'
      ? [...weakForceWarnings(problem, initial, step), ...slowChangeWarnings(problem, initial, velocity, step)]
      : []),
  ];
}
