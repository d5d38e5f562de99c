import { InputError } from '../common/errors';
import { hasLinearEnthalpy } from '../model/enthalpy';
import type { Model } from '../model/model';
import { isOfWater, type Source } from '../model/sources';

// The staggered scheme: the paper's splitting, with ψ in the cells and the velocity on their faces. docs/staggered.md derives it.

/** Of Δt · max Σ_m |u_m|/Δx_m. */
export const STAGGERED_CFL = 1.2;

/** The constants of src/cpu/staggered, which shaders/staggered gets from here. */
export const STAGGERED_CONSTANTS = {
  /**
   * A face has the velocity of its denser cell, and would empty the thinner one, as in the lee of a body. So where the density
   * climbs by more than this factor along the flow, the section shrinks in proportion.
   */
  STEEPEST_CLIMB: 4,
  /** The share of the owed mass that a step takes up, at an even rate. All at once, it would shake the pressure more than one cycle can calm. */
  REPAID: 0.25,
  /** In the rotational form, the vorticity upstream of a face has 1 plus this weight, and that downstream 1 less it. */
  VORTICITY_BIAS: 0.5,
  /** The local Mach numbers between which that form gives way to the usual one. */
  SLIP_ONSET: 0.7,
  SLIP_END: 1,
  /** Where the fluid is squeezed at the rate s, shocks have the bulk viscosity Δx · min(STEEP · Δx s, Δx s + SOUND · c). */
  BULK_STEEP: 12,
  BULK_SOUND: 0.4,
  /** Its Δt ν Σ 1/Δx² is kept below this, as a jump may form within a step. */
  BULK_LIMIT: 0.4,
  /** The weight of that rate in the step's. */
  BULK_RATE: 4,
  /** The constant of the eddy viscosity, and the weight of its ν Σ 1/Δx² in the step's rate. */
  WALE: 0.325,
  EDDY_RATE: 3.6,
  /** Upwinding keeps a tracer in its range while no cell gives more than it holds. This weighs that rate. */
  TRACER_RATE: 1.25,
  /**
   * A side that absorbs is drawn to its given pressure at this many times the rate at which sound crosses the domain.
   * More would reflect long waves, and less would let the pressure stray for longer.
   */
  RELAXATION: 0.1,
  /** So many faces are looked at, to tell a vortex that flows back in from a side that is an inlet as a whole. */
  SAMPLED_FACES: 32,
  /** Backflow is resisted in full if the fastest outflow on the side is at least this share of the fastest inflow. */
  LEAST_OUTFLOW: 0.25,
  /** An inflow counts as supersonic from this Mach number, so that one which is just sonic does, however it is rounded. */
  SONIC: 0.999,
  /** The density that leaves by an outflow is at most this many times that inside, and that on any side at least this share. */
  MOST_LEAVING: 1.25,
  LEAST_ON_SIDE: 0.25,
};

/** Those of bodies that move. Distances are in the finest cells. */
export const IMMERSION_CONSTANTS = {
  /** A face with less than this share open is closed. */
  LEAST_OPEN: 2 ** -7,
  /** Beyond this a body is not felt. */
  FAR: 5,
  /** A second difference of the distance beyond this is due to an edge or a ridge, not to a curved surface. */
  MOST_BEND: 0.3,
};

/** Those of water that may fall dry. */
export const WETTING_CONSTANTS = {
  /** Where the surface falls by the depth over so many cells, or fewer, water runs as a kinematic wave, and its depth is taken from upstream. */
  KINEMATIC_CELLS: 3,
  /** Under Manning's friction that wave is so much faster than the water. */
  KINEMATIC_SPEED: 5 / 3,
  /** At a depth of so many films the water loses its speed within a cell, and so cannot race. */
  SLOWED_FILMS: 100,
  /** A face whose box would give more than so many times its mass in a step takes a mean of the velocities that enter it. */
  MOST_TURNOVER: 1.5,
  /** Water falls into a pool if that is so many times deeper. Otherwise both are one sheet on a slope. */
  POOL_RATIO: 2,
  /** At a front a cell's faces may carry far more than it holds. Its speed is then at most this many times theirs. */
  MOST_CENTRE_SPEED: 1.1,
  /** A cell takes up at once what it is owed, if that is over this share of its water. */
  MOST_OWED: 1e-3,
  /** Only water that is deeper than so many films is shifted to keep the mass of a sealed region. */
  SHIFTED_FILMS: 100,
  /** So that a wave reaches a shore whole, the slope of the surface counts so many times over, up to steps for this share of the waves' speed. */
  WAVE_WEIGHT: 9,
  WAVE_SPEED: 0.4,
  /** The weight of the rate at which waves cross a cell, where a bore passes it. */
  BORE_RATE: 1.5,
};

/** The Newton steps that reset a sealed region to its mass. */
export function restoringSteps({ gas }: Model): number {
  return hasLinearEnthalpy(gas) ? 1 : 2;
}

/** The step between the faces that are sampled. The golden ratio spreads them over a side of any shape. */
export function samplingStep(faces: number): number {
  return Math.round(0.618 * faces) | 1;
}

export function hasStaggeredTerm(source: Source): boolean {
  return source.kind === 'viscosity' || source.kind === 'force' || isOfWater(source);
}

export function refuseOtherSources({ sources }: Model): void {
  const unknown = sources.find((source) => !hasStaggeredTerm(source));
  if (unknown) throw new InputError(`${unknown.kind} has no term on the staggered grid, and works only in a plain box`);
}
