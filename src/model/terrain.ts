import type { Field } from '../common/field';
import { inertia, type Gas } from './gas';

/**
 * Over terrain the density at rest ρ̄ varies in space, as the depth of a lake or the density of an atmosphere does. Gravity
 * is whatever holds it there, and σ and π are measured from it: see src/model/enthalpy.ts.
 */
export interface Fluid {
  gas: Gas;
  /** ρ̄ in each cell. Undefined if it is ρ₀ everywhere, and empty if it has not been sampled yet. */
  rest?: Field;
}

/** Shallow water is the gas with γ = 2 and ε² = 2/g, whose density is the depth. Its heights are in the units of the case. */
export interface Water {
  gravity: number;
  /** The height of the surface where σ = 0. */
  level: number;
  /** Its height in each cell, on land too. Empty until it has been sampled, and in a solver. */
  bed: Float64Array;
  /** The height of the initial surface over that level, on each face of the open sides. */
  edges: number[];
  /**
   * For each axis, the height that water must pass between a cell and the one below it, where a levee, or a ridge
   * of a finer raster, is higher than both their beds. Elsewhere it is NaN.
   */
  crests?: Float64Array[];
  crs?: CoordinateSystem;
  /** 1 in the cells for which the bed has no data. */
  outside?: Uint8Array;
  /**
   * The height of the initial surface over the level, which on dry ground is that of the bed. A solver measures σ from there,
   * so that in f32 a film on a hill keeps its digits. Undefined if the level itself lies near the surface everywhere.
   */
  lift?: Float64Array;
  /** Whether it starts with dry ground or with a jump, and so will have fronts to capture. */
  hasFronts?: boolean;
}

/** The map projection of a terrain file, in whichever forms the file gave it. Results carry it on. */
export interface CoordinateSystem {
  epsg?: number;
  /** Well-known text, as in a .prj file. */
  wkt?: string;
  /** The GeoKeyDirectory, GeoDoubleParams and GeoAsciiParams tags of a GeoTIFF, as they stand. */
  geoKeys?: { directory: number[]; doubles?: number[]; ascii?: string };
}

export function machOfWater(gravity: number): number {
  return Math.sqrt(2 / gravity);
}

/** The density that relates q to u, in each cell. */
export function inertias({ gas, rest }: Fluid, sigma: Field): Float64Array {
  const densities = new Float64Array(sigma.length);
  for (let cell = 0; cell < sigma.length; cell++) densities[cell] = inertia(gas, sigma[cell], rest?.[cell]);
  return densities;
}
