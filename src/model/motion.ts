import { range } from 'd3-array';
import type { Mover, Position } from './bodies';
import type { Model } from './model';
import { motionAt } from './positions';
import { rotationOf } from './turns';
import { timeUnit } from './units';

/**
 * A body's pose is all that a solver needs of its motion at one time. It has the displacement, and then the vector into which
 * each axis has turned; and then the rates at which all of those change.
 */
export function poseLength(dimensions: number): number {
  return 2 * dimensions * (1 + dimensions);
}

/** Rates are differences over twice this time, in a solver's units. */
const MOMENT = 2 ** -20;

function frameOf({ displacement, angles }: Position): number[] {
  const { forth } = rotationOf(angles);
  const turned = displacement.flatMap((_, axis) => {
    const vector = displacement.map((_, along) => Number(along === axis));
    forth(vector);
    return vector;
  });
  return [...displacement, ...turned];
}

/** Of a body that does not turn. */
export function shiftedPose(displacement: number[], velocity: number[]): number[] {
  const frame = frameOf({ displacement, angles: [] });
  return [...frame, ...frame.map((_, i) => velocity[i] ?? 0)];
}

/** Each entry of the pose of a body with a `motion`, at these times. All is in the units of the model. */
export function posesAt({ units }: Model, { motion, about: { length } }: Mover, times: Float64Array): Float64Array[] {
  const moments = [-MOMENT, 0, MOMENT].map((shift) => times.map((time) => Math.max(0, time + shift)));
  const [before, now, after] = moments.map((own) => {
    const values = motionAt(
      motion!,
      own.map((time) => time * timeUnit(units)),
    );
    return Array.from(own, (_, i) => {
      const all = values.map((component) => component[i]);
      return frameOf({
        displacement: all.slice(0, length).map((shift) => shift / units.length),
        angles: all.slice(length),
      });
    });
  });
  const entries = range(poseLength(length) / 2);
  return [
    ...entries.map((k) => times.map((_, i) => now[i][k])),
    ...entries.map((k) => times.map((_, i) => (after[i][k] - before[i][k]) / (moments[2][i] - moments[0][i]))),
  ];
}

/** The bodies on springs, in the order of `StaggeredState.springs`. */
export function sprungBodies({ movers }: Pick<Model, 'movers'>): Mover[] {
  return movers.filter(({ spring }) => spring);
}
