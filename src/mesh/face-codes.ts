import { APERTURE_UNIT } from './cut-cells';

/** The code of a face has its aperture in the lowest 15 bits, six counts of two bits (see `reachOf`), and these marks. */
export const FACE_MARKS = {
  /** It lies near a smooth surface that the fluid slips along, and takes advection in the rotational form. */
  SLIPPING: 1 << 15,
  /** The momentum equation gives its velocity. It does not on a closed face, a wall or an inflow. */
  SOLVED: 1 << 28,
  /** Fluid can pass it. */
  PASSABLE: 1 << 29,
  /** The faces round it do not make up whole cells, as a body cuts or closes some. */
  IRREGULAR: 1 << 30,
  /** It may have a friction, or a narrower neighbour. Kernels need look for those only here. */
  DRAGGED: 1 << 31,
};

export const APERTURE_BITS = 0x7fff;

export const apertureOf = (code: number): number => (code & APERTURE_BITS) * APERTURE_UNIT;

/** How many faces in a row a stencil may read from this one along an axis, downwards or upwards: at most 3. */
export const reachOf = (code: number, along: number, upwards: number): number =>
  (code >> (16 + 4 * along + 2 * upwards)) & 3;
