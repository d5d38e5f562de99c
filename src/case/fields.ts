import { density, pressureDeviation } from '../model/gas';
import type { State } from '../scheme/solver';
import type { Case } from './case';
import { sample } from './sample';
import { sigmaOf, type Frame } from './setup';

/** A solution at one time. Each array has one value a cell, with x varying fastest. */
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

function thermodynamics(
  { gas }: Frame,
  sigma: Float64Array,
): Pick<Fields, 'density' | 'densityDeviation' | 'pressureDeviation'> {
  return {
    density: sigma.map((value) => density(gas, value)),
    densityDeviation: sigma,
    pressureDeviation: sigma.map((value) => pressureDeviation(gas, value)),
  };
}

function velocityOf({ gas }: Frame, momentum: State['momentum'], rho: Float64Array): Float64Array[] {
  return momentum.map((component) =>
    rho.map((value, cell) => component[cell] / (gas.linear ? gas.referenceDensity : value)),
  );
}

export function fieldsOf(frame: Frame, state: State, time: number): Fields {
  const sigma = new Float64Array(state.sigma);
  for (let cell = 0; cell < sigma.length; cell++) sigma[cell] += frame.sigmaOffset;
  const scalars = thermodynamics(frame, sigma);
  const tracers = Object.fromEntries(frame.tracers.map((name, i) => [name, new Float64Array(state.tracers![i])]));
  return { time, ...scalars, velocity: velocityOf(frame, state.momentum, scalars.density), tracers };
}

/** As much of the exact solution as the case gives. */
export function exactFields(definition: Case, frame: Frame, time: number): Partial<Fields> | undefined {
  if (!definition.exact) return undefined;
  const samples = sample(definition, 'exact.', definition.exact, time);
  const sigma = sigmaOf(samples, frame.gas);
  const scalars = sigma && thermodynamics(frame, sigma);
  const velocity =
    samples.momentum && scalars ? velocityOf(frame, samples.momentum, scalars.density) : samples.velocity;
  return { time, ...scalars, velocity };
}
