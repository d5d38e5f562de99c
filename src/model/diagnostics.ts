import { largestMagnitude } from '../common/field';
import { soundSpeed, stiffness, type Gas } from './gas';
import { resolvedWidths, type Model } from './model';
import type { Units } from './units';

/** The paper's E = ā²ε²‖σ‖²/ρ̄ + ρ̄‖u‖² and its two parts, with means over the volume and ρ̄ = ρ₀. */
export interface Energies {
  total: number;
  incompressible: number;
  acoustic: number;
}

/** The split is found by Fourier transforms, so a stretched grid has none. */
export const unsplit = (total: number): Energies => ({ total, incompressible: NaN, acoustic: NaN });

/** Files keep the paper's E. What people are shown has the usual ½. */
export const shownEnergy = (stored: number): number => stored / 2;

/** A few numbers that describe a state. */
export interface Diagnostics {
  /** The mean of ρ|u|²/2. */
  kineticEnergy: number;
  /** The mean of σ. Times ε², its change is the change of mass. */
  meanDensityDeviation: number;
  /** The root mean square of D·u; over terrain, of D·(ρu)/ρ. */
  divergence: number;
  /** max (|u_m| + c)/Δx_m, which bounds the step of an explicit scheme. */
  acousticRate: number;
  energies: Energies;
}

/** What turns a solver's numbers into those of the case: the gas of the case, and the solver's units and origin of σ. */
export interface CaseTerms {
  gas: Gas;
  units: Units;
  sigmaOffset: number;
}

/** From the mean squares of σ and of u. */
export function energy(gas: Gas, sigmaSquared: number, speedSquared: number): number {
  return (
    (stiffness(gas, 0) * gas.mach ** 2 * sigmaSquared) / gas.referenceDensity + gas.referenceDensity * speedSquared
  );
}

export function acousticRate(model: Model, crossingRate: number, sigmas: number[]): number {
  const deepest = model.rest && largestMagnitude(model.rest);
  const sound = Math.max(...sigmas.map((sigma) => soundSpeed(model.gas, sigma, deepest)));
  return crossingRate + sound / Math.min(...resolvedWidths(model));
}
