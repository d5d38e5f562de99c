import { extent, sum } from 'd3-array';
import { inner, norm, plus, scaled, unit } from '../common/vector';
import { cellsUpTo, placeAt, stride, type Grid } from '../model/grid';
import { SIDE_KINDS, type SidePair } from '../model/sides';
import { cutCells } from './cut-cells';
import { facetsOf, type Facet } from './facets';
import type { Shape } from './shapes/shape';

/** A body as some grid has it, from which its sizes are measured. */
export interface Outline {
  grid: Grid;
  /** The share of each cell that is fluid. */
  fraction: Float32Array;
  facets: Facet[];
}

/** A closer look has so many times the cells along each axis, up to a number that depends on the dimensions. */
const CLOSER = { factor: 16, mostCells: [256, 256, 48] };

/** A sharp tip may reach so many cells beyond the facets that a grid has of it. */
const MARGIN = 2;

/** A body that is thinner than this share of a cell on average has no volume to speak of. */
const THINNEST = 0.1;

/** One shape alone on a grid. */
export function outlineOn(grid: Grid, shape: Shape): Outline {
  const wallsAcross = (axis: number): SidePair => {
    const wall = SIDE_KINDS.wall.make({ axis, width: 1, motion: grid.cells.map(() => 0) });
    return [wall, wall];
  };
  const cuts = cutCells({ grid, sides: grid.cells.map((_, axis) => wallsAcross(axis)) }, [shape]);
  return { grid, fraction: cuts.fraction, facets: facetsOf(grid, cuts) };
}

/** The least and the greatest of its coordinates along a direction. */
export function spanOf({ facets }: Outline, direction: number[]): [number, number] {
  const [lowest = 0, highest = 0] = extent(facets.flatMap(({ corners }) => corners.map((at) => inner(at, direction))));
  return [lowest, highest];
}

export function extentOf(outline: Outline, direction: number[]): number {
  const [lowest, highest] = spanOf(outline, direction);
  return highest - lowest;
}

/** The same body on a small grid of finer cells, so that its sizes hardly depend on the grid of the case. */
export function closerOutline(outline: Outline, shape: Shape): Outline {
  const { grid, facets } = outline;
  if (facets.length === 0) return outline;
  const spans = grid.cells.map((_, axis) => {
    const along = grid.cells.map((_, each) => Number(each === axis));
    return spanOf(outline, along).map((place) => cellsUpTo(grid, axis, place));
  });
  const ranges = spans.map(([from, to], axis) => [
    Math.max(0, Math.floor(from) - MARGIN),
    Math.min(grid.cells[axis], Math.ceil(to) + MARGIN),
  ]);
  // The rim of a thin plate has no facets either, but it stops short of the sides.
  const isDrawnOut = (axis: number): boolean =>
    Math.round(spans[axis][1] - spans[axis][0]) === grid.cells[axis] && facets.every(({ area }) => area[axis] === 0);
  const cells = ranges.map(([from, to], axis) =>
    isDrawnOut(axis) ? 1 : Math.min(CLOSER.mostCells[ranges.length - 1], CLOSER.factor * (to - from)),
  );
  if (ranges.every(([from, to], axis) => cells[axis] <= to - from)) return outline;
  const [lower, upper] = [0, 1].map((end) => ranges.map((range, axis) => placeAt(grid, axis, range[end])));
  return outlineOn({ cells, lower, upper }, shape);
}

/** By the divergence theorem. Along an axis on which the surface encloses nothing, as where a side cuts it, it is the middle of that surface. */
export function centroidOf({ grid, facets }: Outline): number[] {
  const whole = sum(facets, ({ area }) => norm(area));
  return grid.cells.map((_, axis) => {
    if (whole === 0) return (grid.lower[axis] + grid.upper[axis]) / 2;
    const middle = sum(facets, ({ area, point }) => norm(area) * point[axis]) / whole;
    const [open, volume, moment] = [0, 1, 2].map((power) =>
      sum(facets, ({ area, point }) => area[axis] * (point[axis] - middle) ** power),
    );
    const isClosed = Math.abs(open) < 1e-3 * whole && Math.abs(volume) > THINNEST * whole * facets[0].widths[axis];
    return isClosed ? middle + moment / (2 * volume) : middle;
  });
}

/** Whether the body lies on the line from a facet along a direction. The line keeps a cell clear of the facet. */
function isHidden({ grid, fraction }: Outline, { point, area, widths }: Facet, direction: number[]): boolean {
  const step = scaled(direction, 1 / norm(direction.map((part, axis) => part / widths[axis])));
  const clear = unit(area).map((part, axis) => part * widths[axis]);
  for (let at = plus(point, clear); ; at = plus(at, step)) {
    const cell = at.map((place, axis) => Math.floor(cellsUpTo(grid, axis, place)));
    if (cell.some((i, axis) => i < 0 || i >= grid.cells[axis])) return false;
    if (fraction[sum(cell, (i, axis) => i * stride(grid, axis))] === 0) return true;
  }
}

/** The area that a stream in this direction meets. */
export function frontalArea(outline: Outline, direction: number[]): number {
  const upstream = scaled(direction, -1);
  const facing = outline.facets.filter(
    (facet) => inner(facet.area, upstream) > 0 && !isHidden(outline, facet, upstream),
  );
  return sum(facing, ({ area }) => inner(area, upstream));
}
