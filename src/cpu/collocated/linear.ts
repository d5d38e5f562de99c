import { addScaled, dot, extent } from '../../common/field';
import { MAX_ITERATIONS } from '../../scheme/failures';
import { pressureOperator, type PressureOperator } from '../../scheme/pressure-operator';
import type { LinearSolver } from '../../scheme/problem';
import type { Collocation } from '../../scheme/stencils';
import { laplacian } from './differences';
import { FourierSolver } from '../fourier/solver';
import { NullModes } from './null-modes';

/** Each Newton step asks its linear solve to reduce the error by this factor. */
const REDUCTION = 1e-4;

/** (ε² d − τ² D·D) δ = r, where d = σ′(π). The null modes of δ are those that conserve mass: mean(d δ) = 0. */
export interface LinearSystem {
  machSquared: number;
  tauSquared: number;
  slope: Float64Array;
  residual: Float64Array;
}

export interface LinearSolution {
  delta: Float64Array;
  iterations: number;
  /** A bound on the error that is left, as a share of δ. */
  relativeError: number;
}

/** An approximate inverse, with bounds on the eigenvalues of its product with the operator. */
interface Preconditioner {
  apply(residual: Float64Array): Float64Array;
  lowest: number;
  highest: number;
}

/** The three ways to solve the linear system of a Newton step. */
export class LinearSolvers {
  private readonly operator: PressureOperator;
  private readonly nullModes: NullModes;
  private fourierSolver?: FourierSolver;

  constructor(private readonly mesh: Collocation) {
    this.operator = pressureOperator(mesh);
    this.nullModes = new NullModes(mesh.grid, this.operator);
  }

  /** Undefined if it does not converge. */
  solve(solver: LinearSolver, system: LinearSystem): LinearSolution | undefined {
    // In the null modes the residual is only rounding, which 1/ε² would blow up.
    this.nullModes.remove(system.residual);
    if (solver === 'jacobi') return this.jacobi(system);
    const preconditioner = solver === 'fft' ? this.fourier(system) : this.diagonal(system);
    return this.conjugateGradients(system, preconditioner, MAX_ITERATIONS[solver]);
  }

  private multiply({ machSquared, tauSquared, slope }: LinearSystem, field: Float64Array): Float64Array {
    const product = laplacian(this.mesh, field);
    for (let i = 0; i < field.length; i++) product[i] = machSquared * slope[i] * field[i] - tauSquared * product[i];
    return product;
  }

  /** The middle of the Laplacian's spectrum stands for its diagonal, which damps Jacobi just enough at ε = 0. */
  private diagonal({ machSquared, tauSquared, slope }: LinearSystem): Preconditioner {
    const { spectrum } = this.operator;
    const least = machSquared * extent(slope).lowest;
    const lowest = (least + tauSquared * spectrum.lowest) / (least + tauSquared * spectrum.middle);
    return {
      apply: (residual) => residual.map((r, i) => r / (machSquared * slope[i] + tauSquared * spectrum.middle)),
      lowest,
      highest: 2 - lowest,
    };
  }

  private fourier({ machSquared, tauSquared, slope }: LinearSystem): Preconditioner {
    const solver = (this.fourierSolver ??= new FourierSolver(this.mesh));
    const { lowest, highest } = extent(slope);
    const constant = machSquared * Math.sqrt(lowest * highest);
    const smoothest = tauSquared * this.operator.spectrum.lowest;
    return {
      apply: (residual) => solver.solve(constant, tauSquared, residual),
      lowest: (machSquared * lowest + smoothest) / (constant + smoothest),
      highest: (machSquared * highest + smoothest) / (constant + smoothest),
    };
  }

  /** Jacobi's rate is known beforehand, and so is the number of sweeps. */
  private jacobi(system: LinearSystem): LinearSolution | undefined {
    const { apply, lowest } = this.diagonal(system);
    const rate = Math.max(0, 1 - lowest);
    const iterations = Math.max(1, Math.ceil(Math.log(REDUCTION) / Math.log(rate)));
    if (iterations > MAX_ITERATIONS.jacobi) return undefined;
    const delta = apply(system.residual);
    for (let sweep = 1; sweep < iterations; sweep++) {
      const remainder = system.residual.slice();
      addScaled(remainder, -1, this.multiply(system, delta));
      addScaled(delta, 1, apply(remainder));
    }
    return { delta: this.nullModes.remove(delta, system.slope), iterations, relativeError: rate ** iterations };
  }

  private conjugateGradients(
    system: LinearSystem,
    preconditioner: Preconditioner,
    limit: number,
  ): LinearSolution | undefined {
    const condition = preconditioner.highest / preconditioner.lowest;
    // The residual bounds the error before an iteration, which then gains at least what steepest descent would.
    const errorPerResidual = (Math.sqrt(condition) * Math.abs(condition - 1)) / (condition + 1);
    const residual = system.residual.slice();
    const delta = new Float64Array(residual.length);
    let direction: Float64Array = new Float64Array(residual.length);
    let first = 0;
    let previous = Infinity;

    for (let iterations = 1; iterations <= limit; iterations++) {
      const search = this.nullModes.remove(preconditioner.apply(residual), system.slope);
      const size = dot(residual, search);
      if (size <= 0) return { delta, iterations, relativeError: 0 };
      addScaled(search, size / previous, direction);
      direction = search;
      const product = this.multiply(system, direction);
      const length = size / dot(direction, product);
      addScaled(delta, length, direction);
      addScaled(residual, -length, product);

      first ||= size;
      previous = size;
      const relativeError = errorPerResidual * Math.sqrt(size / first);
      if (relativeError <= REDUCTION) return { delta, iterations, relativeError };
    }
    return undefined;
  }
}
