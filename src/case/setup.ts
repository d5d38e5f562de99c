import { InputError } from '../errors';
import { formatNumber } from '../format';
import { LARGEST_VALUE } from '../scheme/failures';
import { density, densityDeviation, type Gas } from '../scheme/gas';
import { describeCell } from '../scheme/grid';
import type { Problem, State } from '../scheme/solver';
import type { Case } from './case';
import { resolveTableau } from './coefficients';
import { sampleFlow, type Samples } from './sample';

/**
 * Solvers measure σ from the mean density, whatever the case's ρ₀: the scheme is the same, and f32 then spends no
 * digits on a constant.
 */
export interface Frame {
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

/** The problem before its fields are sampled: enough to know its size. */
export function outline(definition: Case): Problem {
  const { grid, mach, gamma, referenceDensity = 1, scheme, time } = definition;
  return {
    grid,
    gas: { mach, gamma, referenceDensity },
    tableau: resolveTableau(scheme.tableau),
    reconstruction: scheme.reconstruction,
    pressureSolver: scheme.pressureSolver,
    stepRule: { cfl: scheme.cfl, step: time.step, maxStep: time.maxStep, acousticCfl: time.acousticCfl },
  };
}

/** σ from whichever of the three forms is given. */
export function sigmaOf(samples: Samples, gas: Gas): Float64Array | undefined {
  const scale = gas.mach ** 2;
  return (
    samples.densityDeviation?.[0] ??
    samples.pressureDeviation?.[0].map((pi) => densityDeviation(gas, pi)) ??
    samples.density?.[0].map((rho) => (rho === gas.referenceDensity ? 0 : (rho - gas.referenceDensity) / scale))
  );
}

function checkDensity({ grid }: Case, samples: Samples, gas: Gas, sigma: Float64Array): void {
  const densityAt = (cell: number): number => samples.density?.[0][cell] ?? density(gas, sigma[cell]);
  const empty = sigma.findIndex((_, cell) => !(densityAt(cell) > 0));
  if (empty >= 0) {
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

export function setUp(definition: Case): Setup {
  const problem = outline(definition);
  const samples = sampleFlow(definition, 'initial', 0);
  const referenceDensity = definition.referenceDensity ?? (samples.density ? mean(samples.density[0]) : 1);
  const gas = { ...problem.gas, referenceDensity };

  // resolveCase has seen to it that one form of each is there.
  const sigma = sigmaOf(samples, gas)!;
  checkDensity(definition, samples, gas, sigma);
  const momentum = samples.momentum ?? samples.velocity!;
  for (const component of samples.velocity ?? []) {
    for (let cell = 0; cell < sigma.length; cell++) component[cell] *= density(gas, sigma[cell]);
  }

  const sigmaOffset = mean(sigma);
  for (let cell = 0; cell < sigma.length; cell++) sigma[cell] -= sigmaOffset;
  checkRange(definition, 'density deviation', sigma);
  for (const component of momentum) checkRange(definition, 'momentum', component);
  return {
    problem: { ...problem, gas: { ...gas, referenceDensity: density(gas, sigmaOffset) } },
    initial: { sigma, momentum },
    frame: { gas, sigmaOffset },
  };
}
