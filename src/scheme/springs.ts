import { max, min } from 'd3-array';
import { memoisedWeakly } from '../common/memoised';
import type { Mover } from '../model/bodies';
import { cellVolume, coordinates, spacing, stride } from '../model/grid';
import { viscosityOf, type Model } from '../model/model';
import { sprungBodies } from '../model/motion';

/** The trapezoidal rule then has the period to 0.2%. */
const STEPS_A_PERIOD = 40;

/** Times the viscosity and the size: more than the drag of Stokes flow for each unit of speed, even in a narrow channel. */
const DRAG_FACTOR = 100;

/** The area of its shadow along an axis. */
function frontalArea({ distances: { grid, values } }: Mover, axis: number): number {
  const lines = new Set<number>();
  values.forEach((distance, i) => distance < 0 && lines.add(i - coordinates(grid, i)[axis] * stride(grid, axis)));
  return (lines.size * cellVolume(grid)) / spacing(grid)[axis];
}

/**
 * A body on springs takes its step before the fluid does, by the trapezoidal rule, with the force of the last step, and the
 * impulse that it missed in that. So it gets all that the fluid gives, though the steps vary. Much of that force is the inertia
 * of the fluid, which would make a light body unstable. So this guess at the added mass along each axis stands on both sides of
 * its equation: on the left with the new acceleration, and in the *load* with the old ones. It may be much too large, but not
 * much too small.
 */
export function addedMassOf(model: Model, mover: Mover): number[] {
  const { lower, upper } = model.grid;
  const density = model.gas.referenceDensity;
  const lengths = upper.map((to, axis) => to - lower[axis]);
  const volume = lengths.reduce((product, length) => product * length);
  const { length: dimensions } = lengths;
  const areas = lengths.map((length, axis) => Math.min(frontalArea(mover, axis), volume / length));
  return areas.map((area, axis) => {
    // That of a plate or a disc, which grows in a channel up to the whole column of fluid.
    const alone = dimensions === 3 ? area ** 1.5 / 2 : (Math.PI * area ** 2) / 4;
    const passage = 1 - (area * lengths[axis]) / volume;
    return density * Math.min(passage > 1e-9 ? alone / passage : Infinity, area * lengths[axis]);
  });
}

/** The longest step that follows the springs, and in which viscosity cannot stop a body on them. */
export const longestSprungStep = memoisedWeakly((model: Model): number => {
  const steps = sprungBodies(model).map((mover) => {
    const { mass, stiffness } = mover.spring!;
    const { length } = mover.about;
    const size = length < 3 ? 1 : Math.sqrt(max(stiffness, (_, axis) => frontalArea(mover, axis))!);
    const drag = DRAG_FACTOR * model.gas.referenceDensity * viscosityOf(model) * size;
    const inertia = mass + min(addedMassOf(model, mover).filter((_, axis) => stiffness[axis] !== null))!;
    return Math.min(
      (2 * Math.PI * Math.sqrt(mass / max(stiffness, (own) => own ?? 0)!)) / STEPS_A_PERIOD,
      inertia / drag,
    );
  });
  return Math.min(...steps);
});
