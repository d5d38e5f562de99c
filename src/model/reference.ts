import { cross, norm, unit } from '../common/vector';

/** The undisturbed flow, as a body sees it. */
export interface Stream {
  speed: number;
  /** A unit vector. */
  direction: number[];
  density: number;
  /** The speed over that of sound, or in water over that of its waves. */
  mach: number;
}

/** What the loads on a body are measured by, in the units of the case. */
export interface Reference {
  /** The moment is taken about it. On a body that moves it goes along. */
  point: number[];
  length: number;
  /** In 2D it is for a unit of depth. */
  area: number;
  /** Without one there are no coefficients. */
  stream?: Stream;
}

/** The directions of the drag, of the lift, which is the stream's turned anticlockwise about z, and in 3D of the side force. */
export function windAxes(direction: number[]): number[][] {
  if (direction.length === 1) return [direction];
  const turned = [-direction[1], direction[0], 0].slice(0, direction.length);
  const lift = norm(turned) > 0 ? unit(turned) : [0, 1, 0];
  return direction.length === 2 ? [direction, lift] : [direction, lift, cross(direction, lift)];
}

/** ρU²/2 */
export function dynamicPressure({ density, speed }: Stream): number {
  return (density * speed ** 2) / 2;
}
