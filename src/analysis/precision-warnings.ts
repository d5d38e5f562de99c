import { extent, largestMagnitude } from '../common/field';
import { difference } from '../cpu/collocated/differences';
import { carriesItself } from '../model/equations';
import type { State } from '../model/fields';
import type { RuleOf } from '../model/sides';
import { boundOf } from '../model/sources';
import type { Problem } from '../scheme/problem';
import { isDriven } from '../scheme/step-control';

/** The spacing of f32, as a share of the value, at its widest. */
const SPACING = 2 ** -23;

/** An increment of fewer spacings than this is rounded by a tenth or more. */
const FEWEST_SPACINGS = 3;

/** A change over the whole run of less than this share of a field may be the rounding of the case's own formulas. */
const NEGLIGIBLE = 1e-11;

function isLost(increment: number, wholeChange: number, size: number): boolean {
  return increment < FEWEST_SPACINGS * SPACING * size && wholeChange > NEGLIGIBLE * size;
}

function lostWarning(what: string): string {
  return (
    `In a step, ${what} by less than the spacing of 32-bit floats can hold, so on the GPU that change is lost or distorted. ` +
    'Use --backend cpu, which has 64 bits; or longer steps, or a frame of reference in which the flow is slower.'
  );
}

/** Of a force that is too weak for the speed that the flow has. It is cheap, and can be asked again as the flow speeds up. */
export function weakForceWarnings({ sources, gas, stepRule }: Problem, { momentum }: State, step: number): string[] {
  const isTooWeak = (size: number, axis: number): boolean =>
    isLost(size * step, size * stepRule.end, largestMagnitude(momentum[axis]) / gas.referenceDensity);
  return sources
    .filter((source) => boundOf(source).acceleration?.some(isTooWeak))
    .map(({ kind }) => lostWarning(`the ${kind} changes the velocity`));
}

/** Of fields that advection and viscosity change too slowly: a faint pattern on a large mean, or steps that are tiny. */
export function slowChangeWarnings(
  problem: Problem,
  state: State<Float64Array>,
  velocity: Float64Array[],
  step: number,
): string[] {
  const { grid, sources, stepRule } = problem;
  if (isDriven(problem) || !carriesItself(problem.equations)) return [];
  const speed = Math.max(...velocity.map(largestMagnitude));
  const length = Math.max(
    ...grid.upper.map((upper, axis) => upper - grid.lower[axis]).filter((_, axis) => grid.cells[axis] > 1),
    0,
  );
  const diffusivity = sources.reduce((sum, source) => sum + (boundOf(source).diffusivity ?? 0), 0);

  const isSlow = (field: Float64Array, ruleOf: RuleOf, spreads: number): boolean => {
    const { lowest, highest } = extent(field);
    const range = highest - lowest;
    const size = Math.max(highest, -lowest);
    // Even the smoothest pattern of this range would change fast enough. That spares most cases the differences.
    if (!isLost(range * step * Math.min(speed / length, spreads / length ** 2 || Infinity), range, size)) return false;
    const rate = new Float64Array(field.length);
    velocity.forEach((u, axis) => {
      const slope = difference(problem, field, axis, ruleOf);
      const curvature = difference(problem, slope, axis, (side) => ({ a: side.wraps ? 1 : -ruleOf(side).a, b: 0 }));
      for (let cell = 0; cell < rate.length; cell++)
        rate[cell] += Math.abs(u[cell] * slope[cell]) + spreads * Math.abs(curvature[cell]);
    });
    return isLost(largestMagnitude(rate) * step, largestMagnitude(rate) * stepRule.end, size);
  };
  return [
    ...(velocity.some((u, axis) => isSlow(u, (side) => side.viscousVelocity[axis], diffusivity))
      ? ['the velocity']
      : []),
    ...problem.tracers
      .filter((_, i) => isSlow(state.tracers![i], (side) => side.tracer, problem.diffusivities[i]))
      .map((name) => `the tracer ${name}`),
  ].map((field) => lostWarning(`${field} changes`));
}
