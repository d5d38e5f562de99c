import { maxIndex } from 'd3-array';
import { carriesItself } from '../model/equations';
import { continuedPressure, hasLinearLaw, soundSpeed } from '../model/gas';
import { flowDimensions, hasSupplies, imposedSpeeds, resolvedWidths } from '../model/model';
import { heldSigmas } from '../model/openings';
import { boundOf, type SourceBound } from '../model/sources';
import {
  advectionWeight,
  explicitDiffusivities,
  firstDiffusiveShare,
  implicitViscosity,
  longestImplicitStep,
} from './diffusion';
import { pressureOperator } from './pressure-operator';
import type { LinearSolver, Problem } from './problem';
import { longestSprungStep } from './springs';
import { diffusionFactor, STENCILS } from './stencils';
import { STEP_LIMITS, type LimitedStep } from './step-limits';
import { largestDiagonal, type TableauName } from './tableau';

/** What a state has that bounds its step. shaders/step/controller.wgsl makes this file's decisions on the GPU. */
export interface Pace {
  /** max |u_m|/Δx_m */
  crossingRate: number;
  /** Times Δt, the CFL number of advection. It counts the sides and the wave system's stream too. */
  advectionRate: number;
  /** A bound on the shock switch of the collocated scheme. */
  shockSwitch: number;
  /** The largest acceleration by the pressure, over Δx. */
  acceleration: number;
  /** Like `crossingRate`, for the speed that the differences of pressure could give to the fluid as sound. */
  acousticRate: number;
  /** ε times the highest speed of sound. */
  sound: number;
  /** Of a force that depends on the flow: its rate, as src/scheme/law-rates.ts weighs it, and max |f_m|/Δx_m. */
  law?: { rate: number; acceleration: number };
}

/** With a flow along the diagonal the scheme is stable only for a CFL number C ≤ 1/dimensions. */
export function stableCfl(dimensions: number): number {
  return 1 / dimensions;
}

/** The paper's 0.45 where that is stable, and the same share of the limit in 3D. */
export function defaultCfl(dimensions: number): number {
  return dimensions === 3 ? 0.3 : 0.45;
}

/**
 * The skew-symmetric flux has a rule of its own: Δt · max Σ_m |u_m|/Δx_m = C, with these factors on the rates. The limits
 * are from a von Neumann analysis of `fast442`: C = 1.6 up to a local Mach number of 0.4, 1.15 at 0.65, and 0.9 at 1.
 */
export const SUM_RULE = {
  stableCfl: 1.6,
  /** The rate of advection grows by so much for each unit of Mach number above the onset, until it has doubled. */
  machOnset: 0.4,
  machSlope: 2,
  /** The upwind flux of the tracers bears a Courant number of 1. */
  tracerFactor: 1.6,
  /** The first-order flux at a shock, and the speed that pressure or a force can give, take the steps of the paper's rule. */
  soundFactor: 3,
  /** The tableau is stable for decay rates of up to 2.7/Δt. */
  decayFactor: 1.6 / 2.7,
};

/** The CFL number for the skew-symmetric flux, by the tableau. Others than these have a small stable region on the imaginary axis. */
export const SUM_RULE_CFL: Partial<Record<TableauName, number>> = { fast442: SUM_RULE.stableCfl, ars443: 0.8 };

/** The staggered scheme sums over the axes too. */
export function hasSumRule({ stencil, isStaggered }: Problem): boolean {
  return isStaggered || stencil.flux === 'skew';
}

/** The factor on the rates that are not those of advection or diffusion. */
export function cautionOf(problem: Problem): number {
  return hasSumRule(problem) ? SUM_RULE.soundFactor : 1;
}

/** The bounds on C/Δt, with C the CFL number, that do not change with the state. */
export interface SteadyRates {
  /** max |u_m|/Δx_m of the wave system's stream, and of the sides. */
  streamRate: number;
  sideRate: number;
  /** Of the sources that diffuse or damp. It adds to the rate of advection. */
  sourceRate: number;
  /** From 2|f|Δt² ≤ CΔx, for the sources that accelerate fluid at rest. Under an implicit viscosity u²Δt ≤ ν is stable too. */
  accelerationRate: number;
}

/**
 * What the pressures of the outflows can do to fluid at rest: their differences speed it up, and their difference from
 * its own pressure sends sound into it. Water may lie at any height along a side, so there the survey of each state must do.
 */
