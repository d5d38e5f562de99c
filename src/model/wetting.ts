import type { Gas } from './gas';

/** A pipe between two cells. Its discharge is counted as the depth that it gives to the finest cell in unit time. */
export interface Culvert {
  name: string;
  cells: [from: number, to: number];
  /** Its cross-section over that cell's area; the depth at which it runs full; and the distance between its ends. */
  area: number;
  height: number;
  length: number;
  /** Of discharge. */
  coefficient: number;
}

/** A line through which the discharge is recorded. What passes from its left to its right counts as positive. */
export interface Section {
  name: string;
  /** In cells, from the lower corner of the grid. */
  points: number[][];
}

/** Shallow water on the staggered grid, where any cell may fall dry or flood. docs/staggered.md has the method. */
export interface Wetting {
  /** Water that is no deeper than this does not move. */
  film: number;
  /** In a solver: those of `Water`, but a crest counts from the higher of its two beds, and is 0 where there is none. */
  lift?: Float64Array;
  crests?: Float64Array[];
  /** The cell of each component of the source `springs`. */
  springs: number[];
  culverts: Culvert[];
  sections: Section[];
}

/** The names of all whose discharge is recorded in every step. */
export function dischargeNames(wetting?: Wetting): string[] {
  return wetting ? [...wetting.sections, ...wetting.culverts].map(({ name }) => name) : [];
}

/** A depth of less than this share of the depth at rest is the rounding of f32. */
export const DEPTH_ROUNDING = 5e-7;

/** Where there are fronts, a force sees water of at least so many films, as a wind would speed up thinner water without bound. */
export const LEAST_FELT_FILMS = 1000;

/** Exactly 0 in a dry cell. */
export function depthOf(gas: Gas, sigma: number, rest = gas.referenceDensity): number {
  const depth = rest + gas.compressibility * sigma;
  return depth <= DEPTH_ROUNDING * Math.abs(rest) ? 0 : depth;
}

/** g = dψ/dh, in the units of the gas that the water is. */
export function gravityIn({ referenceStiffness, referenceDensity, compressibility }: Gas): number {
  return referenceStiffness / (referenceDensity * compressibility);
}

/** The depth at which a discharge for each unit of width is as fast as its waves. */
export function criticalDepth(gas: Gas, discharge: number): number {
  return Math.cbrt(discharge) ** 2 / Math.cbrt(gravityIn(gas));
}
