import { max, sum } from 'd3-array';
import type { Mover } from '../model/bodies';
import { cellVolume, coordinates, spacing, stride } from '../model/grid';
import { resolvedWidths, viscosityOf, type Model } from '../model/model';
import { sprungBodies } from '../model/motion';

/**
 * A body on springs takes its step before the fluid does, by the trapezoidal rule, with the force of the last two steps
 * extrapolated. Much of that force is the inertia of the fluid, which would make a light body unstable. So a guess at the added
 * mass stands on both sides of its equation: on the left with the new acceleration, and in the *load* with the old ones.
 */
export interface Coupling {
  /** Along each axis. It may be much too large, but not much too small. */
  addedMass: number[];
  /** At least the viscous drag for each unit of speed. As far as that would stop the body within a step, it adds to the body's inertia. */
  drag: number;
}

/** The trapezoidal rule then has the period to 0.2%. */
const STEPS_A_PERIOD = 40;

/** Times the viscosity and the size: ample for Stokes flow in a narrow channel. */
const DRAG_FACTOR = 100;

/** The area of its shadow along an axis. */
function frontalArea({ distances: { grid, values } }: Mover, axis: number): number {
  const lines = new Set<number>();
  values.forEach((distance, i) => distance < 0 && lines.add(i - coordinates(grid, i)[axis] * stride(grid, axis)));
  return (lines.size * cellVolume(grid)) / spacing(grid)[axis];
}

export function couplingOf(model: Model, mover: Mover): Coupling {
  const [{ lower, upper }, density] = [model.grid, model.gas.referenceDensity];
  const lengths = upper.map((to, axis) => to - lower[axis]);
  const [volume, { length: dimensions }] = [lengths.reduce((product, length) => product * length), lengths];
  const areas = lengths.map((length, axis) => Math.min(frontalArea(mover, axis), volume / length));
  const addedMass = areas.map((area, axis) => {
    // That of a plate or a disc, which grows in a channel up to the whole column of fluid.
    const alone = dimensions === 3 ? area ** 1.5 / 2 : (Math.PI * area ** 2) / 4;
    const passage = 1 - (area * lengths[axis]) / volume;
    return density * Math.min(passage > 1e-9 ? alone / passage : Infinity, area * lengths[axis]);
  });
  const size = [1 / Math.min(...resolvedWidths(model)), 1, Math.sqrt(max(areas)!)][dimensions - 1];
  return { addedMass, drag: DRAG_FACTOR * density * viscosityOf(model) * size };
}

/** The longest step that follows the springs. */
export function longestSprungStep(model: Model): number {
  const rates = sprungBodies(model).map(({ spring }) => Math.sqrt(sum(spring!.stiffness) / spring!.mass));
  return (2 * Math.PI) / (STEPS_A_PERIOD * Math.max(0, ...rates));
}
