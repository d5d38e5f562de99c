import { InputError } from '../common/errors';
import { extent, largestMagnitude, meanOf } from '../common/field';
import { formatNumber } from '../common/format';
import { carriesItself } from '../model/equations';
import { densityFields, velocityOf, type Fields, type State } from '../model/fields';
import { density, densityDeviation, inertia, type Gas } from '../model/gas';
import { describeCell } from '../model/grid';
import type { Model } from '../model/model';
import { LARGEST_VALUE } from '../scheme/failures';
import type { Problem } from '../scheme/problem';
import type { Mesh } from '../scheme/stencils';
import { statedProblem } from './conversion';
import { sampleKeys, type Samples } from './formulas';
import type { Case, Flow } from './schema';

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
  const thinnest = samples.density && extent(samples.density[0]).lowest;
  if (thinnest && carriesItself(equations) && thinnest < 1e-9 * gas.referenceDensity) {
    throw new InputError(
      `The initial density falls to ${formatNumber(thinnest)}, which is lost to rounding beside the reference density, ` +
        `${formatNumber(gas.referenceDensity)}. Set referenceDensity near the lowest density`,
    );
  }
}

/** The units of a solver suit the flow as a whole, but a part of it may be out of all proportion to the rest. */
export function checkRange({ grid }: Model, { sigma, momentum, tracers = [] }: State<Float64Array>): void {
  for (const [name, fields] of Object.entries({ 'density deviation': [sigma], momentum, tracer: tracers })) {
    const field = fields.find((values) => !(largestMagnitude(values) < LARGEST_VALUE));
    if (!field) continue;
    const cell = field.findIndex((value) => !(Math.abs(value) < LARGEST_VALUE));
    throw new InputError(
      `The initial ${name} in ${describeCell(grid, cell)} is over ${formatNumber(LARGEST_VALUE)} times the other scales of the case`,
    );
  }
}

/** Returns the part of a velocity whose discrete divergence is 0. */
export type Projection = (mesh: Mesh, velocity: Float64Array[]) => Float64Array[];

/** Samples and checks the initial data of a case. Both results are in the terms of the case. */
export function initialState(definition: Case, project: Projection): { state: State<Float64Array>; problem: Problem } {
  const samples = sampleKeys(definition, 'initial.', definition.initial);
  const referenceDensity = definition.referenceDensity ?? (samples.density ? meanOf(samples.density[0]) : 1);
  const problem = statedProblem(definition, referenceDensity);
  const { gas } = problem;

  // resolveCase has seen to it that one form of each is there.
  const sigma = sigmaOf(samples, gas)!;
  checkDensity(problem, samples, sigma);
  let momentum = samples.momentum ?? samples.velocity!;
  const scale = (factor: (rho: number) => number): void => {
    for (const component of momentum)
      for (let cell = 0; cell < sigma.length; cell++) component[cell] *= factor(inertia(gas, sigma[cell]));
  };
  if (definition.project) {
    if (samples.momentum) scale((rho) => 1 / rho);
    momentum = project(problem, momentum);
    sigma.fill(meanOf(sigma));
  }
  if (samples.velocity || definition.project) scale((rho) => rho);

  const concentrations = Object.values(sampleKeys(definition, 'tracers.', definition.tracers ?? {})).map(
    (components) => components![0],
  );
  return { state: { sigma, momentum, tracers: concentrations }, problem };
}

/** As much of the exact velocity and density deviation as the case gives. */
export function exactFlow(definition: Case, gas: Gas, time: number): Partial<Fields> | undefined {
  if (!definition.exact) return undefined;
  const samples = sampleKeys(definition, 'exact.', definition.exact, time);
  const sigma = sigmaOf(samples, gas);
  const velocity = samples.momentum && sigma ? velocityOf(gas, sigma, samples.momentum) : samples.velocity;
  return { time, ...(sigma && { densityDeviation: sigma }), velocity };
}

/** The same, with the density in all three forms. */
export function exactFields(definition: Case, gas: Gas, time: number): Partial<Fields> | undefined {
  const flow = exactFlow(definition, gas, time);
  return flow?.densityDeviation ? { ...flow, ...densityFields(gas, flow.densityDeviation) } : flow;
}
