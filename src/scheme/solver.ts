import type { Force } from '../case/force';
import type { Gas } from '../model/gas';
import type { Grid } from '../model/grid';
import type { Tableau } from './tableau';

export const RECONSTRUCTIONS = ['none', 'central', 'cweno'] as const;
export type Reconstruction = (typeof RECONSTRUCTIONS)[number];

export const PRESSURE_SOLVERS = ['auto', 'jacobi', 'cg', 'fft'] as const;
export type PressureSolver = (typeof PRESSURE_SOLVERS)[number];
export type LinearSolver = Exclude<PressureSolver, 'auto'>;

/** What bounds Δt. `step` fixes it and overrides the rest. */
export interface StepRule {
  cfl: number;
  step?: number;
  maxStep?: number;
  acousticCfl?: number;
}

/** All that a solver needs beside its initial state. Plain data, so that it can cross to a page or a worker. */
export interface Problem {
  grid: Grid;
  gas: Gas;
  /** The velocity ū of the wave system. */
  advection?: number[];
  /** Kinematic. */
  viscosity: number;
  /** For each axis, the velocity of its lower and of its upper wall. */
  wallVelocity: number[][][];
  force?: Force;
  /** Their names. */
  tracers: string[];
  tableau: Tableau;
  /** In the classical explicit scheme sound is part of the explicit flux, and the implicit tableau is zero. */
  explicitSound: boolean;
  shocks: boolean;
  reconstruction: Reconstruction;
  pressureSolver: PressureSolver;
  stepRule: StepRule;
}

export type Field = Float32Array | Float64Array;

/** The conserved variables: σ, and one field of q = ρu for each axis. */
export interface State<Values extends Field = Field> {
  sigma: Values;
  momentum: Values[];
  /** The concentrations of the tracers. */
  tracers?: Values[];
}

export function mapState<From extends Field, To extends Field>(
  { sigma, momentum, tracers }: State<From>,
  change: (field: From) => To,
): State<To> {
  return { sigma: change(sigma), momentum: momentum.map(change), tracers: tracers?.map(change) };
}

/** The work of the pressure solves in all completed steps. */
export interface SolveCounts {
  /** Implicit stages, each of which is one nonlinear solve. */
  stages: number;
  newtonSteps: number;
  /** Iterations of each linear solver. One of `fft` is one Fourier solve. */
  iterations: Record<LinearSolver, number>;
  /** The most iterations that any one stage took. */
  mostPerStage: number;
}

export interface Progress {
  time: number;
  steps: number;
  /** Δt of the latest step, 0 before the first. */
  lastStep: number;
  solves: SolveCounts;
}

export function noProgress(): Progress {
  const iterations = { jacobi: 0, cg: 0, fft: 0 };
  return { time: 0, steps: 0, lastStep: 0, solves: { stages: 0, newtonSteps: 0, iterations, mostPerStage: 0 } };
}

/** The one interface of the GPU solver and the CPU reference. After a failure the last good state remains. */
export interface Solver {
  readonly progress: Progress;
  /** Takes `maxSteps` steps, or fewer if it lands on the time `until` first. */
  advance(until: number, maxSteps: number): Promise<void>;
  readState(): Promise<State>;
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
  createSolver(problem: Problem, initial: State, progress?: Progress): Promise<Solver>;
}
