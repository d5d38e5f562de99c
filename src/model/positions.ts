import { evaluateRows } from '../expression/rows';
import { SPRING_VECTORS, angleCount, type DistanceTable, type Mover, type Position } from './bodies';
import { expressionsOf, type Formulas } from './formulas';
import type { Model } from './model';
import { rotationOf } from './turns';
import { timeUnit } from './units';

/** Multilinear between the centres of the table. A point beyond the outermost ones counts as on them. */
export function distanceAt({ grid: { cells, lower, upper }, values }: DistanceTable, point: number[]): number {
  const along = (axis: number, outer: number): number => {
    if (axis < 0) return values[outer];
    const n = cells[axis];
    const place = Math.min(n - 1, Math.max(0, (n * (point[axis] - lower[axis])) / (upper[axis] - lower[axis]) - 0.5));
    const i = Math.floor(place);
    const below = along(axis - 1, n * outer + i);
    return place === i ? below : below + (place - i) * (along(axis - 1, n * outer + i + 1) - below);
  };
  return along(cells.length - 1, 0);
}

/** Takes a point of a body at this position back to where the case puts it, which is where its table holds. */
export function toStart(about: number[], { displacement, angles }: Position): (point: number[]) => number[] {
  const { back } = rotationOf(angles);
  return (point) => {
    const arm = about.map((centre, axis) => point[axis] - displacement[axis] - centre);
    back(arm);
    return arm.map((part, axis) => about[axis] + part);
  };
}

/** The inverse of `toStart`. */
export function fromStart(about: number[], { displacement, angles }: Position): (point: number[]) => number[] {
  const { forth } = rotationOf(angles);
  return (point) => {
    const arm = about.map((centre, axis) => point[axis] - centre);
    forth(arm);
    return arm.map((part, axis) => about[axis] + part + displacement[axis]);
  };
}

/** Each component of a `Mover.motion` at these times, in the units of the case. */
export function motionAt(motion: Formulas, times: Float64Array): Float64Array[] {
  return evaluateRows(
    expressionsOf(motion),
    motion.definitions,
    { t: () => times },
    { rows: 1, columns: times.length },
  );
}

/**
 * The time, the `springs` of a `StaggeredState` and the result are all in the units of the model.
 * Without those, a body on springs is where it starts.
 */
export function positionAt(
  { movers, units }: Pick<Model, 'movers' | 'units'>,
  { body, about: { length: dimensions }, motion, spring }: Mover,
  time: number,
  springs?: ArrayLike<number>,
): Position {
  if (motion) {
    const values = motionAt(motion, Float64Array.of(time * timeUnit(units))).map(([value]) => value);
    return {
      displacement: values.slice(0, dimensions).map((length) => length / units.length),
      angles: values.slice(dimensions),
    };
  }
  const first = SPRING_VECTORS * dimensions * movers.filter((other) => other.spring && other.body < body).length;
  return {
    displacement: spring!.displacement.map((atStart, axis) => springs?.[first + axis] ?? atStart),
    angles: new Array<number>(angleCount(dimensions)).fill(0),
  };
}
