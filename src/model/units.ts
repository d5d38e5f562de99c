import type { Grid } from './grid';

/**
 * The units in which a solver works, each in those of the case. They bring every field near 1, so that f32 neither
 * overflows nor underflows. Each is a power of four, so that a change of units, and a square root, rounds nothing.
 */
export interface Units {
  length: number;
  speed: number;
  density: number;
  /** Of σ. It is chosen so that dπ/dσ is near 1 too. */
  sigma: number;
  tracer: number;
}

export const CASE_UNITS: Units = { length: 1, speed: 1, density: 1, sigma: 1, tracer: 1 };

export const timeUnit = ({ length, speed }: Units): number => length / speed;
export const momentumUnit = ({ density, speed }: Units): number => density * speed;
export const pressureUnit = ({ density, speed }: Units): number => density * speed * speed;

export function nearestUnit(size: number): number {
  return size > 0 ? 4 ** Math.round(Math.log2(size) / 2) : 1;
}

/** The same cells, with all lengths times `factor`. */
export function stretched({ cells, lower, upper }: Grid, factor: number): Grid {
  return { cells, lower: lower.map((value) => value * factor), upper: upper.map((value) => value * factor) };
}
