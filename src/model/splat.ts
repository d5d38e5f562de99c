/**
 * One touch of a round brush, which stirs the fluid or dyes it. At the distance r from its centre, in radii, it has the
 * weight g = exp(−r²). A push U adds the velocity g [U − 2(r²U − (r·U)r)/(d − 1)] in d dimensions. That is a pair or a ring of
 * vortices with no divergence, so it makes next to no sound.
 */
export interface Splat {
  centre: number[];
  radius: number;
  push: number[];
  /** The tracer that it takes the share g of the way to its upper bound, if any. */
  tracer?: number;
}

/** Beyond this r² a splat changes nothing. */
export const SPLAT_REACH = 16;

/** The most that one call of a solver takes. */
export const MOST_SPLATS = 64;
