import { addScaled } from '../common/field';
import type { State } from '../model/fields';
import { isPlainBox } from '../model/model';
import { pushesExplicitly, type Problem, type StageState } from '../scheme/problem';
import { isStifflyAccurate, stageTimes, throughStages } from '../scheme/tableau';
import { advection } from './advection';
import { divergence } from './differences';
import { pushOf } from './push';
import { TracerStep } from './tracers';

type Conserved = State<Float64Array>;

/** A completed stage, with the terms that it hands to later stages. */
interface Stage extends StageState {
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
  /** The problem with the sides of each stage. */
  stageProblems: Problem[];
  /** Solves a stage's pressure equation, given τ, the known terms, the divergence of the known flux of mass, and the latest σ. */
  solveStage(
    tau: number,
    hat: StageState,
    knownDivergence: Float64Array,
    latest: Float64Array,
  ): { sigma: Float64Array; push: Float64Array[] };
  /** Adds the sources to the rates of q, for a stage that lies `delay` into the step. */
  addSources(rates: Float64Array[], state: StageState, delay: number): void;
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

/** One step of the paper's fully discrete scheme. It gives the new state, and that of each stage. */
export function imexStep(problem: Problem, start: Conserved, step: Step): { end: Conserved; stages: StageState[] } {
  const { gas, tableau } = problem;
  const { explicit, implicit } = tableau;
  const { dt } = step;
  const stages: Stage[] = [];
  const tracers = new TracerStep(problem, start.tracers ?? [], step.time, dt);
  const withTracers = ({ sigma, momentum }: Conserved, all: StageState[]): ReturnType<typeof imexStep> => ({
    end: { sigma, momentum, tracers: tracers.finish(sigma) },
    stages: all,
  });

  for (let k = 0; k < implicit.b.length; k++) {
    const [tau, staged] = [dt * implicit.a[k][k], step.stageProblems[k]];
    const hat = knownTerms(start, stages, dt, explicit.a[k], implicit.a[k]);
    // D·(τ q̂ + Δt Σ a_kl q^l)
    const earlierDivergence = new Float64Array(hat.sigma.length);
    stages.forEach((stage, l) => addScaled(earlierDivergence, dt * implicit.a[k][l], stage.massFluxDivergence));
    const knownDivergence = divergence(staged, hat.momentum, 'momentum').map(
      (value, i) => tau * value + earlierDivergence[i],
    );

    const { sigma, push } =
      tau === 0
        ? { sigma: hat.sigma, push: pushOf(staged, hat.sigma) }
        : step.solveStage(tau, { ...hat, problem: staged }, knownDivergence, (stages.at(-1) ?? start).sigma);
    const state = { sigma, momentum: hat.momentum, tracers: tracers.values[k], problem: staged };
    addVector(state.momentum, -tau, push);
    tracers.add(k, state);

    if (k === implicit.b.length - 1 && isStifflyAccurate(tableau)) return withTracers(state, [...stages, state]);
    const explicitRate = advection(staged, state, dt);
    if (pushesExplicitly(problem)) addVector(explicitRate.momentum, -1, push);
    step.addSources(explicitRate.momentum, state, dt * stageTimes(tableau)[k]);
    // An iterative solve leaves a residual in D·q, which later stages would magnify. They get D·q as its equation wants it.
    const massFluxDivergence =
      tau === 0 || isPlainBox(problem)
        ? divergence(staged, state.momentum, 'momentum')
        : earlierDivergence.map((earlier, i) => (gas.mach ** 2 * (hat.sigma[i] - sigma[i]) - earlier) / tau);
    stages.push({ ...state, sigmaHat: hat.sigma, push, explicitRate, massFluxDivergence });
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
