import { addScaled, largestMagnitude } from '../../common/field';
import { continuedPressure, density, stiffness, THINNEST } from '../../model/gas';
import { MAX_NEWTON_STEPS } from '../../scheme/failures';
import type { LinearSolver, Problem } from '../../scheme/problem';
import { gradient, laplacian } from './differences';
import type { LinearSolvers } from './linear';

/** The error allowed in π, as a share of the larger of π and ρu². */
const TOLERANCE = 1e-11;

/** ε² σ(π) − τ² D·D π = ε² σ̂ − `knownDivergence` */
export interface PressureEquation {
  tau: number;
  sigmaHat: Float64Array;
  knownDivergence: Float64Array;
  /** max ρu², whose rounding no pressure need resolve. */
  momentumFlux: number;
}

export interface PressureSolution {
  sigma: Float64Array;
  /** See `pushOf`. */
  push: Float64Array[];
  newtonSteps: number;
  iterations: number;
}

/**
 * Newton's method, carried in σ: every iterate then has the mass of σ̂ on each sublattice, and only the gas law is
 * left to converge. A failure names the loop that did not end.
 */
export function solvePressure(
  problem: Problem,
  { tau, sigmaHat, knownDivergence, momentumFlux }: PressureEquation,
  solvers: LinearSolvers,
  solver: LinearSolver,
): PressureSolution | 'newton' | 'linear' {
  const { gas } = problem;
  const machSquared = gas.mach ** 2;
  const tauSquared = tau ** 2;
  const sigma = sigmaHat.slice();
  let iterations = 0;

  for (let newtonSteps = 1; newtonSteps <= MAX_NEWTON_STEPS; newtonSteps++) {
    const pi = sigma.map((value) => continuedPressure(gas, value));
    const slope = sigma.map((value) => 1 / stiffness(gas, value));
    const residual = laplacian(problem, pi).map(
      (value, i) => machSquared * (sigmaHat[i] - sigma[i]) - knownDivergence[i] + tauSquared * value,
    );

    const solution = solvers.solve(solver, { machSquared, tauSquared, slope, residual });
    if (!solution) return 'linear';
    const { delta, relativeError } = solution;
    iterations += solution.iterations;

    // The gas law's second-order term is the error that a Newton step leaves.
    let error = 0;
    for (let i = 0; i < sigma.length; i++) {
      const change = slope[i] * delta[i];
      const rho = Math.max(density(gas, sigma[i]), THINNEST * gas.referenceDensity);
      const curvature = Math.abs(((gas.gamma - 1) * gas.compressibility * change) / (2 * rho));
      error = Math.max(error, Math.abs(delta[i]) * (relativeError + curvature));
      sigma[i] += change;
    }
    addScaled(pi, 1, delta);
    if (error <= TOLERANCE * Math.max(largestMagnitude(pi), momentumFlux))
      return { sigma, push: gradient(problem, pi), newtonSteps, iterations };
  }
  return 'newton';
}
