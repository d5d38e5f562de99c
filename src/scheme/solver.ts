import type { Splat } from '../model/splat';
import type { CaseTerms, Diagnostics } from '../model/diagnostics';
import type { WholeState } from '../model/fields';
import type { LinearSolver, Problem } from './problem';
import type { LimitCounts } from './step-limits';

export type CountedSolver = LinearSolver | 'multigrid';

/** The work of the pressure solves in all completed steps. */
export interface SolveCounts {
  /** Implicit stages, each of which is one nonlinear solve. */
  stages: number;
  newtonSteps: number;
  /** Iterations of each linear solver. One of `fft` is one Fourier solve. The staggered scheme counts its `multigrid` cycles. */
  iterations: Record<LinearSolver, number> & { multigrid?: number };
  /** The most iterations that any one stage took. */
  mostPerStage: number;
}

export interface Progress {
  time: number;
  steps: number;
  /** Δt of the latest step, 0 before the first. */
  lastStep: number;
  solves: SolveCounts;
  /** How many of the steps each cause has limited. */
  limits: LimitCounts;
}

export function noProgress(): Progress {
  const iterations = { jacobi: 0, cg: 0, fft: 0 };
  return {
    time: 0,
    steps: 0,
    lastStep: 0,
    solves: { stages: 0, newtonSteps: 0, iterations, mostPerStage: 0 },
    limits: {},
  };
}

/** The one interface of the GPU solver and the CPU reference. After a failure the last good state remains. */
export interface Solver {
  readonly progress: Progress;
  /** The records of the steps that it has taken, one after the other: see `recordLength`. The caller takes them out. */
  readonly records: number[];
  /** Takes `maxSteps` steps, or fewer if it lands on the time `until` first. */
  advance(until: number, maxSteps: number): Promise<void>;
  /** A solver that waits for its steps can stop after the first wait, however few it has taken by then. */
  advanceOnce?(until: number, maxSteps: number): Promise<void>;
  /** Changes the state between two steps. Only the solvers of the app can. */
  touch?(splats: Splat[]): Promise<void>;
  /** Likewise, for the body on springs of this number. */
  setBodyVelocity?(spring: number, velocity: number[]): void;
  readState(): Promise<WholeState>;
  /** A solver whose state is far from the host can reduce it where it is. */
  diagnose?(terms: CaseTerms): Promise<Diagnostics>;
  dispose(): Promise<void>;
}

/** Somewhere to run solvers. */
export interface Backend {
  readonly kind: 'gpu' | 'cpu';
  /** What does the arithmetic, to be named beside every timing. */
  readonly adapter: string;
  /** The fewest steps worth one call of `advance`, given what it costs to wait for the result. */
  readonly smallestBatch: number;
  /** Throws an InputError that names a size which fits, if this one does not. */
  checkSize(problem: Problem): void;
  /** With `progress`, it goes on from there. */
  createSolver(problem: Problem, initial: WholeState, progress?: Progress): Promise<Solver>;
}
