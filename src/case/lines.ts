import { pairs, range } from 'd3-array';
import { cellsUpTo, edges, isStretched, type Grid } from '../model/grid';
import { checkPoint } from './body-checks';
import { refuseIf } from './refusals';

export const inCells = (grid: Grid, point: number[]): number[] =>
  point.map((place, axis) => cellsUpTo(grid, axis, place));

/** Counted in cells, a straight line bends wherever their width changes. This gives it a point at each edge that it crosses. */
function withBends(grid: Grid, points: number[][]): number[][] {
  if (!isStretched(grid)) return points;
  const pieces = pairs(points, (from, to) => {
    const crossings = range(from.length).flatMap((axis) =>
      Array.from(edges(grid, axis), (edge) => (edge - from[axis]) / (to[axis] - from[axis])),
    );
    const shares = crossings.filter((share) => share > 0 && share < 1).sort((a, b) => a - b);
    return [...shares.map((share) => from.map((place, axis) => place + share * (to[axis] - place))), to];
  });
  return [points[0], ...pieces.flat()];
}

/** The line of a section or a levee, which must part some cells. */
export function lineInCells(grid: Grid, place: string, given: number[][]): number[][] {
  refuseIf(grid.cells.length < 2, `${place} needs a grid of two axes`);
  given.forEach((point, i) => checkPoint(grid, `${place}[${i}]`, point));
  const points = withBends(grid, given).map((point) => inCells(grid, point));
  refuseIf(
    points.every((point) => point.every((along, axis) => Math.round(along) === Math.round(points[0][axis]))),
    `${place} is too short for the grid: it parts no two cells`,
  );
  return points;
}
