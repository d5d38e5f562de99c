import { runsAlong, type Domain } from '../model/domain';
import type { OpenSide } from '../model/openings';
import type { Problem } from './problem';
import { abscissae } from './tableau';

/** The constants of the outflow's rules in src/cpu/openings.ts, which shaders/geometry/openings.wgsl gets from here. */
export const OUTFLOW_CONSTANTS = {
  /**
   * A side that absorbs is drawn to its given pressure at this many times the rate at which sound crosses the domain.
   * More would reflect long waves, and less would let the pressure stray for longer.
   */
  RELAXATION: 0.1,
  /** So many faces are looked at, to tell a vortex that flows back in from a side that is an inlet as a whole. */
  SAMPLED_FACES: 32,
  /** Backflow is resisted in full if the fastest outflow on the side is at least this share of the fastest inflow. */
  LEAST_OUTFLOW: 0.25,
};

/** The step between the faces that are sampled. The golden ratio spreads them over a side of any shape. */
export function samplingStep(faces: number): number {
  return Math.round(0.618 * faces) | 1;
}

/** For each face, how many cells inside it an absorbing side may look for the sound that is about to arrive. 0 if there is no room. */
export function lookingDistances(domain: Domain, { axis, upper, cells }: OpenSide): Float64Array {
  const distances = new Float64Array(cells.length);
  for (const { line, count, length, ends } of runsAlong(domain, axis))
    if (ends[upper] < 0) distances[line] = Math.max(0, Math.min(count - 3, Math.max(1, length / 4)));
  return distances;
}

/** When each stage meets the sides, as a share of Δt. The implicit half imposes them, unless the scheme has none. */
export function sideTimes({ tableau, explicitSound }: Problem): number[] {
  return abscissae((explicitSound ? tableau.explicit : tableau.implicit).a).map((share) => Number(share.toFixed(14)));
}

/** All shares of Δt for which the sides' values are needed, from the start of the step to its end. */
export function sideMoments(problem: Problem): number[] {
  return [0, ...new Set(sideTimes(problem).filter((share) => share !== 0 && share !== 1)), 1];
}
