import { InputError } from '../common/errors';
import type { Field } from '../common/field';

/** Values in time, with straight lines between them. Each row is [time, value], and the times rise. */
export interface SeriesTable {
  kind: 'series';
  name: string;
  /** Missing until its file has been read. */
  rows?: number[][];
}

/**
 * The second row of a jump is moved on by this share of its time. So a step that ends at the jump has the old value to its
 * very end, however that is rounded, and the next step has the new one at all its later stages.
 */
export const JUMP_WIDTH = 2 ** -26;

/** Values in the cells of a grid, with NaN where there are no data. A point has the value of the nearest cell. */
export interface RasterTable {
  kind: 'raster';
  name: string;
  grid: Record<'cells' | 'lower' | 'upper', number[]>;
  /** Missing until its file has been read. */
  values?: Field;
}

/** Data that stand in a tree as a function of time or of space. Only the host evaluates them. */
export type Table = SeriesTable | RasterTable;

export function variablesOf(table: Table): string[] {
  return table.kind === 'series' ? ['t'] : ['x', 'y', 'z'].slice(0, table.grid.cells.length);
}

export function unreadError(place: string): InputError {
  return new InputError(`${place} names a file. Read the case with loadCase, or give the data themselves in its place`);
}

/** Before the first row and after the last, their values hold. */
function interpolate(rows: number[][], time: number): number {
  let before = 0;
  let after = rows.length - 1;
  if (time <= rows[before][0]) return rows[before][1];
  if (time >= rows[after][0]) return rows[after][1];
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (rows[middle][0] <= time) before = middle;
    else after = middle;
  }
  const first = rows[before];
  const second = rows[after];
  return first[1] + (second[1] - first[1]) * ((time - first[0]) / (second[0] - first[0]));
}

/** A table as a function of its variables. */
export function lookUp(table: Table): (first: number, second: number, third: number) => number {
  if (table.kind === 'series') {
    const { rows } = table;
    if (!rows) throw unreadError(`series.${table.name}`);
    return (time) => interpolate(rows, time);
  }
  const { grid, values } = table;
  if (!values) throw unreadError(table.name);
  const [columns, rows = 1, layers = 1] = grid.cells;
  const [left, front = 0, bottom = 0] = grid.lower;
  const [perX, perY = 0, perZ = 0] = grid.cells.map((n, axis) => n / (grid.upper[axis] - grid.lower[axis]));
  const nearest = (place: number, count: number): number => Math.max(0, Math.min(count - 1, Math.floor(place)));
  return (x, y, z) =>
    values[
      nearest((x - left) * perX, columns) +
        columns * (nearest((y - front) * perY, rows) + rows * nearest((z - bottom) * perZ, layers))
    ];
}
