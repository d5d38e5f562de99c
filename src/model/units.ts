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
  /** The value from which each tracer is measured, if that is not 0. A temperature in kelvin would lose its digits otherwise. */
  tracerOffsets?: number[];
}

export const CASE_UNITS: Units = { length: 1, speed: 1, density: 1, sigma: 1, tracer: 1 };

export const timeUnit = ({ length, speed }: Units): number => length / speed;
export const momentumUnit = ({ density, speed }: Units): number => density * speed;
export const pressureUnit = ({ density, speed }: Units): number => density * speed * speed;

export const tracerOffset = ({ tracerOffsets }: Units, tracer: number): number => tracerOffsets?.[tracer] ?? 0;

/** A solver's value for none of a tracer. */
export const cleanValue = (units: Units, tracer: number): number => -tracerOffset(units, tracer) / units.tracer;

/** Values of a tracer, from the terms of the case to those of a solver. */
export function inTracerUnits(units: Units, tracer: number, values: Float64Array): Float64Array {
  return values.map((value) => (value - tracerOffset(units, tracer)) / units.tracer);
}

export function nearestUnit(size: number): number {
  return size > 0 ? 4 ** Math.round(Math.log2(size) / 2) : 1;
}

/** The same cells, with all lengths times `factor`. */
export function rescaled({ cells, lower, upper, focus }: Grid, factor: number): Grid {
  const times = (places: number[]): number[] => places.map((place) => place * factor);
  return {
    ...{ cells, lower: times(lower), upper: times(upper) },
    ...(focus && {
      focus: { ...focus, lower: times(focus.lower), upper: times(focus.upper), spacing: focus.spacing * factor },
    }),
  };
}
