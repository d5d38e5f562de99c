import { addScaled } from '../../common/field';
import type { State } from '../../model/fields';
import { continuedPressure } from '../../model/gas';
import type { Problem } from '../../scheme/problem';
import { isStifflyAccurate, stageTimes, throughStages } from '../../scheme/tableau';
import { advection } from './advection';
import { divergence, gradient } from './differences';
import { TracerStep } from './tracers';

type Conserved = State<Float64Array>;

/** A completed stage, with the terms that it hands to later stages. */
interface Stage extends Conserved {
  /** σⁿ and the explicit terms. */
  sigmaHat: Float64Array;
  explicitRate: Conserved;
  push: Float64Array[];
  /** D·q */
  massFluxDivergence: Float64Array;
}

/** What the solver supplies for one step. */
export interface Step {
  time: number;
  dt: number;
  /** Solves a stage's pressure equation, given τ, the known terms, and the divergence of the known flux of mass. */
  solveStage(tau: number, hat: Conserved, knownDivergence: Float64Array): { sigma: Float64Array; push: Float64Array[] };
  /** Adds the sources to the rates of q, for a stage that lies `delay` into the step. */
  addSources(rates: Float64Array[], state: Conserved, delay: number): void;
}

function addVector(target: Float64Array[], weight: number, vector: Float64Array[]): void {
  target.forEach((component, axis) => addScaled(component, weight, vector[axis]));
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
    addVector(momentum, -dt * implicitRow[l], stage.push);
  });
  return { sigma, momentum };
}

/** One step of the paper's fully discrete scheme. */
export function imexStep(problem: Problem, start: Conserved, step: Step): Conserved {
  const { gas, tableau } = problem;
  const { explicit, implicit } = tableau;
  const { dt } = step;
  const stages: Stage[] = [];
  const tracers = new TracerStep(problem, start.tracers ?? [], step.time, dt);
  const withTracers = ({ sigma, momentum }: Conserved): Conserved => ({
    sigma,
    momentum,
    tracers: tracers.finish(sigma),
  });

  for (let k = 0; k < implicit.b.length; k++) {
    const tau = dt * implicit.a[k][k];
    const hat = knownTerms(start, stages, dt, explicit.a[k], implicit.a[k]);
    // D·(τ q̂ + Δt Σ a_kl q^l)
    const earlierDivergence = new Float64Array(hat.sigma.length);
    stages.forEach((stage, l) => addScaled(earlierDivergence, dt * implicit.a[k][l], stage.massFluxDivergence));
    const knownDivergence = divergence(problem, hat.momentum, 'momentum').map(
      (value, i) => tau * value + earlierDivergence[i],
    );

    const { sigma, push } =
      tau === 0
        ? {
            sigma: hat.sigma,
            push: gradient(
              problem,
              hat.sigma.map((value) => continuedPressure(gas, value)),
            ),
          }
        : step.solveStage(tau, hat, knownDivergence);
    const state = { sigma, momentum: hat.momentum, tracers: tracers.values[k] };
    addVector(state.momentum, -tau, push);
    tracers.add(k, state);

    if (k === implicit.b.length - 1 && isStifflyAccurate(tableau)) return withTracers(state);
    const explicitRate = advection(problem, state, dt);
    step.addSources(explicitRate.momentum, state, dt * stageTimes(tableau)[k]);
    const massFluxDivergence = divergence(problem, state.momentum, 'momentum');
    stages.push({ ...state, sigmaHat: hat.sigma, push, explicitRate, massFluxDivergence });
  }

  // The mass equation would divide rounding by ε², so the implicit part of σ comes from the stage values.
  const end = knownTerms(start, stages, dt, explicit.b, implicit.b);
  const { ofStages } = throughStages(implicit, implicit.b);
  stages.forEach((stage, k) => {
    addScaled(end.sigma, ofStages[k], stage.sigma);
    addScaled(end.sigma, -ofStages[k], stage.sigmaHat);
  });
  return withTracers(end);
}
