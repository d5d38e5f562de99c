import { mean } from 'd3-array';
import { placeAt } from './grid';
import { placeAlong } from './layout';
import type { Model } from './model';
import { dischargeNames } from './wetting';

/** The vectors that are recorded of each body: the whole force, its part by friction, and the moment. In 2D that has the first entry alone. */
export const LOADS = ['force', 'friction', 'moment'] as const;

/** The point about which a solver takes the moment on a body. That of a body that moves goes along with it. */
export function pivotOf({ grid, solids, movers }: Model, body: number): number[] {
  const mover = movers.find((each) => each.body === body);
  if (mover) return mover.about;
  const { walls, layout } = solids!;
  const faces = walls.faces.filter((_, wall) => walls.bodies[wall] === body);
  return grid.cells.map((_, axis) =>
    placeAt(grid, axis, mean(faces, (face) => placeAlong(layout, face % layout.count, axis)) ?? 0),
  );
}

/**
 * A solver's record of a step has its end time; the `LOADS` on each body, as means over the step; the displacement of each
 * body on springs; q, σ and the tracers at each probe; and the discharge through each section. These are the lengths of those parts.
 */
export function recordParts(model: Model): Record<'loads' | 'springs' | 'probes' | 'discharges', number> {
  const { grid, bodies, movers, probes, tracers, wetting } = model;
  const dimensions = grid.cells.length;
  return {
    loads: bodies.length * LOADS.length * dimensions,
    springs: movers.filter(({ spring }) => spring).length * dimensions,
    probes: probes.length * (dimensions + 1 + tracers.length),
    discharges: dischargeNames(wetting).length,
  };
}

/** 0 if nothing is recorded. */
export function recordLength(model: Model): number {
  const values = Object.values(recordParts(model)).reduce((sum, length) => sum + length);
  return values === 0 ? 0 : 1 + values;
}
