import { continuedPressure, inertia } from '../model/gas';
import type { Problem, State } from '../scheme/solver';
import { isStifflyAccurate, stageTimes, throughStages } from '../scheme/tableau';
import { advection } from './advection';
import { addScaled, gradient } from './operators';
import { addViscosity } from './sources';
import { moveTracer } from './tracers';

type Conserved = State<Float64Array>;

interface Stage extends Conserved {
  /** σⁿ and the explicit terms. */
  sigmaHat: Float64Array;
  explicitRate: Conserved;
  pressureGradient: Float64Array[];
}

export interface Step {
  dt: number;
  /** Solves a stage's pressure equation, given τ, the known terms, and the mass flux that is known. */
  solveStage(tau: number, hat: Conserved, massFlux: Float64Array[]): { sigma: Float64Array; pi: Float64Array };
  /** The body force, so long into the step. */
  forceAfter?(delay: number): Float64Array[];
}

function addVector(target: Float64Array[], weight: number, vector: Float64Array[]): void {
  target.forEach((component, axis) => addScaled(component, weight, vector[axis]));
}

function explicitRate(problem: Problem, state: Conserved, dt: number, force: Float64Array[] = []): Conserved {
  const rate = advection(problem, state, dt);
  if (problem.viscosity > 0) addViscosity(problem, state, rate.momentum);
  force.forEach((component, axis) =>
    addScaled(
      rate.momentum[axis],
      1,
      component.map((f, i) => f * inertia(problem.gas, state.sigma[i])),
    ),
  );
  return rate;
}

/** σ̂ and q̂: the terms of one row of the tableau that earlier stages have made known. */
function knownTerms(
  start: Conserved,
  stages: Stage[],
  dt: number,
  explicitRow: number[],
  implicitRow: number[],
): Conserved {
  const sigma = start.sigma.slice();
  const momentum = start.momentum.map((component) => component.slice());
  stages.forEach((stage, l) => {
    addScaled(sigma, dt * explicitRow[l], stage.explicitRate.sigma);
    addVector(momentum, dt * explicitRow[l], stage.explicitRate.momentum);
    addVector(momentum, -dt * implicitRow[l], stage.pressureGradient);
  });
  return { sigma, momentum };
}

/** One step of the paper's fully discrete scheme. */
export function imexStep(problem: Problem, start: Conserved, step: Step): Conserved {
  const { grid, gas, tableau } = problem;
  const { explicit, implicit } = tableau;
  const { dt } = step;
  const stages: Stage[] = [];
  const withTracers = (end: Conserved, all: Conserved[]): Conserved => ({
    ...end,
    tracers: start.tracers?.map((tracer) => moveTracer(problem, all, end, tracer, dt)),
  });

  for (let k = 0; k < implicit.b.length; k++) {
    const tau = dt * implicit.a[k][k];
    const hat = knownTerms(start, stages, dt, explicit.a[k], implicit.a[k]);
    const massFlux = hat.momentum.map((component) => component.map((q) => tau * q));
    stages.forEach((stage, l) => addVector(massFlux, dt * implicit.a[k][l], stage.momentum));

    const { sigma, pi } =
      tau === 0
        ? { sigma: hat.sigma, pi: hat.sigma.map((value) => continuedPressure(gas, value)) }
        : step.solveStage(tau, hat, massFlux);
    const pressureGradient = gradient(grid, pi);
    const state = { sigma, momentum: hat.momentum };
    addVector(state.momentum, -tau, pressureGradient);

    if (k === implicit.b.length - 1 && isStifflyAccurate(tableau)) return withTracers(state, [...stages, state]);
    const force = step.forceAfter?.(dt * stageTimes(tableau)[k]);
    stages.push({
      ...state,
      sigmaHat: hat.sigma,
      pressureGradient,
      explicitRate: explicitRate(problem, state, dt, force),
    });
  }

  // The mass equation would divide rounding by ε², so the implicit part of σ comes from the stage values.
  const end = knownTerms(start, stages, dt, explicit.b, implicit.b);
  const { ofStages } = throughStages(implicit, implicit.b);
  stages.forEach((stage, k) => {
    addScaled(end.sigma, ofStages[k], stage.sigma);
    addScaled(end.sigma, -ofStages[k], stage.sigmaHat);
  });
  return withTracers(end, stages);
}
