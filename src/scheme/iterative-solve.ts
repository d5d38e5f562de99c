import { soundSpeed } from '../model/gas';
import type { Problem } from './problem';

/**
 * The pressure solve of a domain with bodies or open sides, on both back ends. It starts from the σ of the stage before,
 * and takes conjugate gradients, preconditioned by the Fourier solve of the empty box, until the divergence that is left
 * is within `pressureTolerance`. The next stage removes that rest. Newton's method goes round it if the gas law needs that.
 */
export const ITERATIVE_SOLVE = {
  /** No solve need reduce its first residual by more than this, nor make it smaller than this in a solver's units. */
  LEAST_REDUCTION: 1e-6,
  LEAST_RESIDUAL: 1e-15,
  MOST_ITERATIONS: 10_000,
};

/** Without bodies the first iteration is all but exact, so a strict tolerance costs nothing. */
export function defaultPressureTolerance(hasBodies: boolean): number {
  return hasBodies ? 1e-4 : 1e-6;
}

/**
 * A residual is mass that is not accounted for. Where sound crosses less than a cell or two in a stage, σ can take it up,
 * and mass is then conserved exactly. In longer stages that would magnify it. This is the share that σ takes.
 */
export function residualShare({ gas }: Problem, tau: number, smallestWidth: number): number {
  return Math.min(1, Math.max(0, 2 - (soundSpeed(gas, 0) * Math.abs(tau)) / smallestWidth));
}
