import { legNumberAt, legsOf, type TimedModel } from './legs';
import type { Model } from './model';

/**
 * The averages come from integrals over time, by the trapezoid rule, of the velocity, σ, π and each tracer. In f32 a
 * long sum would round its terms away, so each integral is kept in two parts: the steps add to the first, which is emptied
 * into the second once in so many steps.
 */
export const STEPS_PER_EMPTYING = 256;

/** The number of fields in one part. */
export function averagedFieldCount({ grid, tracers, averageFrom }: Model): number {
  return averageFrom === undefined ? 0 : grid.cells.length + 2 + tracers.length;
}

/** Times that differ by no more than this share differ by their rounding alone, and need no step between them. */
const ROUNDING = 1e-12;

/** The time at which a solver must stop next on its way to `until`. Averages begin exactly at their time, and so does each leg. */
export function nextStop(model: TimedModel, time: number, until: number): number {
  const { averageFrom = Infinity } = model;
  const legs = legsOf(model);
  const wanted = time < averageFrom ? Math.min(until, averageFrom) : until;
  const { end } = legs[legNumberAt(legs, time * (1 + ROUNDING))];
  return end * (1 + ROUNDING) < wanted ? end : wanted;
}

/** The name in a result file of a field's average: `meanVelocity`, or `meanDye`. */
export function meanName(name: string): string {
  return `mean${name[0].toUpperCase()}${name.slice(1)}`;
}
