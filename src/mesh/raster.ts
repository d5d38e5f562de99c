import type { Field } from '../common/field';
import { cellCount, centres, spacing, type Grid } from '../model/grid';

/** Values at the cell centres of a grid of one or two axes, with NaN where there are no data. */
export interface Raster extends Grid {
  values: Field;
}

/** Values that stand for no data in many a file that does not say so. */
const FILL_VALUES = [-9999, -32767, -32768, -99999];

/** With NaN for what can be no height: the ends of the range of floats, and a usual fill value that no other value comes near. */
export function withGaps({ values, ...grid }: Raster): Raster {
  const isNear = (fill: number) => (value: number) => Math.abs(value / fill - 1) < 0.1 && !FILL_VALUES.includes(value);
  const fills = FILL_VALUES.filter((fill) => values.includes(fill) && !values.some(isNear(fill)));
  return { ...grid, values: values.map((value) => (Math.abs(value) > 1e30 || fills.includes(value) ? NaN : value)) };
}

/** The two cells of a raster between which a place lies along one axis, and its share of the way. Outside the outermost centres that passes 0 or 1. */
function bracketsOf(raster: Raster, grid: Grid, axis: number): { cells: number[]; share: number }[] {
  if (axis >= grid.cells.length) return [{ cells: [0, 0], share: 0 }];
  const [n, width] = [raster.cells[axis], spacing(raster)[axis]];
  return Array.from(centres(grid, axis), (place) => {
    const exact = (place - raster.lower[axis]) / width - 0.5;
    // Where the two grids are the same, the values stay as they are.
    const position = Math.abs(exact - Math.round(exact)) < 1e-7 ? Math.round(exact) : exact;
    const below = Math.max(0, Math.min(n - 2, Math.floor(position)));
    return { cells: [below, Math.min(n - 1, below + 1)], share: n > 1 ? position - below : 0 };
  });
}

/** Linear along each axis. A cell has no data if the nearest of the raster's has none; otherwise those that have none are left out. */
export function interpolateRaster(raster: Raster, grid: Grid): Float64Array {
  const [xs, ys] = [0, 1].map((axis) => bracketsOf(raster, grid, axis));
  const clamped = (share: number): number => Math.min(1, Math.max(0, share));
  const between = (first: number, second: number, share: number, isWhole: boolean): number => {
    if (isWhole) return share === 1 ? second : first + share * (second - first);
    return Number.isNaN(first) ? second : Number.isNaN(second) ? first : first + clamped(share) * (second - first);
  };
  return new Float64Array(cellCount(grid)).map((_, cell) => {
    const [x, y] = [xs[cell % xs.length], ys[Math.floor(cell / xs.length)]];
    const rows = y.cells.map((row) => x.cells.map((column) => raster.values[row * raster.cells[0] + column]));
    if (Number.isNaN(rows[Math.round(clamped(y.share))][Math.round(clamped(x.share))])) return NaN;
    const isWhole = !Number.isNaN(rows[0][0] + rows[0][1] + rows[1][0] + rows[1][1]);
    const [below, above] = rows.map(([left, right]) => between(left, right, x.share, isWhole));
    return between(below, above, y.share, isWhole);
  });
}
