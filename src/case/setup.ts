import { splitVector } from '../analysis/helmholtz';
import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import { density, densityDeviation, inertia, type Gas } from '../model/gas';
import { describeCell, type Grid } from '../model/grid';
import { LARGEST_VALUE } from '../scheme/failures';
import type { Problem, State } from '../scheme/solver';
import type { Case } from './case';
import { describeForce } from './force';
import { outline } from './problem';
import { sample, type Samples } from './sample';
import type { Flow } from './schema';

/**
 * Solvers measure σ from the mean density, whatever the case's ρ₀: the scheme is the same, and f32 then spends no
 * digits on a constant.
 */
export interface Frame {
  grid: Grid;
  tracers: string[];
  /** The gas of the case, in whose terms results are given. */
  gas: Gas;
  /** The case's σ less the solver's. */
  sigmaOffset: number;
}

export interface Setup {
  problem: Problem;
  initial: State<Float64Array>;
  frame: Frame;
}

/** Exact for a uniform field, whose deviation must not be rounding over ε². */
function mean(field: Float64Array): number {
  return field[0] + field.reduce((sum, value) => sum + (value - field[0]), 0) / field.length;
}

/** σ from whichever of the three forms is given. */
export function sigmaOf(samples: Samples<keyof Flow>, gas: Gas): Float64Array | undefined {
  const scale = gas.mach ** 2;
  return (
    samples.densityDeviation?.[0] ??
    samples.pressureDeviation?.[0].map((pi) => densityDeviation(gas, pi)) ??
    samples.density?.[0].map((rho) => (rho === gas.referenceDensity ? 0 : (rho - gas.referenceDensity) / scale))
  );
}

function checkDensity({ grid }: Case, samples: Samples<keyof Flow>, gas: Gas, sigma: Float64Array): void {
  const densityAt = (cell: number): number => samples.density?.[0][cell] ?? density(gas, sigma[cell]);
  const empty = sigma.findIndex((_, cell) => !(densityAt(cell) > 0));
  // The wave system is linear, and takes any amplitude.
  if (empty >= 0 && !gas.linear) {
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

/** The problem that a solver gets for a frame. */
export function centredProblem(definition: Case, { gas, sigmaOffset }: Pick<Frame, 'gas' | 'sigmaOffset'>): Problem {
  const force = definition.force && describeForce(definition, definition.force, definition.time.end);
  return { ...outline(definition), gas: { ...gas, referenceDensity: inertia(gas, sigmaOffset) }, force };
}

export function setUp(definition: Case): Setup {
  const { grid, tracers, gas: given } = outline(definition);
  const samples = sample(definition, 'initial.', definition.initial);
  const gas = {
    ...given,
    referenceDensity: definition.referenceDensity ?? (samples.density ? mean(samples.density[0]) : 1),
  };

  // resolveCase has seen to it that one form of each is there.
  const sigma = sigmaOf(samples, gas)!;
  checkDensity(definition, samples, gas, sigma);
  const sigmaOffset = mean(sigma);
  let momentum = samples.momentum ?? samples.velocity!;
  const scale = (factor: (rho: number) => number): void => {
    for (const component of momentum)
      for (let cell = 0; cell < sigma.length; cell++) component[cell] *= factor(inertia(gas, sigma[cell]));
  };
  if (definition.project) {
    if (samples.momentum) scale((rho) => 1 / rho);
    momentum = splitVector(grid, momentum).solenoidal;
    sigma.fill(sigmaOffset);
  }
  if (samples.velocity || definition.project) scale((rho) => rho);

  for (let cell = 0; cell < sigma.length; cell++) sigma[cell] -= sigmaOffset;
  const concentrations = Object.values(sample(definition, 'tracers.', definition.tracers ?? {})).map(
    (components) => components![0],
  );
  checkRange(definition, 'density deviation', sigma);
  for (const component of momentum) checkRange(definition, 'momentum', component);
  for (const concentration of concentrations) checkRange(definition, 'tracer', concentration);
  const frame = { grid, gas, sigmaOffset, tracers };
  return { problem: centredProblem(definition, frame), initial: { sigma, momentum, tracers: concentrations }, frame };
}
