import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import { carriesItself } from '../model/equations';
import { densityFields, velocityOf, type Fields, type State } from '../model/fields';
import { density, densityDeviation, inertia, type Gas } from '../model/gas';
import { describeCell } from '../model/grid';
import type { Model } from '../model/model';
import { LARGEST_VALUE } from '../scheme/failures';
import type { Mesh } from '../scheme/stencils';
import type { Centring } from './centring';
import { sampleKeys, type Samples } from './formulas';
import { outline } from './problem';
import type { Case, Flow } from './schema';

/** Exact for a uniform field, whose deviation must not be rounding over ε². */
function mean(field: Float64Array): number {
  return field[0] + field.reduce((sum, value) => sum + (value - field[0]), 0) / field.length;
}

/** σ from whichever of the three forms is given. */
function sigmaOf(samples: Samples<keyof Flow>, gas: Gas): Float64Array | undefined {
  const scale = gas.mach ** 2;
  return (
    samples.densityDeviation?.[0] ??
    samples.pressureDeviation?.[0].map((pi) => densityDeviation(gas, pi)) ??
    samples.density?.[0].map((rho) => (rho === gas.referenceDensity ? 0 : (rho - gas.referenceDensity) / scale))
  );
}

function checkDensity({ grid, gas, equations }: Model, samples: Samples<keyof Flow>, sigma: Float64Array): void {
  const densityAt = (cell: number): number => samples.density?.[0][cell] ?? density(gas, sigma[cell]);
  const empty = sigma.findIndex((_, cell) => !(densityAt(cell) > 0));
  // The wave system is linear, and takes any amplitude.
  if (empty >= 0 && carriesItself(equations)) {
    const found = samples.pressureDeviation
      ? `pressure is ${formatNumber(gas.referenceDensity ** gas.gamma + gas.mach ** 2 * samples.pressureDeviation[0][empty])}`
      : `density is ${formatNumber(densityAt(empty))}`;
    throw new InputError(`The density must be positive, but the initial ${found} in ${describeCell(grid, empty)}`);
  }
  const uneven = sigma.findIndex((value) => !Number.isFinite(value));
  if (uneven >= 0) {
    throw new InputError(
      `At mach = 0 the density is ${formatNumber(gas.referenceDensity)} everywhere, but initial.density is ` +
        `${formatNumber(densityAt(uneven))} in ${describeCell(grid, uneven)}. Give densityDeviation or pressureDeviation instead`,
    );
  }
}

function checkRange({ grid }: Case, name: string, field: Float64Array): void {
  const cell = field.findIndex((value) => Math.abs(value) >= LARGEST_VALUE);
  if (cell >= 0) {
    throw new InputError(
      `The initial ${name} is ${formatNumber(field[cell])} in ${describeCell(grid, cell)}; it must stay below ${formatNumber(LARGEST_VALUE)}`,
    );
  }
}

/** Returns the part of a velocity whose discrete divergence is 0. */
export type Projection = (mesh: Mesh, velocity: Float64Array[]) => Float64Array[];

/** Samples and checks the initial data of a case, and centres them. */
export function initialState(
  definition: Case,
  project: Projection,
): { state: State<Float64Array>; centring: Centring } {
  const samples = sampleKeys(definition, 'initial.', definition.initial);
  const referenceDensity = definition.referenceDensity ?? (samples.density ? mean(samples.density[0]) : 1);
  const problem = outline({ ...definition, referenceDensity });
  const { gas } = problem;

  // resolveCase has seen to it that one form of each is there.
  const sigma = sigmaOf(samples, gas)!;
  checkDensity(problem, samples, sigma);
  const sigmaOffset = mean(sigma);
  let momentum = samples.momentum ?? samples.velocity!;
  const scale = (factor: (rho: number) => number): void => {
    for (const component of momentum)
      for (let cell = 0; cell < sigma.length; cell++) component[cell] *= factor(inertia(gas, sigma[cell]));
  };
  if (definition.project) {
    if (samples.momentum) scale((rho) => 1 / rho);
    momentum = project(problem, momentum);
    sigma.fill(sigmaOffset);
  }
  if (samples.velocity || definition.project) scale((rho) => rho);

  for (let cell = 0; cell < sigma.length; cell++) sigma[cell] -= sigmaOffset;
  const concentrations = Object.values(sampleKeys(definition, 'tracers.', definition.tracers ?? {})).map(
    (components) => components![0],
  );
  checkRange(definition, 'density deviation', sigma);
  for (const component of momentum) checkRange(definition, 'momentum', component);
  for (const concentration of concentrations) checkRange(definition, 'tracer', concentration);
  return { state: { sigma, momentum, tracers: concentrations }, centring: { referenceDensity, sigmaOffset } };
}

/** As much of the exact solution as the case gives. */
export function exactFields(definition: Case, gas: Gas, time: number): Partial<Fields> | undefined {
  if (!definition.exact) return undefined;
  const samples = sampleKeys(definition, 'exact.', definition.exact, time);
  const sigma = sigmaOf(samples, gas);
  const velocity = samples.momentum && sigma ? velocityOf(gas, sigma, samples.momentum) : samples.velocity;
  return { time, ...(sigma && densityFields(gas, sigma)), velocity };
}
