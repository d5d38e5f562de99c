import { mapState, type State } from '../model/fields';
import { blowUpError, fastestCell, notConvergedError } from '../scheme/failures';
import type { Problem } from '../scheme/problem';
import { noProgress, type Progress, type Solver } from '../scheme/solver';
import { SourceTiming } from '../scheme/source-timing';
import {
  advectionRate,
  chooseLinearSolver,
  landingStep,
  runawayRate,
  startingShare,
  stepLimit,
  type Survey,
} from '../scheme/step-control';
import { LinearSolvers } from './linear';
import { solvePressure } from './pressure';
import { Sources } from './sources';
import { imexStep, type Step } from './step';
import { findOverflow, findVacuum, survey, type Fault } from './survey';

/** The f64 reference. It shares no arithmetic on fields with the kernels, and favours plainness over speed. */
export class CpuSolver implements Solver {
  private state: State<Float64Array>;
  private extremes: Survey;
  private readonly sources: Sources;
  private readonly timing: SourceTiming;
  private readonly runawayRate: number;
  private readonly linearSolvers: LinearSolvers;

  constructor(
    private readonly problem: Problem,
    initial: State,
    public progress: Progress = noProgress(),
  ) {
    this.state = mapState(initial, (field) => new Float64Array(field));
    this.extremes = survey(problem, this.state);
    this.runawayRate = runawayRate(problem, this.extremes);
    this.linearSolvers = new LinearSolvers(problem);
    this.sources = new Sources(problem);
    this.timing = new SourceTiming(problem);
  }

  async advance(until: number, maxSteps: number): Promise<void> {
    for (let taken = 0; taken < maxSteps && this.progress.time < until; taken++) this.step(until);
  }

  async readState(): Promise<State> {
    return mapState(this.state, (field) => field.slice());
  }

  async dispose(): Promise<void> {}

  private step(until: number): void {
    const { problem, progress } = this;
    const remaining = until - progress.time;
    const limit = startingShare(problem, progress.steps) * stepLimit(problem, this.extremes);
    const dt = landingStep(remaining, this.timing.shorten(limit, progress.time, until));
    const solver = chooseLinearSolver(problem, this.extremes);
    const { crossingRate, momentumFlux } = this.extremes;
    const courant = dt * advectionRate(problem, this.extremes, crossingRate);
    const solves = structuredClone(progress.solves);
    const stopOn = (fault?: Fault): void => {
      if (fault) throw blowUpError(problem, progress, { ...fault, courant });
    };

    const solveStage: Step['solveStage'] = (tau, hat, knownDivergence) => {
      stopOn(findOverflow(hat));
      const equation = { tau, sigmaHat: hat.sigma, knownDivergence, momentumFlux };
      const solution = solvePressure(problem, equation, this.linearSolvers, solver);
      if (typeof solution === 'string') throw notConvergedError(problem, progress, solver, solution);
      stopOn(findVacuum(problem.gas, solution.sigma));
      solves.stages++;
      solves.newtonSteps += solution.newtonSteps;
      solves.iterations[solver] += solution.iterations;
      solves.mostPerStage = Math.max(solves.mostPerStage, solution.iterations);
      return solution;
    };
    const addSources: Step['addSources'] = (rates, state, delay) =>
      this.sources.addTo(rates, state, progress.time + delay);
    const next = imexStep(problem, this.state, { dt, solveStage, addSources });

    stopOn(findOverflow(next) ?? findVacuum(problem.gas, next.sigma));
    const extremes = survey(problem, next);
    if (extremes.crossingRate > this.runawayRate)
      stopOn({ symptom: 'runaway', cell: fastestCell(problem, this.state) });
    this.state = next;
    this.extremes = extremes;
    this.progress = {
      time: dt === remaining ? until : progress.time + dt,
      steps: progress.steps + 1,
      lastStep: dt,
      solves,
    };
  }
}
