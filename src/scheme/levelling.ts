/**
 * Advection over terrain. A flux that mixed the q of deep and shallow cells would fling the shallow water about. So each face
 * sees its stencil over level ground: the cells keep their σ and their velocity, and take one density at rest.
 * That is of second order. The fluxes of higher order do so only as the densities under them come to differ by these factors.
 */
export const LEVELLING = { LEVELS_FROM: 2, LEVELS_FULLY: 4 };

export function levellingShare(densityRatio: number): number {
  const { LEVELS_FROM, LEVELS_FULLY } = LEVELLING;
  return Math.min(1, Math.max(0, (densityRatio - LEVELS_FROM) / (LEVELS_FULLY - LEVELS_FROM)));
}

/**
 * From the densities at rest and the densities of the face's two cells. Under a level surface it is their harmonic mean, with
 * which a steady flux of mass passes a step unchanged.
 */
export function restOnFace([restBelow, restAbove]: number[], [below, above]: number[]): number {
  return (restBelow + restAbove - Math.max(0, (restAbove - restBelow) * (above - below)) / (below + above)) / 2;
}

/**
 * A slow stream keeps its surface level over the ground, and a fast one its depth. The flux should damp what is nearly
 * constant, so this share of the levelling moves the whole column instead, and leaves its density and its q.
 */
export function followingShare(mach: number): number {
  return Math.min(1, Math.max(0, mach ** 2 - 0.5));
}

/** The kink that a stream gets from a second difference of the density at rest. It is no shock. */
export function groundKink(curvature: number, mach: number): number {
  return 2 * Math.min(1, mach ** 2) * Math.abs(curvature);
}