function pushOfOutflows(problem: Problem): { acceleration: number; speed: number } {
  const { gas, grid } = problem;
  const held = heldSigmas(problem);
  if (!held || problem.wetting) return { acceleration: 0, speed: 0 };
  const [lowest, highest] = [held.lowest, held.highest].map(
    (sigma) => continuedPressure(gas, sigma) / gas.referenceDensity,
  );
  const shortest = Math.min(
    ...resolvedWidths(problem).map((width, axis) => (width < Infinity ? grid.upper[axis] - grid.lower[axis] : width)),
  );
  const head = Math.max(highest, -lowest);
  return {
    acceleration: (highest - lowest) / shortest,
    speed: Math.min(head / soundSpeed(gas, 0), Math.sqrt(2 * head)),
  };
}

export function steadyRates(problem: Problem): SteadyRates {
  const { equations, sources, stencil, stepRule } = problem;
  const widths = resolvedWidths(problem);
  const viscosity = implicitViscosity(problem);
  const fastest = (vector: number[]): number =>
    Math.max(0, ...vector.map((value, axis) => Math.abs(value) / widths[axis]));
  const total = (part: (bound: SourceBound) => number | undefined): number =>
    sources.reduce((sum, source) => sum + (part(boundOf(source)) ?? 0), 0);
  const damping = Math.max(
    diffusionFactor(stencil) * (total(({ diffusivity }) => diffusivity) - viscosity),
    ...explicitDiffusivities(problem).map((diffusivity) => diffusionFactor(STENCILS.second) * diffusivity),
  );
  // The paper's rule has C ≤ 1/dimensions, so it takes the mean over the axes where the other takes the sum.
  const diffusion =
    widths.reduce((sum, width) => sum + damping / width ** 2, 0) *
    (hasSumRule(problem) ? 2 * SUM_RULE.decayFactor : 1 / flowDimensions(problem));
  const caution = cautionOf(problem);
  const push = pushOfOutflows(problem);
  const finest = Math.min(...widths);
  const acceleration = total(({ acceleration = [] }) => fastest(acceleration)) + push.acceleration / finest;
  return {
    streamRate: fastest(equations.stream),
    sideRate: Math.max(push.speed / finest, ...imposedSpeeds(problem).map(fastest)),
    sourceRate: diffusion + caution * total(({ rate }) => rate),
    accelerationRate: Math.min(
      Math.sqrt(2 * caution * stepRule.cfl * acceleration),
      viscosity > 0 ? stepRule.cfl * Math.cbrt((acceleration * finest) ** 2 / viscosity) : Infinity,
    ),
  };
}

/** Whether a source or a side can speed up the flow without bound, so that a growing speed is no sign of a blow-up. */
export function isDriven(problem: Problem): boolean {
  const isFed = problem.wetting && (hasSupplies(problem) || !!problem.rest || !!heldSigmas(problem));
  return (
    isFed ||
    problem.movers.length > 0 ||
    problem.sources.some((source) => boundOf(source).acceleration) ||
    pushOfOutflows(problem).acceleration > 0
  );
}

/** A run has blown up when its crossing rate passes this. */
export function runawayRate(problem: Problem, initial: Pace): number {
  const pace = initial.crossingRate + steadyRates(problem).sideRate + initial.acousticRate;
  return isDriven(problem) || pace === 0 ? Infinity : RUNAWAY_GROWTH * pace;
}

/** How many times faster than at its start a flow must be to count as blown up. */
export const RUNAWAY_GROWTH = 1000;

/** max |u_m|/Δx_m of all that carries the flow. */
export function flowRateOf(problem: Problem, crossingRate: number): number {
  const { streamRate, sideRate } = steadyRates(problem);
  return Math.max(Number(carriesItself(problem.equations)) * crossingRate, streamRate, sideRate);
}

