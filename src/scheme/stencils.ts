import type { Domain } from '../model/domain';

/** How many cells each numerical flux reads on either side of its face. */
export const FLUX_REACH = { muscl: 2, fifthOrder: 3, skew: 4 };

/** The differences in space of one order of accuracy. Weights belong to pairs of cells, from the nearest outwards. */
export interface Stencil {
  /** The numerical flux of advection: Rusanov's on MUSCL states, the split flux of fifth order, or `SKEW_FLUX`. */
  flux: keyof typeof FLUX_REACH;
  /** The central difference of the implicit terms: D f = Σ_j w_j (f[i+1+j] − f[i−1−j]) / Δx. */
  derivative: number[];
  /** The value on the face above cell i whose difference is D f: Σ_j w_j (f[i+1+j] + f[i−j]). */
  faceValue: number[];
  /** The slope on that face, for diffusion: Σ_j w_j (f[i+1+j] − f[i−j]) / Δx. */
  faceSlope: number[];
  /** The largest eigenvalue of −D·D along an axis, times Δx². */
  peakSymbol: number;
}

/** The values of `scheme.order`. */
export const STENCILS = {
  second: { flux: 'muscl', derivative: [1 / 2], faceValue: [1 / 2], faceSlope: [1], peakSymbol: 1 },
  high: {
    flux: 'fifthOrder',
    derivative: [8 / 12, -1 / 12],
    faceValue: [7 / 12, -1 / 12],
    faceSlope: [15 / 12, -1 / 12],
    peakSymbol: 1.8831,
  },
} satisfies Record<string, Stencil>;

/**
 * The flux of the fast preset, of seventh order. Its central part is in skew-symmetric form, ½(D(qu) + u Dq + q Du),
 * which makes no kinetic energy by aliasing. So it needs only the dissipation of an upwind flux with α = |u|: through
 * the face above cell i, −α Σ_j d_j (W[i+1+j] − W[i−j]).
 */
export const SKEW_FLUX = {
  derivative: [4 / 5, -1 / 5, 4 / 105, -1 / 280],
  dissipation: [35, -21, 7, -1].map((d) => d / 280),
};

/** That flux, with a sixth-order D and fourth-order diffusion. */
export const FAST_STENCIL: Stencil = {
  flux: 'skew',
  derivative: [3 / 4, -3 / 20, 1 / 60],
  faceValue: [37 / 60, -8 / 60, 1 / 60],
  faceSlope: STENCILS.high.faceSlope,
  peakSymbol: 2.5154,
};

/**
 * A D of higher order has negative weights. Beside a very strong jump they take more mass from the thin gas than it has,
 * in a step of any useful length. This keeps the flux of a stencil, with the second-order D, which has none.
 */
export function withPositiveWeights({ flux }: Stencil): Stencil {
  return { ...STENCILS.second, flux };
}

/** No stencil reads further beyond a side than this many cells. The widest is D·D of the fast preset. */
export const GHOSTS = 6;

/** A grid with all that a difference between its centres needs. */
export interface Collocation extends Domain {
  stencil: Stencil;
}

/** The viscosity ν damps the shortest wave at twice this rate, times ν/Δx². */
export function diffusionFactor({ faceSlope }: Stencil): number {
  return faceSlope.reduce((sum, weight) => sum + 2 * Math.abs(weight), 0);
}

/** D·D f = Σ_j w_j (f[i+1+j] − 2 f[i] + f[i−1−j]) / Δx²: the weights of D, convolved with themselves. */
export function laplacianWeights({ derivative }: Stencil): number[] {
  const signed = [...derivative.map((weight) => -weight).reverse(), 0, ...derivative];
  return signed
    .slice(1)
    .map((_, j) => signed.reduce((sum, weight, k) => sum + weight * (signed[signed.length + j - k] ?? 0), 0));
}

/** How often a tracer that has left its bounds hands the excess to its neighbours. It must be even. */
export const CLIPPING_SWEEPS = 4;
