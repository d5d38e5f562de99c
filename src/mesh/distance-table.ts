import { mean, range } from 'd3-array';
import type { Extent } from '../common/field';
import { listIn } from '../common/lists';
import type { DistanceTable } from '../model/bodies';
import { cellCount, coordinates, stride, threeAxes, type Grid } from '../model/grid';
import { Lattice } from './lattice';
import { distanceToPatches, type Patch } from './nearest';
import { centresOf } from './shapes/points';
import type { Shape } from './shapes/shape';

/** A table holds up to so many cells of the flow from the surface, and has so many of its own points in each. */
const TABLE = { reach: 6, density: 2 };

/** A table that would have more points is coarser. */
const MOST_POINTS = 2 ** 22;

/** Where the surface cuts a segment along `axis`, in steps from the first point of the table. */
interface Cut {
  point: number[];
  axis: number;
}

/** An even grid over a box, with cells of this `step` if they are not too many, and a margin of `reach` cells at the least. */
export function gridOver(box: Extent[], step: number, reach: number, most: number): Grid {
  const cells = box.map(({ lowest, highest }) => Math.max(1, Math.ceil((highest - lowest) / step) + 2 * reach));
  if (cellCount({ cells }) > most) return gridOver(box, 1.05 * step, reach, most);
  const [lower, upper] = [-1, 1].map((way) =>
    box.map(({ lowest, highest }, axis) => (lowest + highest + way * cells[axis] * step) / 2),
  );
  return { cells, lower, upper };
}

/** For each cube between the points, by its lowest one, the cuts on its edges. */
function cutsOf(grid: Grid, lattice: Lattice): Map<number, Cut[]> {
  const { owner, bordering } = lattice;
  const cubes = new Map<number, Cut[]>();
  const steps = grid.cells.map((_, axis) => stride(grid, axis));
  const add = (from: number, axis: number, towards: number): void => {
    const place = coordinates(grid, from);
    const next = from + towards * steps[axis];
    if (place[axis] + towards < 0 || place[axis] + towards === grid.cells[axis]) return;
    // Beside a hole in an STL file, a segment may lead into the body and meet no surface.
    const reach = lattice.hit(from, axis, towards)?.reach ?? (owner[next] ? 0.5 : undefined);
    if (reach === undefined) return;
    const cut = { point: threeAxes(place.with(axis, place[axis] + towards * reach), 0), axis };
    const round = steps.reduce(
      (found, step, other) =>
        other === axis || place[other] === 0 ? found : found.flatMap((cube) => [cube, cube - step]),
      [Math.min(from, next)],
    );
    for (const cube of round) listIn(cubes, cube).push(cut);
  };
  for (let from = 0; from < owner.length; from++) {
    if (owner[from] || !(bordering[from] || steps.some((step) => owner[from - step] || owner[from + step]))) continue;
    for (const axis of steps.keys()) for (const towards of [-1, 1]) add(from, axis, towards);
  }
  return cubes;
}

/** Straight lines join the cuts on each face of a cube, and in three dimensions triangles join those to their middle. */
function patchOf(cuts: Cut[], dimensions: number): Patch {
  const middle = range(3).map((axis) => mean(cuts, ({ point }) => point[axis])!);
  const shareFace = (a: Cut, b: Cut): boolean =>
    a.point.some((place, axis) => axis !== a.axis && axis !== b.axis && place === b.point[axis]);
  const triangles = cuts.flatMap((a, i) =>
    cuts.slice(0, i).flatMap((b) => (shareFace(a, b) ? [a.point, b.point, dimensions === 3 ? middle : b.point] : [])),
  );
  return Float64Array.from((triangles.length > 0 ? triangles : [middle, middle, middle]).flat());
}

/**
 * The true signed distance from a shape whose surface lies in a `box`, for a flow with cells of this `width`. The shape only
 * says where its surface cuts the segments between the points of the table, so any kind will do.
 */
export function distanceTable(shape: Shape, box: Extent[], width: number): DistanceTable {
  const reach = TABLE.reach * TABLE.density;
  const grid = gridOver(box, width / TABLE.density, reach, MOST_POINTS);
  const lattice = new Lattice(centresOf(grid), [shape]);
  const distanceTo = distanceToPatches([...cutsOf(grid, lattice).values()].map((cuts) => patchOf(cuts, box.length)));
  const [nx, ny] = threeAxes(grid.cells, 1);
  const step = (grid.upper[0] - grid.lower[0]) / grid.cells[0];
  const values = new Float32Array(lattice.owner.length);
  const place = new Float64Array(3);
  for (let point = 0, last = reach; point < values.length; point++) {
    place.set([point % nx, Math.floor(point / nx) % ny, Math.floor(point / (nx * ny))]);
    // It is at most a step further than the point before it.
    last = distanceTo(place, point % nx ? Math.min(reach, last + 1) : reach);
    values[point] = (lattice.owner[point] ? -step : step) * last;
  }
  return { grid, values };
}
