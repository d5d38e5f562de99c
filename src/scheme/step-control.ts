import { inertia, stiffness } from '../model/gas';
import { spacing } from '../model/grid';
import { laplacianSpectrum } from './differences';
import type { LinearSolver, Problem } from './solver';
import { largestDiagonal } from './tableau';

/** The extremes of a state that decide its step. shaders/step/controller.wgsl makes the same decisions on the GPU. */
export interface Survey {
  /** max |u_m|/Δx_m */
  crossingRate: number;
  /** max |D_m σ|/(ρ Δx_m), with second-order differences. */
  push: number;
  /** max ρ u_m², the size of pressure that the flow itself could make. */
  momentumFlux: number;
  lowestSigma: number;
  highestSigma: number;
  /** A bound on the shock switch, from the density alone. */
  shockSwitch: number;
}

/** With a flow along the diagonal the scheme is stable only for ν ≤ 1/dimensions. */
export function stableCfl(dimensions: number): number {
  return 1 / dimensions;
}

/** The paper's 0.45 where that is stable, and the same share of the limit in 3D. */
export function defaultCfl(dimensions: number): number {
  return dimensions === 3 ? 0.3 : 0.45;
}

/** The bounds on ν/Δt that do not change with the state. */
export function steadyRates(
  problem: Problem,
): Record<'advectionRate' | 'wallRate' | 'viscousRate' | 'forceRate', number> {
  const { grid, advection = [], viscosity, wallVelocity, force, stepRule } = problem;
  const widths = spacing(grid);
  const fastest = (vector: number[]): number =>
    Math.max(0, ...vector.map((value, axis) => Math.abs(value) / widths[axis]));
  // The fourth-order flux damps the shortest wave a third more.
  const damping = (grid.highOrder ? 8 / 3 : 2) * viscosity;
  return {
    advectionRate: fastest(advection),
    wallRate: Math.max(...wallVelocity.flat().map(fastest)),
    viscousRate: widths.reduce((sum, width) => sum + damping / width ** 2, 0) / widths.length,
    forceRate: Math.sqrt(2 * stepRule.cfl * fastest(force?.strongest ?? [])),
  };
}

/** ε times the highest speed of sound. */
function scaledSoundSpeed({ gas }: Problem, survey: Survey): number {
  return Math.sqrt(Math.max(stiffness(gas, survey.lowestSigma), stiffness(gas, survey.highestSigma)));
}

/** Like `crossingRate`, for the speed that the differences of pressure could give to the fluid as sound. */
function acousticRate(problem: Problem, survey: Survey): number {
  const { gas, grid } = problem;
  const contrast = (gas.mach * (survey.highestSigma - survey.lowestSigma)) / inertia(gas, survey.lowestSigma);
  return (scaledSoundSpeed(problem, survey) * contrast) / Math.min(...spacing(grid));
}

/** A run has blown up when its crossing rate passes this. A force can speed up a flow without bound. */
export function runawayRate(problem: Problem, initial: Survey): number {
  const pace = initial.crossingRate + steadyRates(problem).wallRate + acousticRate(problem, initial);
  return problem.force || pace === 0 ? Infinity : RUNAWAY_GROWTH * pace;
}

export const RUNAWAY_GROWTH = 1000;

export function stepLimit(problem: Problem, survey: Survey): number {
  const { cfl, step, maxStep = Infinity, acousticCfl } = problem.stepRule;
  if (step !== undefined) return step;
  const { advectionRate, wallRate, viscousRate, forceRate } = steadyRates(problem);
  const { linear, mach } = problem.gas;
  const sound = scaledSoundSpeed(problem, survey);
  const soundRate = sound / (Math.max(mach, 1e-20) * Math.min(...spacing(problem.grid)));
  const flowRate = linear ? advectionRate : Math.max(survey.crossingRate, wallRate);

  // The paper's rule is for the largest eigenvalue of the explicit part, 2|u|. The wave system keeps the 2.
  const signalRate = problem.explicitSound ? flowRate + soundRate : 2 * flowRate + survey.shockSwitch * soundRate;
  // Fluid at rest is bounded by the speed it can gain: its acceleration times Δt, but no more than sound gives it.
  const pushedRate = linear ? 0 : Math.min(sound * Math.sqrt(2 * cfl * survey.push), 2 * acousticRate(problem, survey));
  const acoustic = acousticCfl === undefined ? Infinity : acousticCfl / (flowRate + soundRate);
  return Math.min(cfl / Math.max(signalRate + viscousRate, pushedRate, forceRate), acoustic, maxStep);
}

/**
 * The next Δt on the way to an output time. The last two steps share what remains, because after a sliver of a step
 * π would be the divergence left by rounding, over Δt.
 */
export function landingStep(remaining: number, limit: number): number {
  if (remaining <= limit * (1 + 1e-6)) return remaining;
  return Math.min(limit, remaining / 2);
}

/** The weight of the Laplacian against the diagonal up to which Jacobi was measured to be the faster. */
const MILDEST_FOR_FOURIER = 0.7;

/** `auto` takes Jacobi while Δt times the speed of sound is at most this. */
export function jacobiReach({ tableau, grid, gas }: Problem): number {
  // With a linear gas law one Fourier solve is exact.
  if (gas.gamma === 1 || gas.linear) return 0;
  return Math.sqrt(MILDEST_FOR_FOURIER / laplacianSpectrum(grid).middle) / Math.max(largestDiagonal(tableau), 1e-9);
}

export function chooseLinearSolver(problem: Problem, survey: Survey): LinearSolver {
  if (problem.pressureSolver !== 'auto') return problem.pressureSolver;
  return stepLimit(problem, survey) * scaledSoundSpeed(problem, survey) < problem.gas.mach * jacobiReach(problem)
    ? 'jacobi'
    : 'fft';
}
