import type { Field } from '../common/field';
import { density, densityDeviation, inertia, pressureDeviation, type Gas } from './gas';

/** What a solver stores: σ, and one field of q = ρu for each axis. */
export interface State<Values extends Field = Field> {
  sigma: Values;
  momentum: Values[];
  /** The concentrations of the tracers. */
  tracers?: Values[];
}

/** A state with what else a solver carries from step to step. */
export interface WholeState<Values extends Field = Field> extends State<Values> {
  /** Two numbers for each face of the open sides: see `firstSideMemory`. */
  sideMemory?: Values;
  /** The integrals over time that make the averages: see src/model/averages.ts. */
  integrals?: Values[];
}

export function mapState<From extends Field, To extends Field>(
  { sigma, momentum, tracers, sideMemory, integrals }: WholeState<From>,
  change: (field: From) => To,
): WholeState<To> {
  return {
    sigma: change(sigma),
    momentum: momentum.map(change),
    tracers: tracers?.map(change),
    sideMemory: sideMemory && change(sideMemory),
    integrals: integrals?.map(change),
  };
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
  /** 1 in the cells of a body and 0 elsewhere, if the case has bodies. In them the velocity and the deviations are 0. */
  solid?: Float64Array;
  /** The averages over time, once the run has passed `average.from`. */
  mean?: Omit<Fields, 'mean'>;
}

/** The arrays of a result, beside its tracers. */
export const FLOW_FIELDS = ['density', 'densityDeviation', 'pressureDeviation', 'velocity'] as const;

export const DENSITY_FORMS = ['density', 'densityDeviation', 'pressureDeviation'] as const;
export type DensityForm = (typeof DENSITY_FORMS)[number];

/** σ from values in one of those forms. */
export function sigmaFrom(gas: Gas, form: DensityForm, values: Float64Array): Float64Array {
  const { referenceDensity, mach } = gas;
  if (form === 'density')
    return values.map((rho) => (rho === referenceDensity ? 0 : (rho - referenceDensity) / mach ** 2));
  return form === 'densityDeviation' ? values : values.map((pi) => densityDeviation(gas, pi));
}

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
