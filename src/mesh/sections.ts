import { pairs, range } from 'd3-array';
import type { Layout } from '../model/layout';
import type { Section } from '../model/wetting';

/** A face whose mass passes a section: to its right if `sign` is 1. */
export interface Crossing {
  axis: number;
  face: number;
  sign: number;
}

/** A line is moved by so much of a cell along x and y, so that it passes through no centre. */
const NUDGES = [1e-6, 1.4142e-8];

/** The faces between two centres that a section parts. They make an unbroken staircase, so no water passes it uncounted. */
export function crossingsOf({ cells, ghosts, strides }: Layout, { points }: Section): Crossing[] {
  return pairs(points.map((point) => point.map((place, axis) => place + NUDGES[axis]))).flatMap(([from, to]) =>
    [0, 1].flatMap((axis) => {
      const across = 1 - axis;
      const [first, end] = [Math.min, Math.max].map((pick) => Math.round(pick(from[across], to[across])));
      const sign = Math.sign(to[across] - from[across]) * (axis === 0 ? 1 : -1);
      return range(first, end).map((row) => {
        const share = (row + 0.5 - from[across]) / (to[across] - from[across]);
        const column = Math.round(from[axis] + share * (to[axis] - from[axis]));
        const own = ghosts[axis] ? column + 1 : column % cells[axis];
        return { axis, face: own * strides[axis] + (row + ghosts[across]) * strides[across], sign };
      });
    }),
  );
}
