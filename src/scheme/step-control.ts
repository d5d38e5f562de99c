import { density, stiffness } from './gas';
import { laplacianSpectrum, spacing } from './grid';
import type { LinearSolver, Problem } from './solver';
import { largestDiagonal } from './tableau';

/** The extremes of a state that decide its step. shaders/step/controller.wgsl makes the same decisions on the GPU. */
export interface Survey {
  /** max |u_m|/Δx_m */
  crossingRate: number;
  /** max |D_m σ|/(ρ Δx_m) */
  push: number;
  /** max ρ u_m², the size of pressure that the flow itself could make. */
  momentumFlux: number;
  lowestSigma: number;
  highestSigma: number;
}

/** With a flow along the diagonal the scheme is stable only for ν ≤ 1/dimensions. */
export function stableCfl(dimensions: number): number {
  return 1 / dimensions;
}

/** The paper's 0.45 where that is stable, and the same share of the limit in 3D. */
export function defaultCfl(dimensions: number): number {
  return dimensions === 3 ? 0.3 : 0.45;
}

/** ε times the highest speed of sound. */
function scaledSoundSpeed({ gas }: Problem, survey: Survey): number {
  return Math.sqrt(Math.max(stiffness(gas, survey.lowestSigma), stiffness(gas, survey.highestSigma)));
}

/** Like `crossingRate`, for the speed that the differences of pressure could give to the fluid as sound. */
function acousticRate(problem: Problem, survey: Survey): number {
  const { gas, grid } = problem;
  const contrast = (gas.mach * (survey.highestSigma - survey.lowestSigma)) / density(gas, survey.lowestSigma);
  return (scaledSoundSpeed(problem, survey) * contrast) / Math.min(...spacing(grid));
}

/** How fast the fluid crosses cells, or could soon. A run that far outgrows its first pace has blown up. */
export function pace(problem: Problem, survey: Survey): number {
  return survey.crossingRate + acousticRate(problem, survey);
}

export const RUNAWAY_GROWTH = 1000;

export function stepLimit(problem: Problem, survey: Survey): number {
  const { cfl, step, maxStep = Infinity, acousticCfl } = problem.stepRule;
  if (step !== undefined) return step;
  const sound = scaledSoundSpeed(problem, survey);
  const advective = cfl / (2 * survey.crossingRate);
  // Fluid at rest is bounded by the speed it can gain: its acceleration times Δt, but no more than sound gives it.
  const accelerated = Math.max(
    Math.sqrt(cfl / (2 * sound ** 2 * survey.push)),
    cfl / (2 * acousticRate(problem, survey)),
  );
  const soundRate = sound / (problem.gas.mach * Math.min(...spacing(problem.grid)));
  const acoustic = acousticCfl === undefined ? Infinity : acousticCfl / (survey.crossingRate + soundRate);
  return Math.min(advective, accelerated, acoustic, maxStep);
}

/**
 * The next Δt on the way to an output time. The last two steps share what remains, because after a sliver of a step
 * π would be the divergence left by rounding, over Δt.
 */
export function landingStep(remaining: number, limit: number): number {
  if (remaining <= limit * (1 + 1e-6)) return remaining;
  return Math.min(limit, remaining / 2);
}

/** `auto` takes Jacobi while sound crosses so few cells in a stage that each sweep at least halves the error. */
export function chooseLinearSolver(problem: Problem, survey: Survey): LinearSolver {
  if (problem.pressureSolver !== 'auto') return problem.pressureSolver;
  const reach = stepLimit(problem, survey) * scaledSoundSpeed(problem, survey) * jacobiStiffness(problem);
  return reach <= problem.gas.mach ? 'jacobi' : 'fft';
}

/** Times Δt and the speed of sound, this is the root of the Laplacian's weight against the diagonal in Jacobi. */
export function jacobiStiffness({ tableau, grid }: Problem): number {
  return largestDiagonal(tableau) * Math.sqrt(laplacianSpectrum(grid).middle);
}
