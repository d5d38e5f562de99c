import { addScaled, dot, largestMagnitude } from '../common/field';
import { memoised } from '../common/memoised';
import { fillSolids } from '../model/domain';
import { continuedPressure, density, stiffness, THINNEST } from '../model/gas';
import { resolvedWidths } from '../model/model';
import { sealedPockets } from '../model/regions';
import { MAX_NEWTON_STEPS } from '../scheme/failures';
import { ITERATIVE_SOLVE, residualShare, type FourierRole } from '../scheme/iterative-solve';
import { pressureOperator, type PressureOperator } from '../scheme/pressure-operator';
import type { LinearSolver, Problem, StageState } from '../scheme/problem';
import { steadyRates } from '../scheme/step-control';
import { gradient, laplacian } from './differences';
import { FourierSolver } from './fourier/solver';
import type { LinearSystem } from './linear';
import type { PressureEquation, PressureSolution } from './pressure';

const { LEAST_REDUCTION, LEAST_RESIDUAL, MOST_ITERATIONS, DAMPED_ITERATIONS } = ITERATIVE_SOLVE;

/** The pressure solve of src/scheme/iterative-solve.ts. */
export class IterativeSolver {
  private readonly fourier = memoised((role: FourierRole) => new FourierSolver(this.problem, role));
  private readonly pockets: Int32Array[];
  protected readonly spectrum: PressureOperator['spectrum'];
  protected readonly width: number;
  /** The largest |q| that a side or a body imposes. */
  private readonly imposed: number;

  constructor(protected readonly problem: Problem) {
    this.pockets = sealedPockets(problem, problem.gas.mach);
    this.spectrum = pressureOperator(problem).spectrum;
    this.width = Math.min(...resolvedWidths(problem), Number.MAX_VALUE);
    this.imposed = problem.gas.referenceDensity * steadyRates(problem).sideRate * this.width;
  }

  /** `hat` holds the known terms, and `guess` the σ to start from. A failure names the loop that did not end. */
  solve(
    { tau, knownDivergence }: Pick<PressureEquation, 'tau' | 'knownDivergence'>,
    hat: StageState,
    guess: Float64Array,
    solver: LinearSolver,
  ): PressureSolution | 'newton' | 'linear' {
    const { problem, width } = this;
    const { gas } = problem;
    const [machSquared, tauSquared] = [gas.mach ** 2, tau ** 2];
    const uptake = residualShare(problem, tau, width) / machSquared || 0;
    const sigma = guess.slice();
    let allowed = this.allowedResidual(tau, hat);
    let iterations = 0;

    for (let newtonSteps = 1; newtonSteps <= MAX_NEWTON_STEPS; newtonSteps++) {
      const pi = sigma.map((value) => continuedPressure(gas, value));
      const slope = fillSolids(
        problem,
        sigma.map((value) => 1 / stiffness(gas, value)),
      );
      const residual = laplacian(hat.problem, pi).map(
        (value, i) => machSquared * (hat.sigma[i] - sigma[i]) - knownDivergence[i] + tauSquared * value,
      );
      allowed = Math.max(allowed, LEAST_REDUCTION * largestMagnitude(residual));
      const solution = this.solveLinear({ machSquared, tauSquared, slope, residual }, solver, allowed);
      if (!solution) return 'linear';
      iterations += solution.iterations;

      // The gas law's second-order term is the error that a Newton step leaves.
      let error = 0;
      solution.delta.forEach((rise, i) => {
        const change = slope[i] * rise;
        const rho = Math.max(density(gas, sigma[i]), THINNEST * gas.referenceDensity);
        error = Math.max(
          error,
          (machSquared * Math.abs(gas.gamma - 1) * gas.compressibility * change ** 2) / (2 * rho),
        );
        sigma[i] += change + uptake * residual[i];
        pi[i] += rise;
      });
      if (error > allowed) continue;
      return {
        sigma: this.restoreMasses(sigma, hat.sigma, slope),
        push: gradient(hat.problem, pi),
        newtonSteps,
        iterations,
      };
    }
    return 'newton';
  }

  /** Conjugate gradients, or Jacobi's sweeps, until no residual is over `allowed`. That last residual is left in the system. */
  solveLinear(
    system: LinearSystem,
    solver: LinearSolver,
    allowed: number,
  ): { delta: Float64Array; iterations: number } | undefined {
    const { problem } = this;
    const { machSquared, tauSquared, slope, residual, weights } = system;
    const delta = new Float64Array(residual.length);
    let direction: Float64Array = new Float64Array(residual.length);
    let previous = Infinity;
    const damped = solver === 'fft' && problem.solids ? DAMPED_ITERATIONS : 0;
    for (let iterations = 1; iterations <= MOST_ITERATIONS; iterations++) {
      const search = this.preconditioned(system, solver, iterations <= damped ? 'damped' : 'plain');
      const size = dot(residual, search);
      if (size <= 0) return { delta, iterations };
      if (solver !== 'jacobi' && iterations !== damped + 1) addScaled(search, size / previous, direction);
      [direction, previous] = [search, size];
      const product = laplacian(problem, direction, weights).map(
        (value, i) => machSquared * slope[i] * search[i] - tauSquared * value,
      );
      const length = solver === 'jacobi' ? 1 : size / dot(direction, product);
      addScaled(delta, length, direction);
      addScaled(residual, -length, product);
      if (largestMagnitude(residual) <= allowed) return { delta, iterations };
    }
    return undefined;
  }

  protected allowedResidual(tau: number, hat: StageState): number {
    const { gas, pressureTolerance } = this.problem;
    const largest = Math.max(this.imposed, ...hat.momentum.map(largestMagnitude));
    const diagonal = gas.mach ** 2 / gas.referenceStiffness + tau ** 2 * this.spectrum.middle;
    return Math.max((pressureTolerance * Math.abs(tau) * largest) / this.width, LEAST_RESIDUAL * diagonal);
  }

  /** An approximate solution of a system. */
  protected preconditioned(
    { machSquared, tauSquared, slope, residual }: LinearSystem,
    solver: LinearSolver,
    role: FourierRole,
  ): Float64Array {
    if (solver === 'fft')
      return this.fourier(role).solve(machSquared / this.problem.gas.referenceStiffness, tauSquared, residual);
    return residual.map((r, i) => r / (machSquared * slope[i] + tauSquared * this.spectrum.middle));
  }

  /** Shifts the pressure of each sealed pocket, which moves no fluid, until it has the mass that it was known to have. */
  protected restoreMasses(sigma: Float64Array, known: Float64Array, slope: Float64Array): Float64Array {
    for (const cells of this.pockets) {
      const lost = cells.reduce((sum, cell) => sum + (known[cell] - sigma[cell]), 0);
      const shift = lost / cells.reduce((sum, cell) => sum + slope[cell], 0);
      for (const cell of cells) sigma[cell] += slope[cell] * shift;
    }
    return sigma;
  }
}
