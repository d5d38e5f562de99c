import { SPLAT_REACH, type Splat } from '../model/splat';
import type { State } from '../model/fields';
import { inertia } from '../model/gas';
import { centres, coordinates } from '../model/grid';
import { isPeriodic } from '../model/sides';
import type { Problem } from '../scheme/problem';

const dot = (a: number[], b: number[]): number => a.reduce((sum, part, axis) => sum + part * b[axis], 0);

/** In place. */
export function applySplat(problem: Problem, { sigma, momentum, tracers }: State<Float64Array>, splat: Splat): void {
  const { grid, sides, gas, rest, solids, tracerBounds } = problem;
  const { centre, radius, push, tracer } = splat;
  const offsets = centre.map((middle, axis) => {
    const length = grid.upper[axis] - grid.lower[axis];
    const nearest = (offset: number): number =>
      offset - (isPeriodic(sides[axis]) ? length * Math.round(offset / length) : 0);
    return centres(grid, axis).map((place) => nearest(place - middle) / radius);
  });
  const curling = 2 / Math.max(1, centre.length - 1);
  for (let cell = 0; cell < sigma.length; cell++) {
    const r = coordinates(grid, cell).map((i, axis) => offsets[axis][i]);
    const square = dot(r, r);
    if (square > SPLAT_REACH || solids?.owner[cell]) continue;
    const weight = Math.exp(-square);
    momentum.forEach((component, axis) => {
      const gain = push[axis] - curling * (square * push[axis] - dot(r, push) * r[axis]);
      component[cell] += inertia(gas, sigma[cell], rest?.[cell]) * weight * gain;
    });
    if (tracer !== undefined)
      tracers![tracer][cell] += weight * (tracerBounds[tracer].highest - tracers![tracer][cell]);
  }
}
