import { cross, greatest, range } from 'd3-array';
import { extent, type Extent } from '../common/field';
import { memoisedWeakly } from '../common/memoised';
import type { DistanceTable, Mover, Position } from '../model/bodies';
import { coordinates, placeAt, stride, type Grid } from '../model/grid';
import { distanceAt, fromStart, toStart } from '../model/positions';
import { levelSetShape } from './shapes/level-set';
import type { Shape } from './shapes/shape';

/** A hull is sought in the directions of the whole vectors whose largest entry is this, for one to three dimensions. */
const HULL_FINENESS = [1, 8, 2];

/** The points at which a table is 0 between two of its own. */
export const surfaceOf = memoisedWeakly(({ grid, values }: DistanceTable): number[][] =>
  grid.cells.flatMap((n, axis) => {
    const step = stride(grid, axis);
    const points: number[][] = [];
    for (let from = 0; from < values.length; from++) {
      if (values[from] > 0 === values[from + step] > 0 || Math.floor(from / step) % n === n - 1) continue;
      const share = values[from] / (values[from] - values[from + step]);
      points.push(coordinates(grid, from).map((i, each) => placeAt(grid, each, i + 0.5 + (each === axis ? share : 0))));
    }
    return points;
  }),
);

/** Those of them that lie furthest in many directions. */
export const hullOf = memoisedWeakly((table: DistanceTable): number[][] => {
  const { cells } = table.grid;
  const most = HULL_FINENESS[cells.length - 1];
  const entries = range(-most, most + 1);
  const directions = cells
    .reduce<number[][]>((found) => cross(found, entries, (start, entry) => [...start, entry]), [[]])
    .filter((direction) => direction.some((entry) => Math.abs(entry) === most));
  const furthest = directions.map(([x, y = 0, z = 0]) =>
    greatest(surfaceOf(table), (point) => x * point[0] + y * (point[1] ?? 0) + z * (point[2] ?? 0)),
  );
  return [...new Set(furthest.filter((point) => point !== undefined))];
});

export const boxRound = (points: number[][]): Extent[] =>
  points[0].map((_, axis) => extent(Float64Array.from(points, (point) => point[axis])));

/** The box of a body's surface at a position. Where the body has no end, that of its table stands for it. */
export function boxAt({ distances, about }: Mover, position: Position): Extent[] {
  return boxRound(hullOf(distances).map(fromStart(about, position)));
}

/** The signed distance from a body at a position. */
export function distanceFrom({ distances, about }: Mover, position: Position): (point: number[]) => number {
  const back = toStart(about, position);
  return (point) => distanceAt(distances, back(point));
}

/** A body at a position, from its table alone. */
export function moverShape(domain: Grid, mover: Mover, position: Position): Shape {
  const distance = distanceFrom(mover, position);
  return levelSetShape(domain, 'A distance', (points) =>
    points[0].map((_, i) => distance(points.map((own) => own[i]))),
  );
}
