import { addScaled, largestMagnitude } from '../common/field';
import { cellIn, fillSolids, runsAlong } from '../model/domain';
import { stiffness, THINNEST } from '../model/gas';
import { EVEN } from '../model/sides';
import { inertias } from '../model/terrain';
import { MAX_NEWTON_STEPS } from '../scheme/failures';
import { ITERATIVE_SOLVE, residualShare, TERRAIN_SOLVE, type FourierRole } from '../scheme/iterative-solve';
import type { LinearSolver, StageState } from '../scheme/problem';
import { GHOSTS } from '../scheme/stencils';
import { divergenceOfChange } from './differences';
import { IterativeSolver } from './iterative';
import type { LinearSystem } from './linear';
import type { PressureEquation, PressureSolution } from './pressure';
import { pushOf } from './push';
import { LineReader } from './sides';

/** The pressure solve over terrain: see `TERRAIN_SOLVE`. */
export class TerrainSolver extends IterativeSolver {
  override solve(
    { tau, knownDivergence }: Pick<PressureEquation, 'tau' | 'knownDivergence'>,
    hat: StageState,
    guess: Float64Array,
    solver: LinearSolver,
  ): PressureSolution | 'newton' | 'linear' {
    const { problem } = this;
    const [machSquared, tauSquared, sigma] = [problem.gas.mach ** 2, tau ** 2, guess.slice()];
    let [allowed, iterations] = [this.allowedResidual(tau, hat), 0];

    for (let newtonSteps = 0; newtonSteps <= MAX_NEWTON_STEPS; newtonSteps++) {
      const { weights, slope } = this.linearised(sigma);
      const push = pushOf(hat.problem, sigma);
      const residual = divergenceOfChange(problem, push).map(
        (value, i) => machSquared * (hat.sigma[i] - sigma[i]) - knownDivergence[i] + tauSquared * value,
      );
      const sizes = sigma.map(
        (value, i) => value * (machSquared + (tauSquared * this.spectrum.middle * weights[i]) / (slope[i] || Infinity)),
      );
      const rounding = TERRAIN_SOLVE.ROUNDINGS * Number.EPSILON * largestMagnitude(sizes);
      if (newtonSteps > 0 && largestMagnitude(residual) <= Math.max(TERRAIN_SOLVE.LEEWAY * allowed, rounding)) {
        addScaled(sigma, residualShare(problem, tau, this.width) / machSquared || 0, residual);
        return { sigma: this.restoreMasses(sigma, hat.sigma, slope), push, newtonSteps, iterations };
      }

      allowed = Math.max(allowed, ITERATIVE_SOLVE.LEAST_REDUCTION * largestMagnitude(residual));
      const solution = this.solveLinear({ machSquared, tauSquared, slope, residual, weights }, solver, allowed);
      if (!solution) return 'linear';
      iterations += solution.iterations;
      solution.delta.forEach((rise, i) => (sigma[i] += slope[i] * rise));
    }
    return 'newton';
  }

  /** β = ρ/ρ₀, and dσ/dδ. Both are 0 in solid cells. */
  linearised(sigma: Float64Array): { weights: Float64Array; slope: Float64Array } {
    const { problem } = this;
    const { gas, rest } = problem;
    const weights = inertias(problem, sigma).map((rho, i) => Math.max(rho, THINNEST * rest![i]) / gas.referenceDensity);
    fillSolids(problem, weights);
    return { weights, slope: weights.map((weight, i) => weight / stiffness(gas, sigma[i], rest![i])) };
  }

  protected override preconditioned(system: LinearSystem, solver: LinearSolver, role: FourierRole): Float64Array {
    const { machSquared, tauSquared, slope, residual, weights } = system;
    const [nearby, stiff] = [this.largestNearby(weights!), tauSquared * this.spectrum.middle];
    const local = residual.map((r, i) => r && 1 / (machSquared * slope[i] + stiff * nearby[i]));
    if (solver !== 'fft') return residual.map((r, i) => r * local[i]);
    const usual = 1 / (machSquared / this.problem.gas.referenceStiffness + stiff);
    return super.preconditioned(system, solver, role).map((z, i) => z + residual[i] * Math.max(0, local[i] - usual));
  }

  /** The largest of the weights that the operator takes in each cell. */
  private largestNearby(weights: Float64Array): Float64Array {
    const { problem } = this;
    const [largest, reach] = [weights.slice(), problem.stencil.derivative.length];
    problem.sides.forEach((_, axis) => {
      const reader = new LineReader(problem, axis, () => EVEN);
      for (const run of runsAlong(problem, axis)) {
        const line = reader.read(weights, run);
        for (let i = 0; i < run.count; i++) {
          const cell = cellIn(run, i);
          for (let j = -reach; j <= reach; j++) largest[cell] = Math.max(largest[cell], line[GHOSTS + i + j]);
        }
      }
    });
    return largest;
  }
}
