import { InputError } from '../common/errors';
import { extent, largestMagnitude, meanOf } from '../common/field';
import { formatNumber } from '../common/format';
import { fillSolids, inFluid, type Solids } from '../model/domain';
import { carriesItself } from '../model/equations';
import { DENSITY_FORMS, densityFields, sigmaFrom, velocityOf, type Fields, type State } from '../model/fields';
import { density, inertia, type Gas } from '../model/gas';
import { describeCell } from '../model/grid';
import type { Model } from '../model/model';
import { heldSigmas } from '../model/openings';
import { LARGEST_VALUE } from '../scheme/failures';
import type { Problem } from '../scheme/problem';
import { statedProblem } from './conversion';
import { sampleKeys, type Samples } from './formulas';
import type { Case, Flow } from './schema';

/** σ from whichever of the three forms is given. */
function sigmaOf(samples: Samples<keyof Flow>, gas: Gas): Float64Array | undefined {
  const form = DENSITY_FORMS.find((each) => samples[each]);
  return form && sigmaFrom(gas, form, samples[form]![0]);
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

/** Returns the part of a velocity whose discrete divergence is 0, in fluid of this uniform σ. */
export type Projection = (problem: Problem, velocity: Float64Array[], sigma: Float64Array) => Float64Array[];

/** At ε = 0 an outflow sets the level of the pressure at once, so the initial data start from that level. */
function levelWithOutflows(problem: Problem, sigma: Float64Array): void {
  const held = heldSigmas(problem);
  if (!held || problem.gas.mach > 0) return;
  const { lowest, highest } = extent(sigma);
  if (held.highest >= lowest && held.lowest <= highest) return;
  const shift = (held.lowest + held.highest) / 2 - meanOf(sigma);
  for (let cell = 0; cell < sigma.length; cell++) sigma[cell] += shift;
}

/** Samples and checks the initial data of a case. Both results are in the terms of the case. */
export function initialState(
  definition: Case,
  project: Projection,
  solids?: Solids,
): { state: State<Float64Array>; problem: Problem } {
  const samples = sampleKeys(definition, 'initial.', definition.initial, 0, solids);
  // The mean changes no extreme of the density, so the solid cells need no care from here on.
  for (const [field] of solids ? DENSITY_FORMS.flatMap((form) => (samples[form] ? [samples[form]] : [])) : [])
    fillSolids({ solids }, field, meanOf(inFluid({ solids }, field)));
  const referenceDensity = definition.referenceDensity ?? (samples.density ? meanOf(samples.density[0]) : 1);
  const problem = statedProblem(definition, referenceDensity, solids);
  const { gas } = problem;

  // resolveCase has seen to it that one form of each is there.
  const sigma = sigmaOf(samples, gas)!;
  checkDensity(problem, samples, sigma);
  levelWithOutflows(problem, sigma);
  let momentum = samples.momentum ?? samples.velocity!;
  const scale = (factor: (rho: number) => number): void => {
    for (const component of momentum)
      for (let cell = 0; cell < sigma.length; cell++) component[cell] *= factor(inertia(gas, sigma[cell]));
  };
  if (definition.project) {
    if (samples.momentum) scale((rho) => 1 / rho);
    momentum = project(problem, momentum, sigma.fill(meanOf(sigma)));
  }
  if (samples.velocity || definition.project) scale((rho) => rho);

  const concentrations = Object.values(sampleKeys(definition, 'tracers.', definition.tracers ?? {}, 0, solids)).map(
    (components) => components![0],
  );
  return { state: { sigma, momentum, tracers: concentrations }, problem };
}

/** As much of the exact velocity and density deviation as the case gives. */
export function exactFlow(definition: Case, { gas, solids }: Model, time: number): Partial<Fields> | undefined {
  if (!definition.exact) return undefined;
  const samples = sampleKeys(definition, 'exact.', definition.exact, time, solids);
  const given = sigmaOf(samples, gas);
  const sigma = given && fillSolids({ solids }, given);
  const velocity = samples.momentum && sigma ? velocityOf(gas, sigma, samples.momentum) : samples.velocity;
  return { time, ...(sigma && { densityDeviation: sigma }), velocity };
}

/** The same, with the density in all three forms. */
export function exactFields(definition: Case, model: Model, time: number): Partial<Fields> | undefined {
  const flow = exactFlow(definition, model, time);
  return flow?.densityDeviation ? { ...flow, ...densityFields(model.gas, flow.densityDeviation) } : flow;
}
