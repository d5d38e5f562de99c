import type { Solids } from '../model/domain';
import { placeAt } from '../model/grid';
import { indicesOf, placeAlong } from '../model/layout';
import { viscosityOf, type Model } from '../model/model';
import { pivotOf } from '../model/records';
import { apertureOf, FACE_MARKS, reachOf } from './face-codes';
import { metricOf } from './metric';
import { cellsNearCuts } from './slip-walls';

/** A face that adds to the force on a body. See `Walls` for the rest. */
export interface BodyFace {
  axis: number;
  face: number;
  body: number;
  resting: number;
  /** From the body's pivot to the face. */
  lever: number[];
  /**
   * Friction acts on the face, but the shear on the wall. Times the face's momentum, this is what the second adds to the
   * first times its lever.
   */
  couple: number[];
}

/** Marks those that slip in the `codes`. Land is no body. */
export function bodyFacesOf(model: Model, solids: Solids, codes: Int32Array[]): BodyFace[] {
  const { layout, walls } = solids;
  const { cellOf, below, above } = indicesOf(solids.layout);
  const found = new Map<number, Pick<BodyFace, 'body' | 'resting'>>();
  for (const [index, body] of viscosityOf(model) === 0 ? cellsNearCuts(solids) : []) {
    codes.forEach((own, axis) => {
      for (const face of [index, above[axis][index]]) {
        if (!solids.fraction[cellOf[index]] || cellOf[face] < 0 || cellOf[below[axis][face]] < 0) continue;
        own[face] |= FACE_MARKS.SLIPPING | FACE_MARKS.IRREGULAR;
        found.set(axis * layout.count + face, { body, resting: 0 });
      }
    });
  }
  walls.faces.forEach((number, wall) => found.set(number, { body: walls.bodies[wall], resting: walls.resting[wall] }));
  const pivots = model.bodies.map((_, body) => pivotOf(model, body));
  return [...found]
    .filter(([, { body }]) => body < model.bodies.length)
    .map(([number, own]) => {
      const axis = Math.floor(number / layout.count);
      const face = number % layout.count;
      const lever = pivots[own.body].map(
        (pivot, along) =>
          placeAt(model.grid, along, placeAlong(layout, face, along) + (along === axis ? 0 : 0.5)) - pivot,
      );
      const couple = lever.map((_, along) => {
        const [down, up] = [below, above].map((next, upwards) =>
          reachOf(codes[axis][face], along, upwards) > 0
            ? Math.min(apertureOf(codes[axis][face]), apertureOf(codes[axis][next[along][face]]))
            : 0,
        );
        return (viscosityOf(model) * (down - up)) / metricOf(model).width(along, face);
      });
      return { axis, face, lever, couple, ...own };
    });
}
