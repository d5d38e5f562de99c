import type { Field } from '../common/field';
import { density, inertia, pressureDeviation, type Gas } from './gas';

/** What a solver stores: σ, and one field of q = ρu for each axis. */
export interface State<Values extends Field = Field> {
  sigma: Values;
  momentum: Values[];
  /** The concentrations of the tracers. */
  tracers?: Values[];
}

export function mapState<From extends Field, To extends Field>(
  { sigma, momentum, tracers }: State<From>,
  change: (field: From) => To,
): State<To> {
  return { sigma: change(sigma), momentum: momentum.map(change), tracers: tracers?.map(change) };
}

/** A solution at one time, as users get it. Each array has one value a cell, with x varying fastest. */
export interface Fields {
  time: number;
  density: Float64Array;
  /** σ = (ρ − ρ₀)/ε² */
  densityDeviation: Float64Array;
  /** π = (p − ρ₀^γ)/ε² */
  pressureDeviation: Float64Array;
  /** One array an axis. */
  velocity: Float64Array[];
  /** The concentration of each tracer, by name. */
  tracers: Record<string, Float64Array>;
}

/** The arrays of a result, beside its tracers. */
export const FLOW_FIELDS = ['density', 'densityDeviation', 'pressureDeviation', 'velocity'] as const;

/** The three ways to give the density, from σ. */
export function densityFields(
  gas: Gas,
  sigma: Float64Array,
): Pick<Fields, 'density' | 'densityDeviation' | 'pressureDeviation'> {
  const [densities, pressures] = [0, 1].map(() => new Float64Array(sigma.length));
  for (let cell = 0; cell < sigma.length; cell++) {
    densities[cell] = density(gas, sigma[cell]);
    pressures[cell] = pressureDeviation(gas, sigma[cell]);
  }
  return { density: densities, densityDeviation: sigma, pressureDeviation: pressures };
}

export function velocityOf(gas: Gas, sigma: Float64Array, momentum: Field[]): Float64Array[] {
  return momentum.map((component) => {
    const velocity = new Float64Array(sigma.length);
    for (let cell = 0; cell < sigma.length; cell++) velocity[cell] = component[cell] / inertia(gas, sigma[cell]);
    return velocity;
  });
}