/** The longest Δt that a state allows. */
export function longestStep(problem: Problem, pace: Pace): LimitedStep {
  const { cfl, step, maxStep = Infinity, acousticCfl = Infinity } = problem.stepRule;
  if (step !== undefined) return { dt: step, limit: 'step' };
  const { sourceRate, accelerationRate } = steadyRates(problem);
  const soundRate = pace.sound / (Math.max(problem.gas.mach, 1e-20) * Math.min(...resolvedWidths(problem)));
  const flowRate = flowRateOf(problem, pace.crossingRate);
  const caution = cautionOf(problem);
  const { rate = 0, acceleration = 0 } = pace.law ?? {};
  const signals = problem.explicitSound
    ? [flowRate, soundRate]
    : [advectionWeight(problem) * pace.advectionRate, caution * pace.shockSwitch * soundRate];
  const added = [...signals, sourceRate, rate];
  // Fluid at rest is bounded by the speed it can gain: its acceleration times Δt, but no more than sound gives it.
  const pushing = Math.sqrt(2 * caution * cfl * pace.acceleration);
  const viscosity = implicitViscosity(problem);
  const damped =
    viscosity > 0 ? (cfl * (pace.acousticRate * Math.min(...resolvedWidths(problem))) ** 2) / viscosity : Infinity;
  const pressureRate =
    Number(carriesItself(problem.equations)) * Math.min(pushing, 2 * caution * pace.acousticRate, damped);
  const forceRate = Math.max(accelerationRate, Math.sqrt(2 * caution * cfl * acceleration));
  const bounds: LimitedStep[] = [
    { dt: cfl / added.reduce((total, each) => total + each), limit: STEP_LIMITS[maxIndex(added)] },
    { dt: cfl / pressureRate, limit: 'pressure' },
    { dt: cfl / forceRate, limit: 'force' },
    { dt: acousticCfl / (flowRate + soundRate), limit: 'acousticCfl' },
    { dt: maxStep, limit: 'maxStep' },
    { dt: longestImplicitStep(problem), limit: 'decay' },
    { dt: longestSprungStep(problem), limit: 'spring' },
  ];
  return bounds.reduce((shortest, bound) => (bound.dt < shortest.dt ? bound : shortest));
}

/**
 * The share of its bound that the next step takes. A tableau of many stages does not keep the density positive, and
 * a full step would empty the thin gas beside a sharp, strong jump. Short steps first spread the jump over a few cells.
 * They also let a stream find its speed in a narrow gap.
 */
export function startingShare(problem: Problem, stepsTaken: number): number {
  const { firstShare = 1, step } = problem.stepRule;
  return step === undefined
    ? Math.min(1, Math.min(firstShare, firstDiffusiveShare(problem)) * Math.SQRT2 ** stepsTaken)
    : 1;
}

/** The longest step after `stepsTaken`, given what the state allows and the bound that the sources' `timing` sets. */
export function allowedStep(problem: Problem, stepsTaken: number, ofState: LimitedStep, timing: number): LimitedStep {
  const { dt, limit }: LimitedStep = timing < ofState.dt ? { dt: timing, limit: 'timing' } : ofState;
  return { dt: startingShare(problem, stepsTaken) * dt, limit };
}

/** A step that is cut to less than this share of what is allowed is counted as a landing. */
const LANDING_SHARE = 0.999;

/**
 * The next Δt on the way to an output time. The last two steps share what remains, because after a sliver of a step
 * π would be the divergence left by rounding, over Δt.
 */
export function landingStep(remaining: number, allowed: LimitedStep): LimitedStep {
  const dt = remaining <= allowed.dt * (1 + 1e-6) ? remaining : Math.min(allowed.dt, remaining / 2);
  return { dt, limit: dt < LANDING_SHARE * allowed.dt ? 'landing' : allowed.limit };
}

/** The weight of the Laplacian against the diagonal up to which Jacobi was measured to be the faster. */
const MILDEST_FOR_FOURIER = 0.7;

/**
 * Whether some gas is so thin that the f32 rounding of the dense gas would swamp it, if a solve spread that rounding over
 * the grid. A Fourier solve does, and Jacobi's sweeps need not.
 */
export function hasThinGas({ densityRatio }: Problem): boolean {
  return densityRatio > 1000;
}

/** `auto` takes Jacobi while sound travels less than this distance in a step. */
export function jacobiReach(problem: Problem): number {
  const { spectrum } = pressureOperator(problem);
  // Nothing is faster than one Fourier solve.
  if (hasLinearLaw(problem.gas) && !hasThinGas(problem)) return 0;
  return Math.sqrt(MILDEST_FOR_FOURIER / spectrum.middle) / Math.max(largestDiagonal(problem.tableau), 1e-9);
}

export function chooseLinearSolver(problem: Problem, pace: Pace): LinearSolver {
  if (problem.pressureSolver !== 'auto') return problem.pressureSolver;
  return longestStep(problem, pace).dt * pace.sound < problem.gas.mach * jacobiReach(problem) ? 'jacobi' : 'fft';
}
