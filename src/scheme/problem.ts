import type { Extent } from '../common/field';
import type { State } from '../model/fields';
import type { Model } from '../model/model';
import type { Stencil } from './stencils';
import type { Tableau } from './tableau';

export const RECONSTRUCTIONS = ['none', 'central', 'cweno'] as const;
export type Reconstruction = (typeof RECONSTRUCTIONS)[number];

export const PRESSURE_SOLVERS = ['auto', 'jacobi', 'cg', 'fft'] as const;
export type PressureSolver = (typeof PRESSURE_SOLVERS)[number];
export type LinearSolver = Exclude<PressureSolver, 'auto'>;

/** What bounds Δt. `step` fixes it and overrides the rest. */
export interface StepRule {
  cfl: number;
  /** The end of the run, against which the changes of a source in time are measured. */
  end: number;
  /** The first step is this share of what the bounds allow, and the next ones grow to the whole. */
  firstShare?: number;
  step?: number;
  maxStep?: number;
  acousticCfl?: number;
}

/** With these, δ is the paper's. */
export const UNIT_SLOPES: Scheme['typicalSlopes'] = { momentum: 1, density: 1, momentumFlux: 1, densityFlux: 1 };

/** How a model is solved. */
export interface Scheme {
  tableau: Tableau;
  stencil: Stencil;
  /** In the classical explicit scheme sound is part of the explicit flux, and the implicit tableau is zero. */
  explicitSound: boolean;
  shocks: boolean;
  reconstruction: Reconstruction;
  pressureSolver: PressureSolver;
  /** Where a pressure solve is iterative, the divergence that it may leave, times Δx, as a share of the largest |q|. */
  pressureTolerance: number;
  stepRule: StepRule;
  /** WENO measures the slopes of q and of ρ, or at high order of their fluxes, against these, so that its δ = 10⁻⁶ means the same in any units. */
  typicalSlopes: Record<'momentum' | 'density' | 'momentumFlux' | 'densityFlux', number>;
  /** The highest initial density over the lowest. */
  densityRatio: number;
  /** A density of at most this ends the run. It is 0, but for water under friction, which thins for ever as its steps shrink. */
  dryDensity: number;
  /** The range that each tracer is kept within. */
  tracerBounds: Extent[];
}

/** All that a solver needs beside its initial state. */
export interface Problem extends Model, Scheme {}

/** The factors that turn a slope of q, and one of σ, or of their fluxes at high order, into what WENO compares with δ. */
export function slopeWeights({ typicalSlopes: typical, stencil, gas }: Problem): [momentum: number, sigma: number] {
  const [momentum, density] =
    stencil.flux === 'fifthOrder' ? [typical.momentumFlux, typical.densityFlux] : [typical.momentum, typical.density];
  return [1 / momentum, gas.mach ** 2 / density];
}

/** The state of a stage of the tableau, with the problem as its sides then are. */
export interface StageState extends State<Float64Array> {
  problem: Problem;
}

/** Over terrain the pressure is no flux. The explicit scheme then takes it as a term of its own, with the implicit scheme's D. */
export function pushesExplicitly({ explicitSound, rest }: Problem): boolean {
  return explicitSound && rest !== undefined;
}
