import { FLOW_NAMES, namesAny, VELOCITY_NAMES } from '../model/laws';
import type { Model } from '../model/model';
import type { Source } from '../model/sources';

/**
 * A force that depends on the flow bounds the step by its own rate, which each state's survey finds from differences:
 * it nudges each component of the velocity in turn. shaders/formulas/evaluate.wgsl gets these constants from here.
 */
export const LAW_RATES = {
  /** The nudge is this share of 1 + |u|, in a solver's units, and the speed that the force can give in a step. */
  NUDGE: 1 / 64,
  /**
   * With the CFL number 0.45 a step then lets a drag take a fifth of the speed, or a rotation turn the flow by a ninth of a radian.
   * `fast442` is of fourth order on such terms, and as accurate with its 1.6.
   */
  DAMPING_WEIGHT: 2,
  TURNING_WEIGHT: 4,
};

/** The source whose law must be surveyed, if any. What tracers can do is known from their ranges, before the run. */
export function surveyedSource({ sources }: Model): Source | undefined {
  const names = [...VELOCITY_NAMES, FLOW_NAMES.density, FLOW_NAMES.surface];
  return sources.find(({ kind, law }) => kind === 'force' && law && namesAny(law, names));
}

/**
 * The speed that a force can give in a step. `free` is what it gives over a cell, and `slope` is how it changes on the way there.
 * A drag of the square of the speed stops it short, at just this speed.
 */
export function speedGained(force: number, free: number, slope: number): number {
  return free * Math.sqrt(Math.abs(force) / Math.max(Math.abs(force), free * Math.abs(slope), 1e-30));
}
