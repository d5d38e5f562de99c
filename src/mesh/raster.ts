import { pairs, range } from 'd3-array';
import { cellsAmong } from '../common/edges';
import type { Field } from '../common/field';
import { cellCount, edges, spacing, type Grid } from '../model/grid';

/** A grid whose cells may have any `edges`, for each axis. */
export interface Pixels extends Grid {
  edges?: Float64Array[];
}

const edgesOf = (pixels: Pixels, axis: number): Float64Array => pixels.edges?.[axis] ?? edges(pixels, axis);

/** Values at the cell centres of a grid of one or two axes, with NaN where there are no data. */
export interface Raster extends Pixels {
  values: Field;
}

/** Edges that are closer than this share of a pixel are the same edge, but for the rounding of map coordinates. */
const SLIVER = 1e-5;

/** Values that stand for no data in many a file that does not say so. */
const FILL_VALUES = [-9999, -32767, -32768, -99999];

/** With NaN for what can be no height: the ends of the range of floats, and a usual fill value that no other value comes near. */
export function withGaps({ values, ...grid }: Raster): Raster {
  const isNear = (fill: number) => (value: number) => Math.abs(value / fill - 1) < 0.1 && !FILL_VALUES.includes(value);
  const fills = FILL_VALUES.filter((fill) => values.includes(fill) && !values.some(isNear(fill)));
  const kept = values.slice();
  for (let i = 0; i < kept.length; i++) if (Math.abs(kept[i]) > 1e30 || fills.includes(kept[i])) kept[i] = NaN;
  return { ...grid, values: kept };
}

/** The two cells of a raster between which a place lies along one axis, and its share of the way. Outside the outermost centres that passes 0 or 1. */
function bracketsOf(raster: Raster, grid: Pixels, axis: number): { cells: number[]; share: number }[] {
  if (axis >= grid.cells.length) return [{ cells: [0, 0], share: 0 }];
  const n = raster.cells[axis];
  const width = spacing(raster)[axis];
  return pairs(edgesOf(grid, axis), (from, to) => {
    const exact = ((from + to) / 2 - raster.lower[axis]) / width - 0.5;
    // Where the two grids are the same, the values stay as they are.
    const position = Math.abs(exact - Math.round(exact)) < 1e-7 ? Math.round(exact) : exact;
    const below = Math.max(0, Math.min(n - 2, Math.floor(position)));
    return { cells: [below, Math.min(n - 1, below + 1)], share: n > 1 ? position - below : 0 };
  });
}

/** Linear along each axis. A cell has no data if the nearest of the raster's has none; otherwise those that have none are left out. */
export function interpolateRaster(raster: Raster, grid: Pixels): Float64Array {
  const [xs, ys] = [0, 1].map((axis) => bracketsOf(raster, grid, axis));
  const clamped = (share: number): number => Math.min(1, Math.max(0, share));
  const between = (first: number, second: number, share: number, isWhole: boolean): number => {
    if (isWhole) return share === 1 ? second : first + share * (second - first);
    return Number.isNaN(first) ? second : Number.isNaN(second) ? first : first + clamped(share) * (second - first);
  };
  return new Float64Array(cellCount(grid)).map((_, cell) => {
    const x = xs[cell % xs.length];
    const y = ys[Math.floor(cell / xs.length)];
    const rows = y.cells.map((row) => x.cells.map((column) => raster.values[row * raster.cells[0] + column]));
    if (Number.isNaN(rows[Math.round(clamped(y.share))][Math.round(clamped(x.share))])) return NaN;
    const isWhole = !Number.isNaN(rows[0][0] + rows[0][1] + rows[1][0] + rows[1][1]);
    const [below, above] = rows.map(([left, right]) => between(left, right, x.share, isWhole));
    return between(below, above, y.share, isWhole);
  });
}

/** The value of the raster's cell in which each centre lies. */
export function nearestInRaster(raster: Raster, grid: Pixels): Float64Array {
  const [xs, ys] = [0, 1].map((axis) =>
    bracketsOf(raster, grid, axis).map(({ cells, share }) => cells[Number(share >= 0.5)]),
  );
  return new Float64Array(cellCount(grid)).map(
    (_, cell) => raster.values[ys[Math.floor(cell / xs.length)] * raster.cells[0] + xs[cell % xs.length]],
  );
}

