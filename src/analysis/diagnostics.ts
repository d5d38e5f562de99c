import type { Fields } from '../case/fields';
import { extent, largestMagnitude } from '../common/field';
import { divergence, dot } from '../cpu/operators';
import { stiffness, type Gas } from '../model/gas';
import { spacing, type Grid } from '../model/grid';
import type { Energies } from './helmholtz';
import { magnitude } from './quantities';

/** A few numbers that describe a state. shaders/view/diagnostics.wgsl computes the same on the GPU. */
export interface Diagnostics {
  /** The mean of ρ|u|²/2. */
  kineticEnergy: number;
  /** The mean of σ. Times ε², its change is the change of mass. */
  meanDensityDeviation: number;
  /** The root mean square of D·u. */
  divergence: number;
  /** max (|u_m| + c)/Δx_m, which bounds the step of an explicit scheme. */
  acousticRate: number;
  energies: Energies;
}

export function acousticRate(grid: Grid, gas: Gas, crossingRate: number, sigmas: number[]): number {
  const sound = Math.sqrt(Math.max(...sigmas.map((sigma) => stiffness(gas, sigma)))) / gas.mach;
  return crossingRate + sound / Math.min(...spacing(grid));
}

export function diagnose(grid: Grid, gas: Gas, fields: Fields): Omit<Diagnostics, 'energies'> {
  const { density, densityDeviation, velocity } = fields;
  const cells = density.length;
  const squares = magnitude(velocity).map((speed) => speed * speed);
  const spread = divergence(grid, velocity);
  const crossingRate = Math.max(...spacing(grid).map((width, axis) => largestMagnitude(velocity[axis]) / width));
  return {
    kineticEnergy: dot(gas.linear ? density.map(() => gas.referenceDensity) : density, squares) / (2 * cells),
    meanDensityDeviation: densityDeviation.reduce((sum, value) => sum + value) / cells,
    divergence: Math.sqrt(dot(spread, spread) / cells),
    acousticRate: acousticRate(grid, gas, crossingRate, Object.values(extent(densityDeviation))),
  };
}
