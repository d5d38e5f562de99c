import { bisector } from 'd3-array';
import { cellCount, type Grid } from '../model/grid';
import { overlapsOf, type Overlap, type Raster } from './raster';

/** A strip without data is outside the domain, and so a wall: a crest this far above the beds beside it. */
const WALL_HEIGHT = 1e4;

/** The way into a breach may lie just beyond the two cells of a face, so the search goes this share of a cell further. */
const REACH = 0.25;

type Span = Pick<Overlap, 'first' | 'last'>;

/** The pixels along an axis in which water may pass between cell `i` and the one below it. */
function spanOfPair(overlaps: Overlap[], i: number): Span {
  const beyond = Math.ceil(REACH * overlaps[i].shares.length);
  return {
    first: Math.max(overlaps[0].first, overlaps[i - 1].first - beyond),
    last: Math.min(overlaps.at(-1)!.last, overlaps[i].last + beyond),
  };
}

/** Whether the way between two pixels, along a row and then a column, stays at or below `level`. That settles most faces. */
function isPlainWay({ values, cells: [columns] }: Raster, from: number, to: number, level: number): boolean {
  const corner = from - (from % columns) + (to % columns);
  for (let pixel = from; pixel !== corner; pixel += Math.sign(corner - from))
    if (!(values[pixel] <= level)) return false;
  for (let pixel = corner; pixel !== to; pixel += columns * Math.sign(to - corner))
    if (!(values[pixel] <= level)) return false;
  return values[to] <= level;
}

/** Lets water rise from `level` in one pixel until it reaches another, by way of edges within two spans, and gives its level then. */
function spillFinder({
  values,
  cells: [columns],
}: Raster): (x: Span, y: Span, from: number, to: number, level: number) => number {
  const seenIn = new Uint32Array(values.length);
  const byFallingHeight = bisector((pixel: number, height: number) => height - values[pixel]);
  let search = 0;
  return (x, y, from, to, level) => {
    const wet = [from];
    // The dry pixels beside the water, with the lowest last.
    const shore: number[] = [];
    const reach = (pixel: number): void => {
      if (seenIn[pixel] === search) return;
      seenIn[pixel] = search;
      if (values[pixel] <= level) wet.push(pixel);
      else if (values[pixel] > level) shore.splice(byFallingHeight.right(shore, values[pixel]), 0, pixel);
    };
    seenIn[from] = ++search;
    for (let pixel = wet.pop(); pixel !== undefined; pixel = wet.pop() ?? shore.pop()) {
      level = Math.max(level, values[pixel]);
      if (pixel === to) return level;
      const column = pixel % columns;
      const row = (pixel - column) / columns;
      if (column > x.first) reach(pixel - 1);
      if (column < x.last) reach(pixel + 1);
      if (row > y.first) reach(pixel - columns);
      if (row < y.last) reach(pixel + columns);
    }
    return Infinity;
  };
}

/**
 * The ridges that averaging a raster into `bed` has lost: see `Water.crests`. The crest of a face is the level at which the lowest
 * pixels of its two cells are first joined by water. Any way through the grid is thus a way through the raster, so a levee
 * holds in whatever direction it runs, and a breach in it stays open.
 */
export function findCrests(raster: Raster, grid: Grid, bed: Float64Array): Float64Array[] | undefined {
  const [xs, ys] = [0, 1].map((axis) => overlapsOf(raster, grid, axis));
  if ([...xs, ...ys].every(({ first, last }) => first === last)) return undefined;
  const { values } = raster;
  const [columns] = raster.cells;
  const lowest = new Uint32Array(cellCount(grid)).map((_, cell) => {
    const x = xs[cell % xs.length];
    const y = ys[Math.floor(cell / xs.length)];
    let found = y.first * columns + x.first;
    for (let row = y.first; row <= y.last; row++)
      for (let pixel = row * columns + x.first; pixel <= row * columns + x.last; pixel++)
        if (values[pixel] < values[found] || Number.isNaN(values[found])) found = pixel;
    return found;
  });

  const spillLevel = spillFinder(raster);
  const crests = grid.cells.map((_, axis) =>
    bed.map((height, cell) => {
      const i = cell % xs.length;
      const j = Math.floor(cell / xs.length);
      if ((axis === 0 ? i : j) === 0) return NaN;
      const below = cell - (axis === 0 ? 1 : xs.length);
      const higherBed = Math.max(height, bed[below]);
      if (Number.isNaN(higherBed) || isPlainWay(raster, lowest[below], lowest[cell], higherBed)) return NaN;
      const [x, y] = axis === 0 ? [spanOfPair(xs, i), ys[j]] : [xs[i], spanOfPair(ys, j)];
      const level = spillLevel(x, y, lowest[below], lowest[cell], higherBed);
      return level > higherBed ? Math.min(level, higherBed + WALL_HEIGHT) : NaN;
    }),
  );
  return crests.some((heights) => heights.some(Number.isFinite)) ? crests : undefined;
}
