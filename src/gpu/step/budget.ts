import type { CountedSolver } from '../../scheme/solver';
import { STAGES } from '../../scheme/stages';
import type { Dispatch } from '../device/workspace';

/**
 * The host must queue the dispatches of a pressure solve before it knows how many are needed. It queues enough for so
 * many Newton steps and iterations, and those that turn out not to be needed return at once.
 */
export interface Allowance {
  /** Beside the first Fourier solve of a plain box. */
  newtonSteps: number;
  /** In each of them, for each stage's solve of the pressure, then of the viscosity and of diffusion. The solves of a plain box are alike, and share one entry. */
  iterations: number[];
}

/** How many steps in a row must have needed less, before the allowance shrinks. */
const PATIENCE = 32;

/** In iterations. The length of a longer solve, as at an impulsive start, changes fast, and much would be wasted. */
const LONG_SOLVE = 4;

/** Fits the allowance to what recent solves have needed. It decides only whether a step completes, never its result. */
export class Budget {
  private needed: Allowance = { newtonSteps: 0, iterations: [] };
  private steps = 0;

  constructor(
    public allowance: Allowance,
    /** Whether solves start from a guess, so that a long one is soon followed by short ones. */
    private readonly warms: boolean,
  ) {}

  get longestBatch(): number {
    return this.patience < PATIENCE ? this.patience : Infinity;
  }

  private get patience(): number {
    const most = Math.max(...this.allowance.iterations);
    return this.warms && most > LONG_SOLVE ? Math.max(2, Math.round((PATIENCE * LONG_SOLVE) / (2 * most))) : PATIENCE;
  }

  /** After a step that ran out of dispatches. */
  grow(wanted: Allowance): void {
    const { newtonSteps, iterations } = this.allowance;
    const lacksIterations = iterations.some((allowed, i) => wanted.iterations[i] > allowed);
    this.allowance = {
      newtonSteps: Math.max(wanted.newtonSteps, newtonSteps + (lacksIterations ? 0 : 1)),
      iterations: iterations.map((allowed, i) =>
        wanted.iterations[i] > allowed ? Math.max(wanted.iterations[i], 2 * allowed) : allowed,
      ),
    };
    this.steps = 0;
  }

  /** After a batch in which the allowance sufficed. */
  record(wanted: Allowance, steps: number): void {
    this.needed = {
      newtonSteps: Math.max(wanted.newtonSteps, this.needed.newtonSteps),
      iterations: this.allowance.iterations.map((_, i) =>
        Math.max(wanted.iterations[i], this.needed.iterations[i] ?? 0),
      ),
    };
    this.steps += steps;
    if (this.steps < this.patience) return;
    this.allowance = {
      newtonSteps: this.needed.newtonSteps,
      iterations: this.needed.iterations.map((needed) => Math.max(1, Math.round(1.2 * needed))),
    };
    this.needed = { newtonSteps: 0, iterations: [] };
    this.steps = 0;
  }
}

export function firstBudgets(): Record<CountedSolver, Budget> {
  return {
    jacobi: new Budget({ newtonSteps: 1, iterations: [3] }, false),
    cg: new Budget({ newtonSteps: 1, iterations: [4] }, false),
    fft: new Budget({ newtonSteps: 0, iterations: [1] }, false),
    multigrid: new Budget({ newtonSteps: 1, iterations: [6, 2, 2].flatMap((first) => STAGES.map(() => first)) }, true),
  };
}

export function repeated(dispatches: Dispatch[], times: number): Dispatch[] {
  return Array.from({ length: times }, () => dispatches).flat();
}
