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

/** The time at which a solver must stop next on its way to `until`. Averages begin exactly at their time. */
export function nextStop({ averageFrom = Infinity }: Model, time: number, until: number): number {
  return time < averageFrom ? Math.min(until, averageFrom) : until;
}

/** The name in a result file of a field's average: `meanVelocity`, or `meanDye`. */
export function meanName(name: string): string {
  return `mean${name[0].toUpperCase()}${name.slice(1)}`;
}
