import { centres, coordinates, edges } from '../../model/grid';
import { isPeriodic } from '../../model/sides';
import { SPLAT_REACH, type Splat } from '../../model/splat';
import type { Problem } from '../../scheme/problem';

const dot = (a: number[], b: number[]): number => a.reduce((sum, part, axis) => sum + part * b[axis], 0);

/** Calls `take` for each cell within reach, with the splat's weight and velocity at its centre, or at its lower face along `faceAxis`. */
export function forEachUnder(
  { grid, sides }: Problem,
  { centre, radius, push }: Splat,
  take: (cell: number, weight: number, velocity: number[]) => void,
  faceAxis = -1,
): void {
  const offsets = centre.map((middle, axis) => {
    const length = grid.upper[axis] - grid.lower[axis];
    const nearest = (offset: number): number =>
      offset - (isPeriodic(sides[axis]) ? length * Math.round(offset / length) : 0);
    const places = axis === faceAxis ? edges(grid, axis).subarray(0, -1) : centres(grid, axis);
    return places.map((place) => nearest(place - middle) / radius);
  });
  const curling = 2 / Math.max(1, centre.length - 1);
  for (let cell = 0, count = offsets.reduce((product, { length }) => product * length, 1); cell < count; cell++) {
    const r = coordinates(grid, cell).map((i, axis) => offsets[axis][i]);
    const square = dot(r, r);
    if (square > SPLAT_REACH) continue;
    const weight = Math.exp(-square);
    take(
      cell,
      weight,
      push.map((part, axis) => weight * (part - curling * (square * part - dot(r, push) * r[axis]))),
    );
  }
}

/** In place. */
export function addDye(problem: Problem, tracers: Float64Array[] = [], splat: Splat): void {
  if (splat.tracer === undefined) return;
  const dye = tracers[splat.tracer];
  const { highest } = problem.tracerBounds[splat.tracer];
  forEachUnder(problem, splat, (cell, weight) => (dye[cell] += weight * (highest - dye[cell])));
}
