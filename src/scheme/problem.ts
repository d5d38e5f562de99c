import type { Extent } from '../common/field';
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
  /** The CPU reference then lands on each time that it is given in one step, to keep in step with another solver. */
  isLed?: boolean;
}

/** With these, δ is the paper's. */
export const UNIT_SLOPES: Scheme['typicalSlopes'] = { momentum: 1, density: 1, momentumFlux: 1, densityFlux: 1 };

/** How a model is solved. */
export interface Scheme {
  /** Whether it is the scheme of src/scheme/staggered.ts. Otherwise it is the paper's, or the fast preset, in a plain box. */
  isStaggered: boolean;
  /** Whether that scheme may solve for the pressure once a step, and not in each stage. */
  projectsOnce: boolean;
  tableau: Tableau;
  stencil: Stencil;
  /** In the classical explicit scheme sound is part of the explicit flux, and the implicit tableau is zero. */
  explicitSound: boolean;
  shocks: boolean;
  reconstruction: Reconstruction;
  pressureSolver: PressureSolver;
  /** Of the staggered scheme: see `DEFAULT_TOLERANCE`. */
  pressureTolerance: number;
  stepRule: StepRule;
  /** WENO measures the slopes of q and of ρ, or at high order of their fluxes, against these, so that its δ = 10⁻⁶ means the same in any units. */
  typicalSlopes: Record<'momentum' | 'density' | 'momentumFlux' | 'densityFlux', number>;
  /** The highest initial density over the lowest. */
  densityRatio: number;
  /** A density of at most this ends the run. It is 0, but for water in a plain box under friction, which thins for ever as its steps shrink. */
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

/** Whether the density is the same everywhere, and for ever. */
export function isUniform({ gas, rest }: Problem): boolean {
  return gas.mach === 0 && !rest;
}

/** At ε = 0 there are none. */
export function dampsShocks(problem: Problem): boolean {
  return (problem.shocks && problem.gas.mach > 0) || dampsOnlyBores(problem);
}

/** Water with fronts does so unasked, but only for jumps that move. Over rough ground a steady flow is full of others. */
export function dampsOnlyBores({ shocks, water }: Problem): boolean {
  return !shocks && water?.hasFronts === true;
}
