import { bisectRight } from 'd3-array';
import type { Extent } from '../common/field';
import { formatFinely } from '../common/format';
import { memoisedWeakly } from '../common/memoised';
import { planAxis, plannedEdges, type AxisPlan, type Focus } from './focus';

export const AXIS_NAMES = ['x', 'y', 'z'] as const;

/** A Cartesian grid with one entry an axis. Fields on it are flat arrays in which x varies fastest. */
export interface Grid {
  cells: number[];
  lower: number[];
  upper: number[];
  /** Of a stretched grid. It decides the `cells`. Without it they are even. */
  focus?: Focus;
}

/** Pads a list with one entry an axis to three. */
export function threeAxes<Value>(values: Value[], missing: Value): Value[] {
  return [0, 1, 2].map((axis) => values[axis] ?? missing);
}

export function cellCount(grid: Pick<Grid, 'cells'>): number {
  return grid.cells.reduce((product, n) => product * n, 1);
}

/** For each axis; undefined where the cells are even. An axis of one cell, as on the grid of a side's faces, always is. */
export const plansOf = memoisedWeakly(({ cells, lower, upper, focus }: Grid): (AxisPlan | undefined)[] =>
  cells.map((n, axis) => {
    const plan = focus && n > 1 ? planAxis([lower[axis], upper[axis]], focus, axis) : undefined;
    return plan && plan.below.count + plan.above.count > 0 ? plan : undefined;
  }),
);

const stretchedEdges = memoisedWeakly((grid: Grid): (Float64Array | undefined)[] =>
  plansOf(grid).map((plan, axis) => plan && plannedEdges(plan).with(0, grid.lower[axis]).with(-1, grid.upper[axis])),
);

const edgesIfStretched = (grid: Grid, axis: number): Float64Array | undefined =>
  grid.focus && stretchedEdges(grid)[axis];

export function isStretched(grid: Grid): boolean {
  return grid.focus !== undefined && plansOf(grid).some(Boolean);
}

/** The width of the cells along each axis. On a stretched grid it is that of the finest, which fill the focus. */
export function spacing(grid: Grid): number[] {
  return grid.cells.map(
    (n, axis) => (grid.focus && plansOf(grid)[axis]?.width) ?? (grid.upper[axis] - grid.lower[axis]) / n,
  );
}

/** The coordinate that lies so many cells above the lower side. Beyond a side the last cell's width goes on. */
export function placeAt(grid: Grid, axis: number, cells: number): number {
  const own = edgesIfStretched(grid, axis);
  const n = grid.cells[axis];
  if (!own) return grid.lower[axis] + cells * ((grid.upper[axis] - grid.lower[axis]) / n);
  const i = Math.min(n - 1, Math.max(0, Math.floor(cells)));
  return own[i] + (cells - i) * (own[i + 1] - own[i]);
}

/** The inverse of `placeAt`. */
export function cellsUpTo(grid: Grid, axis: number, place: number): number {
  const own = edgesIfStretched(grid, axis);
  const n = grid.cells[axis];
  if (!own) return (place - grid.lower[axis]) / ((grid.upper[axis] - grid.lower[axis]) / n);
  const i = bisectRight(own, place, 1, n) - 1;
  return i + (place - own[i]) / (own[i + 1] - own[i]);
}

/** Where the cells along an axis begin, and where the last one ends. */
export function edges(grid: Grid, axis: number): Float64Array {
  return Float64Array.from({ length: grid.cells[axis] + 1 }, (_, i) => placeAt(grid, axis, i));
}

/** The width of each cell along an axis, over the `spacing`. It is exactly 1 where the cells are even. */
export function stretches(grid: Grid, axis: number): Float64Array {
  const plan = grid.focus && plansOf(grid)[axis];
  const own = edgesIfStretched(grid, axis);
  return Float64Array.from({ length: grid.cells[axis] }, (_, i) =>
    plan && (i < plan.below.count || i >= plan.below.count + plan.count) ? (own![i + 1] - own![i]) / plan.width : 1,
  );
}

/** The volume of each cell over `cellVolume`, by which to weigh sums. Undefined if all are 1. */
export const cellSizes = memoisedWeakly((grid: Grid): Float64Array | undefined => {
  if (!isStretched(grid)) return undefined;
  const along = grid.cells.map((_, axis) => stretches(grid, axis));
  return along.reduce((inner, own) =>
    new Float64Array(inner.length * own.length).map(
      (_, i) => inner[i % inner.length] * own[Math.floor(i / inner.length)],
    ),
  );
});

/** How far apart two neighbours along `axis` are in a flat field. */
export function stride(grid: Pick<Grid, 'cells'>, axis: number): number {
  return cellCount({ cells: grid.cells.slice(0, axis) });
}

/** The coordinates of the cell centres along an axis. */
export function centres(grid: Grid, axis: number): Float64Array {
  return Float64Array.from({ length: grid.cells[axis] }, (_, i) => placeAt(grid, axis, i + 0.5));
}

/** The number of a cell along each axis, from its index in a flat field. */
export function coordinates(grid: Grid, index: number): number[] {
  return grid.cells.map((n, axis) => Math.floor(index / stride(grid, axis)) % n);
}

/** Such as "x = 0.35", to a tenth of a cell. */
export function describePlace(grid: Grid, axis: number, place: number): string {
  const resolution = spacing(grid)[axis] / 10;
  // Rounding leaves such as 5e-17 of a centre at 0.
  return `${AXIS_NAMES[axis]} = ${formatFinely(Math.abs(place) < 1e-6 * resolution ? 0 : place, resolution)}`;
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

/**
 * The largest grid of the same proportions that `fits`, for advice when a grid is too big. The memory of a Fourier transform depends on
 * how the counts factor, so bisection will do only if it `growsSteadily`.
 */
export function largestThatFits(grid: Grid, fits: (candidate: Grid) => boolean, growsSteadily = false): number[] {
  const fitsAt = (side: number): boolean => fits({ ...grid, cells: scaledCells(grid, side) });
  let side = Math.max(...grid.cells);
  for (let fitting = 1; growsSteadily && fitting < side;) {
    const middle = Math.ceil((fitting + side) / 2);
    if (fitsAt(middle)) fitting = middle;
    else side = middle - 1;
  }
  while (side > 1 && !fitsAt(side)) side -= Math.ceil(side / 4096);
  return scaledCells(grid, side);
}

/** Of the finest cells. It is a length on one axis, and an area on two. */
export function cellVolume(grid: Grid): number {
  return spacing(grid).reduce((product, width) => product * width);
}

/** One cell on as many axes, for formulas that depend on time alone. */
export function pointGrid({ cells }: Grid): Grid {
  return { cells: cells.map(() => 1), lower: cells.map(() => 0), upper: cells.map(() => 1) };
}
