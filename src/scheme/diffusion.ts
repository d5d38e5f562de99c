import { sum } from 'd3-array';
import { memoisedWeakly } from '../common/memoised';
import { soundSpeed } from '../model/gas';
import { imposedSpeeds, resolvedWidths, viscosityOf } from '../model/model';
import type { Problem } from './problem';

/** Those of implicit viscosity and diffusion, which the kernels get from here. */
export const DIFFUSION_CONSTANTS = {
  /** A solve need not reduce its first residual by more than these: that of the velocity, and that of a tracer, which must be conserved. */
  VISCOUS_REDUCTION: 1e-3,
  TRACER_REDUCTION: 1e-5,
  /** See `resistances` in src/cpu/staggered/viscosity.ts. With the whole of it, the pressure would overshoot. */
  RESISTANCE_SHARE: 0.5,
  RESISTANCE_REDUCTION: 1e-2,
};

/** A step with implicit terms costs about as much as so many without. */
const IMPLICIT_COST = 2.5;

/** A plain box leaves its own scheme, whose steps are cheaper, only if diffusion would make them so many times shorter. */
const WORTH_LEAVING_BOX = 20;

/** Where nothing else bounds the steps, a run has so many, to follow what decays in it. */
const FEWEST_STEPS = 32;

/** An explicit step bears Δt ν Σ 1/Δx² up to about this. */
const EXPLICIT_NUMBER = 0.5;

/** Each halving of this costs a run about two steps. */
const IMPULSIVE_SHARE = 1 / 4;

function lengthOf(problem: Problem): number {
  const { lower, upper } = problem.grid;
  return Math.max(...resolvedWidths(problem).map((width, axis) => (width < Infinity ? upper[axis] - lower[axis] : 0)));
}

/** The step that a diffusivity allows if it is explicit. */
function explicitStep(problem: Problem, diffusivity: number): number {
  return EXPLICIT_NUMBER / sum(resolvedWidths(problem), (width) => diffusivity / width ** 2);
}

/** About the step that all else allows. `speed` is that of the flow, if no side or body says so. */
function otherStep(problem: Problem, speed: number): number {
  const { cfl, end, step, maxStep = Infinity, acousticCfl = Infinity } = problem.stepRule;
  const width = Math.min(...resolvedWidths(problem));
  // A stream speeds up round a body.
  const crossing = width / (2 * Math.max(speed, ...imposedSpeeds(problem).flat().map(Math.abs)));
  const ofSound = acousticCfl < Infinity ? (acousticCfl * width) / soundSpeed(problem.gas, 0) : Infinity;
  return step ?? Math.min(cfl * crossing, ofSound, maxStep, end / FEWEST_STEPS);
}

/** Whether a plain box, in which the flow has this speed, had better take the staggered scheme for its implicit terms. */
export function creeps(problem: Problem, speed: number): boolean {
  const most = Math.max(viscosityOf(problem), ...problem.diffusivities);
  return !problem.water && otherStep(problem, speed) > WORTH_LEAVING_BOX * explicitStep(problem, most);
}

/**
 * Which terms the staggered scheme takes implicitly: those that would limit its step. The problem is in a solver's units, in
 * which the flow's speed is within a factor of 2 of 1. Water keeps them explicit.
 */
export const implicitTermsOf = memoisedWeakly((problem: Problem): { viscosity: boolean; tracers: boolean[] } => {
  const worth = problem.stepRule.step === undefined ? IMPLICIT_COST - 1 : 1;
  const limits = (diffusivity: number): boolean =>
    problem.isStaggered && !problem.wetting && otherStep(problem, 0.5) > worth * explicitStep(problem, diffusivity);
  return { viscosity: limits(viscosityOf(problem)), tracers: problem.diffusivities.map(limits) };
});

/** The viscosity if it is implicit, or else 0. */
export function implicitViscosity(problem: Problem): number {
  return implicitTermsOf(problem).viscosity ? viscosityOf(problem) : 0;
}

export function explicitDiffusivities(problem: Problem): number[] {
  return problem.diffusivities.map((diffusivity, i) => (implicitTermsOf(problem).tracers[i] ? 0 : diffusivity));
}

/** The longest step that follows what the implicit terms do. */
export function longestImplicitStep(problem: Problem): number {
  const { viscosity, tracers } = implicitTermsOf(problem);
  return viscosity || tracers.includes(true) ? problem.stepRule.end / FEWEST_STEPS : Infinity;
}

/** The share of the first step. A long one would drive a sharp tracer out of its range, and miss some of the impulse on a body that a stream meets all at once. */
export function firstDiffusiveShare(problem: Problem): number {
  const { viscosity, tracers } = implicitTermsOf(problem);
  const most = Math.max(0, ...problem.diffusivities.filter((_, i) => tracers[i]));
  const ofBodies = viscosity && problem.bodies.length > 0 ? IMPULSIVE_SHARE : 1;
  return Math.min(ofBodies, explicitStep(problem, most) / otherStep(problem, 0.5));
}

/** In creeping flow advection is a small term, which viscosity keeps stable. So its rate counts down to half as the Reynolds number falls below 1. */
export function advectionWeight(problem: Problem): number {
  if (problem.tracers.length > 0 || problem.movers.length > 0 || !implicitTermsOf(problem).viscosity) return 1;
  const reynolds = lengthOf(problem) / viscosityOf(problem);
  return (1 + reynolds) / (2 + reynolds);
}

/** Ample time for viscosity to reach across the domain. */
export function settlingTime(problem: Problem): number {
  return (10 * lengthOf(problem) ** 2) / viscosityOf(problem);
}
