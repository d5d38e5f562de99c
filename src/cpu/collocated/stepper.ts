import { memoisedWeakly } from '../../common/memoised';
import type { WholeState } from '../../model/fields';
import { inertia } from '../../model/gas';
import type { Splat } from '../../model/splat';
import type { Problem } from '../../scheme/problem';
import { chooseLinearSolver } from '../../scheme/step-control';
import { addDye, forEachUnder } from '../step/splats';
import { findOverflow, findVacuum, type Stepper, type Watcher } from '../step/stepper';
import { LinearSolvers } from './linear';
import { solvePressure } from './pressure';
import { Sources } from './sources';
import { imexStep, type Step } from './step';
import { survey } from './survey';

type Whole = WholeState<Float64Array>;

/** The paper's scheme and the fast preset, in a plain box. */
export class CollocatedStepper implements Stepper {
  readonly paceOf = memoisedWeakly((state: Whole) => survey(this.problem, state));
  private readonly sources: Sources;
  private readonly solvers: LinearSolvers;

  constructor(private readonly problem: Problem) {
    this.sources = new Sources(problem);
    this.solvers = new LinearSolvers(problem);
  }

  step(state: Whole, time: number, dt: number, watcher: Watcher): ReturnType<Stepper['step']> {
    const { problem } = this;
    const { momentumFlux } = this.paceOf(state);
    const solver = chooseLinearSolver(problem, this.paceOf(state));
    const solveStage: Step['solveStage'] = (tau, hat, knownDivergence) => {
      watcher.stopOn(findOverflow(hat));
      const solution = solvePressure(
        problem,
        { tau, sigmaHat: hat.sigma, knownDivergence, momentumFlux },
        this.solvers,
        solver,
      );
      if (typeof solution === 'string') return watcher.giveUp(solver, solution);
      watcher.stopOn(findVacuum(problem, solution.sigma));
      watcher.count(solver, solution.newtonSteps, solution.iterations);
      return solution;
    };
    const addSources: Step['addSources'] = (rates, stage, delay) => this.sources.addTo(rates, stage, time + delay);
    return { next: imexStep(problem, state, { time, dt, solveStage, addSources }), forces: [] };
  }

  touch(state: Whole, splats: Splat[]): Whole {
    for (const splat of splats) {
      addDye(this.problem, state.tracers, splat);
      forEachUnder(this.problem, splat, (cell, _, velocity) =>
        state.momentum.forEach((q, axis) => (q[cell] += inertia(this.problem.gas, state.sigma[cell]) * velocity[axis])),
      );
    }
    return { ...state };
  }
}
