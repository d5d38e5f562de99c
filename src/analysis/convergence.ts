import type { Fields } from '../model/fields';
import { centres } from '../model/grid';
import type { Model } from '../model/model';
import type { WaveKeys } from '../model/wave-parameter';
import { errorTable, NORM_NAMES, type ErrorTable } from './norms';
import { resample } from './resample';

/** How finely a run was taken. */
export interface Resolution {
  /** Along the longest axis. */
  cells: number;
  /** Only in a study that keeps the grid, and refines the step. */
  steps?: number;
}

export interface ConvergenceRow extends Resolution, ErrorTable, WaveKeys {
  /** From the row before; null on the first, and where an error is 0. */
  order: Record<keyof ErrorTable, Record<string, number | null>>;
}

/** What a study refines, and how many of those a run has. */
export function refinementOf({ cells, steps }: Resolution): { key: keyof Resolution; count: number } {
  return steps ? { key: 'steps', count: steps } : { key: 'cells', count: cells };
}

export function componentNames(rows: ConvergenceRow[]): string[] {
  return Object.keys(rows[0].l1);
}

/** Where there is no exact solution: the difference from a finer one, at the centres of the coarse cells. */
export function errorsAgainstFiner(
  coarse: { problem: Model; fields: Fields },
  fine: { problem: Model; fields: Fields },
): ErrorTable {
  const places = coarse.problem.grid.cells.map((_, axis) => centres(coarse.problem.grid, axis));
  const coarsen = (field: Float64Array): Float64Array => resample(fine.problem, field, places);
  const { velocity, densityDeviation, surface, tracers } = fine.fields;
  return errorTable(
    coarse.fields,
    {
      velocity: velocity.map(coarsen),
      densityDeviation: coarsen(densityDeviation),
      surface: surface && coarsen(surface),
      tracers: Object.fromEntries(Object.entries(tracers).map(([name, field]) => [name, coarsen(field)])),
    },
    coarse.problem.grid,
  );
}

/** For the runs of one Mach number, from the coarsest. */
export function withOrders(
  { mach, gravity, froude }: WaveKeys,
  results: (Resolution & { errors: ErrorTable })[],
): ConvergenceRow[] {
  return results.map(({ errors, ...resolution }, i) => {
    const before = results[i - 1];
    const orders = NORM_NAMES.map((norm) => {
      const entries = Object.entries(errors[norm]).map(([name, error]) => {
        const order =
          before &&
          Math.log(before.errors[norm][name] / error) /
            Math.log(refinementOf(resolution).count / refinementOf(before).count);
        return [name, Number.isFinite(order) ? order : null];
      });
      return [norm, Object.fromEntries(entries)];
    });
    return { mach, gravity, froude, ...resolution, ...errors, order: Object.fromEntries(orders) };
  });
}