/** The pixels, which are the cells of a raster, that a cell of the grid overlaps along one axis, and how much of each. */
export interface Overlap {
  first: number;
  last: number;
  shares: number[];
}

/** For each cell along an axis. */
export function overlapsOf(raster: Raster, grid: Grid, axis: number): Overlap[] {
  if (axis >= grid.cells.length) return [{ first: 0, last: 0, shares: [1] }];
  const n = raster.cells[axis];
  const own = edgesOf(raster, axis);
  const inPixels = edges(grid, axis).map((edge) => {
    const exact = cellsAmong(own, edge);
    return Math.max(0, Math.min(n, Math.abs(exact - Math.round(exact)) < SLIVER ? Math.round(exact) : exact));
  });
  const widthOf = (k: number): number => (raster.edges ? own[k + 1] - own[k] : 1);
  return pairs(inPixels, (from, to) => {
    const first = Math.floor(from);
    const last = Math.ceil(to) - 1;
    const shares = range(first, last + 1).map((k) => widthOf(k) * (Math.min(to, k + 1) - Math.max(from, k)));
    return { first, last, shares };
  });
}

/** By area, over the pixels that have data. A cell has none if most of it has none. */
function averageRaster(raster: Raster, grid: Grid): Float64Array {
  const [xs, ys] = [0, 1].map((axis) => overlapsOf(raster, grid, axis));
  const { values } = raster;
  const [columns] = raster.cells;
  const means = new Float64Array(cellCount(grid));
  for (let cell = 0; cell < means.length; cell++) {
    const x = xs[cell % xs.length];
    const y = ys[Math.floor(cell / xs.length)];
    // Differences from one of the values are summed, so that level ground stays exactly level.
    let base = NaN;
    let sum = 0;
    let known = 0;
    let unknown = 0;
    for (let row = y.first; row <= y.last; row++) {
      for (let column = x.first; column <= x.last; column++) {
        const value = values[row * columns + column];
        const area = y.shares[row - y.first] * x.shares[column - x.first];
        if (Number.isNaN(value)) {
          unknown += area;
          continue;
        }
        if (known === 0) base = value;
        sum += area * (value - base);
        known += area;
      }
    }
    means[cell] = known >= unknown ? base + sum / known : NaN;
  }
  return means;
}

/** The values on a grid, and the raster that they are the means of, if any pixels are as small as its cells. */
export interface Resampled {
  values: Float64Array;
  fine?: Raster;
}

/** The edges of the cells along an axis that are narrower than the pixels, and elsewhere those of the pixels. */
function finerEdges(raster: Raster, grid: Grid, axis: number): { edges: Float64Array; narrow: number } {
  const own = edges(grid, axis);
  const pixels = edgesOf(raster, axis);
  const pixel = spacing(raster)[axis];
  const areNarrow = pairs(own, (from, to) => pixel > (to - from) * (1 + SLIVER));
  const isNearNarrow = (place: number): boolean =>
    [-SLIVER, SLIVER].some((shift) => areNarrow[Math.floor(cellsAmong(own, place + shift * pixel))]);
  const kept = [
    ...own.filter((_, i) => areNarrow[i - 1] || areNarrow[i]),
    ...(areNarrow.every(Boolean) ? [] : pixels.filter((edge) => !isNearNarrow(edge))),
  ];
  return { edges: Float64Array.from(kept).sort(), narrow: areNarrow.filter(Boolean).length };
}

/** Averages where the pixels are no wider than the cells, and lets `refine` fill in where they are, axis by axis. */
export function resampleRaster(raster: Raster, grid: Grid, refine = interpolateRaster): Resampled {
  // A raster is stretched only if it is on the grid itself.
  if (raster.focus) return { values: new Float64Array(raster.values) };
  const finer = grid.cells.map((_, axis) => finerEdges(raster, grid, axis));
  if (finer.every(({ narrow }, axis) => narrow === grid.cells[axis])) return { values: refine(raster, grid) };
  if (finer.every(({ narrow }) => narrow === 0)) return { values: averageRaster(raster, grid), fine: raster };
  const between = {
    cells: finer.map((along) => along.edges.length - 1),
    lower: finer.map((along) => along.edges[0]),
    upper: finer.map((along) => along.edges.at(-1)!),
    edges: finer.map((along) => along.edges),
  };
  const fine = { ...between, values: refine(raster, between) };
  return { values: averageRaster(fine, grid), fine };
}
