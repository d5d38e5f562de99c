import type { Extent } from '../common/field';
import { formatFinely } from '../common/format';

export const AXIS_NAMES = ['x', 'y', 'z'] as const;

/** A uniform Cartesian grid with one entry an axis. Fields on it are flat arrays in which x varies fastest. */
export interface Grid {
  cells: number[];
  lower: number[];
  upper: number[];
}

/** Pads a list with one entry an axis to three. */
export function threeAxes<Value>(values: Value[], missing: Value): Value[] {
  return [0, 1, 2].map((axis) => values[axis] ?? missing);
}

export function cellCount(grid: Pick<Grid, 'cells'>): number {
  return grid.cells.reduce((product, n) => product * n, 1);
}

export function spacing(grid: Grid): number[] {
  return grid.cells.map((n, axis) => (grid.upper[axis] - grid.lower[axis]) / n);
}

/** How far apart two neighbours along `axis` are in a flat field. */
export function stride(grid: Pick<Grid, 'cells'>, axis: number): number {
  return cellCount({ cells: grid.cells.slice(0, axis) });
}

/** The coordinates of the cell centres along an axis. */
export function centres(grid: Grid, axis: number): Float64Array {
  const width = spacing(grid)[axis];
  return Float64Array.from({ length: grid.cells[axis] }, (_, i) => grid.lower[axis] + (i + 0.5) * width);
}

/** The number of a cell along each axis, from its index in a flat field. */
export function coordinates(grid: Grid, index: number): number[] {
  return grid.cells.map((n, axis) => Math.floor(index / stride(grid, axis)) % n);
}

/** Such as "x = 0.35", to a tenth of a cell. */
export function describePlace(grid: Grid, axis: number, place: number): string {
  return `${AXIS_NAMES[axis]} = ${formatFinely(place, spacing(grid)[axis] / 10)}`;
}

/** Such as "x from 0 to 2", to `resolution`. */
export function describeSpan(axis: number, { lowest, highest }: Extent, resolution = (highest - lowest) / 100): string {
  return `${AXIS_NAMES[axis]} from ${formatFinely(lowest, resolution)} to ${formatFinely(highest, resolution)}`;
}

/** For messages, such as "cell (3, 0) at x = 0.35, y = 0.05". */
export function describeCell(grid: Grid, index: number): string {
  const cell = coordinates(grid, index);
  const place = cell.map((i, axis) => describePlace(grid, axis, centres(grid, axis)[i]));
  return `cell (${cell.join(', ')}) at ${place.join(', ')}`;
}

/** The flat index of the first cell of every line of cells along `axis`. */
export function* lineStarts(grid: Grid, axis: number): Generator<number> {
  const inner = stride(grid, axis);
  const total = cellCount(grid);
  for (let outer = 0; outer < total; outer += inner * grid.cells[axis]) {
    for (let i = 0; i < inner; i++) yield outer + i;
  }
}

/** The cells of a grid of the same proportions, with `side` along its longest axis. */
export function scaledCells({ cells }: Grid, side: number): number[] {
  return cells.map((n) => Math.max(1, Math.round((n * side) / Math.max(...cells))));
}

/** The largest grid of the same proportions that `fits`, for advice when a grid is too big. */
export function largestThatFits(grid: Grid, fits: (candidate: Grid) => boolean): number[] {
  let side = Math.max(...grid.cells);
  // The memory depends on how the counts factor, so it is not monotonic and bisection would not do.
  while (side > 1 && !fits({ ...grid, cells: scaledCells(grid, side) })) side -= Math.ceil(side / 4096);
  return scaledCells(grid, side);
}

/** A length on one axis, and an area on two. */
export function cellVolume(grid: Grid): number {
  return spacing(grid).reduce((product, width) => product * width);
}
