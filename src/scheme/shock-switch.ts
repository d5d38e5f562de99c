import { spacing } from '../model/grid';
import type { Problem } from './problem';
import { accelerationsAcrossWalls } from './wall-weights';

/** The constants of the shock switch, which shaders/collocated/shock-switch.wgsl gets from here. */
export const SHOCK_CONSTANTS = {
  /** The relative curvature of the density at which the switch is half on, where all else is flat. */
  SHOCK_THRESHOLD: 1e-4,
  /**
   * On a slope the threshold rises by this share of it. That keeps the switch off in smooth waves. Below 0.3 the
   * switch also feeds on its own effect, and turns rounding into noise.
   */
  SHOCK_SLOPE_SHARE: 0.35,
  /** Between these relative jumps it comes fully on whatever the curvature, which keeps the density positive. */
  STRONG_JUMP_FROM: 0.03,
  STRONG_JUMP_TO: 0.1,
  /** A flux of high order reads cells that the switch does not see. It gives way if their densities differ by half to all of this factor. */
  STEEPEST_FOR_HIGH_ORDER: 32,
};

/**
 * From 0 in smooth flow to 1 at a jump, from the changes of ε²σ `behind` and `ahead` of a cell, and the `total` of the densities
 * ρ₋ + 2ρ + ρ₊. `motion` is the difference of momentum across them, over
 * the speed of sound. In smooth flow the switch is of order ε⁴Δx⁴, so it takes nothing from the low Mach limit.
 * A second difference of the density up to `harmlessKink` does not count.
 */
export function shockSwitch(
  behind: number,
  ahead: number,
  total: number,
  motion: number,
  harmlessKink: number,
): number {
  const { SHOCK_THRESHOLD, SHOCK_SLOPE_SHARE, STRONG_JUMP_FROM, STRONG_JUMP_TO } = SHOCK_CONSTANTS;
  const curvature = Math.max(0, Math.abs(behind + ahead) - harmlessKink) / total;
  const slope = Math.abs(ahead - behind) / total;
  const threshold = SHOCK_THRESHOLD ** 2 + SHOCK_SLOPE_SHARE ** 2 * (slope ** 2 + (motion / total) ** 2);
  const kink = curvature ** 2 / (curvature ** 2 + threshold);
  const strength = Math.min(
    1,
    Math.max(0, (slope + curvature - STRONG_JUMP_FROM) / (STRONG_JUMP_TO - STRONG_JUMP_FROM)),
  );
  return kink + (1 - kink) * strength;
}

/** From 0 to 1 as the ratio of the densities within a wide stencil grows, to where thin gas would be swamped by its errors. */
export function contrastSwitch(ratio: number): number {
  return Math.min(1, Math.max(0, (2 * ratio) / SHOCK_CONSTANTS.STEEPEST_FOR_HIGH_ORDER - 1));
}

/**
 * The mirror of a wall folds a hydrostatic slope into a kink, which is no shock. For each axis this gives twice the
 * change of density across a cell that the force can hold, over ρ/(dp/dρ).
 */
export function hydrostaticKinks(problem: Problem): number[] {
  return accelerationsAcrossWalls(problem).map(
    (size, axis) => 2 * problem.gas.mach ** 2 * size * spacing(problem.grid)[axis],
  );
}
