import { isPlainBox } from '../model/model';
import type { LinearSolver, Problem } from '../scheme/problem';

/**
 * The host must queue the dispatches of a pressure solve before it knows how many are needed. It queues enough for so
 * many Newton steps and iterations, and those that turn out not to be needed return at once.
 */
export interface Allowance {
  /** Beside the first Fourier solve. */
  newtonSteps: number;
  /** In each of them. */
  iterations: number;
}

/** How many steps in a row must have needed less, before the allowance shrinks. */
const PATIENCE = 32;

/** In iterations. */
const LONG_SOLVE = 4;

/** Fits the allowance to what recent solves have needed. It decides only whether a step completes, never its result. */
export class Budget {
  private needed: Allowance = { newtonSteps: 0, iterations: 0 };
  private steps = 0;

  constructor(public allowance: Allowance) {}

  /** While solves are long, as at an impulsive start, their length changes fast. Short batches then waste less. */
  get longestBatch(): number {
    return this.allowance.iterations > LONG_SOLVE ? this.patience : Infinity;
  }

  private get patience(): number {
    return this.allowance.iterations > LONG_SOLVE
      ? Math.ceil((PATIENCE * LONG_SOLVE) / (2 * this.allowance.iterations))
      : PATIENCE;
  }

  /** After a step that ran out of dispatches. */
  grow(wanted: Allowance): void {
    const { newtonSteps, iterations } = this.allowance;
    const lacksIterations = wanted.iterations > iterations;
    this.allowance = {
      newtonSteps: Math.max(wanted.newtonSteps, newtonSteps + (lacksIterations ? 0 : 1)),
      iterations: lacksIterations ? Math.max(wanted.iterations, 2 * iterations) : iterations,
    };
    this.steps = 0;
  }

  /** After a batch in which the allowance sufficed. */
  record(wanted: Allowance, steps: number): void {
    this.needed = {
      newtonSteps: Math.max(wanted.newtonSteps, this.needed.newtonSteps),
      iterations: Math.max(wanted.iterations, this.needed.iterations),
    };
    this.steps += steps;
    if (this.steps < this.patience) return;
    this.allowance = {
      newtonSteps: this.needed.newtonSteps,
      iterations: Math.max(1, Math.round(1.2 * this.needed.iterations)),
    };
    this.needed = { newtonSteps: 0, iterations: 0 };
    this.steps = 0;
  }
}

/** In a plain box the first Fourier solve needs no allowance. */
export function firstBudgets(problem: Problem): Record<LinearSolver, Budget> {
  const fourier = isPlainBox(problem)
    ? { newtonSteps: 0, iterations: 1 }
    : { newtonSteps: 1, iterations: problem.solids ? 32 : 2 };
  return {
    jacobi: new Budget({ newtonSteps: 1, iterations: 3 }),
    cg: new Budget({ newtonSteps: 1, iterations: 4 }),
    fft: new Budget(fourier),
  };
}
