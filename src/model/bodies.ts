import type { Formulas } from './formulas';
import type { Grid } from './grid';

/** The signed distance from a body's surface, negative inside it, at the centres of an even grid round the place where the case puts it. */
export interface DistanceTable {
  grid: Grid;
  values: Float32Array;
}

/** Along each axis: mass · acceleration = force − stiffness · displacement − damping · velocity. */
export interface Spring {
  mass: number;
  /** null holds the body along that axis. */
  stiffness: (number | null)[];
  damping: number[];
  /** At the start. */
  displacement: number[];
}

/** A rigid body that moves through the grid. It has either a `motion` or a `spring`, and no part in the `Solids`. */
export interface Mover {
  /** Its number among the bodies, from 0. */
  body: number;
  distances: DistanceTable;
  /** The point about which it turns, and which goes along with it. */
  about: number[];
  /** Of t alone, in the units of the case: the displacement along each axis, and then the angles of `Position`. */
  motion?: Formulas;
  spring?: Spring;
  /** The greatest speed of its surface along each axis that its `motion` has in the run, or that its springs alone would give it. */
  speeds: number[];
}

/** How far a body has moved. It is first turned by these degrees: about z in 2D, and about x, y and z in turn in 3D. */
export interface Position {
  displacement: number[];
  angles: number[];
}

/** The ways in which a body can turn. */
export function angleCount(dimensions: number): number {
  return (dimensions * (dimensions - 1)) / 2;
}

/** How many vectors a solver keeps for a body on springs: its displacement, its velocity, its load in the last step, and the impulse of that which it has yet to get. */
export const SPRING_VECTORS = 4;

/** Where the velocity of the body on springs of this number starts among them. */
export const springVelocityAt = (spring: number, dimensions: number): number =>
  (spring * SPRING_VECTORS + 1) * dimensions;
