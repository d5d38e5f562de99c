import { memoised } from '../common/memoised';
import { nextStop } from '../model/averages';
import type { Splat } from '../model/splat';
import { mapState, type State, type WholeState } from '../model/fields';
import { isPlainBox } from '../model/model';
import { recordLength, tapsOf, type Tap } from '../model/probes';
import { surfaceOf, type Surface } from '../model/surface-links';
import { blowUpError, fastestCell, notConvergedError } from '../scheme/failures';
import { sideTimes } from '../scheme/open-sides';
import type { Problem, StageState } from '../scheme/problem';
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
import { stageTimes } from '../scheme/tableau';
import { integrate } from './averages';
import { applySplat } from './splats';
import { IterativeSolver } from './iterative';
import { LinearSolvers } from './linear';
import { Openings } from './openings';
import { solvePressure } from './pressure';
import { forcesOnBodies, readProbe } from './records';
import { Sources } from './sources';
import { imexStep, type Step } from './step';
import { surfaceFlowOf } from './surface-flow';
import { findOverflow, findVacuum, survey, type Fault } from './survey';
import { TerrainSolver } from './terrain';

/** The f64 reference. It shares no arithmetic on fields with the kernels, and favours plainness over speed. */
export class CpuSolver implements Solver {
  readonly records: number[] = [];
  private state: WholeState<Float64Array>;
  private extremes: Survey;
  private readonly sources: Sources;
  private readonly timing: SourceTiming;
  private runawayRate: number;
  private readonly solvers: LinearSolvers | IterativeSolver;
  private readonly openings: Openings;
  private readonly surface?: Surface;
  private readonly taps: Tap[][];

  constructor(
    private readonly problem: Problem,
    initial: WholeState,
    public progress: Progress = noProgress(),
  ) {
    this.state = mapState(initial, (field) => new Float64Array(field));
    this.extremes = survey(problem, this.state);
    this.runawayRate = runawayRate(problem, this.extremes);
    this.solvers = new (isPlainBox(problem) ? LinearSolvers : problem.rest ? TerrainSolver : IterativeSolver)(problem);
    this.openings = new Openings(problem);
    this.surface = surfaceOf(problem);
    this.taps = problem.probes.map((probe) => tapsOf(problem, probe));
    this.sources = new Sources(problem);
    this.timing = new SourceTiming(problem);
  }

  async advance(until: number, maxSteps: number): Promise<void> {
    for (let taken = 0; taken < maxSteps && this.progress.time < until; taken++)
      this.step(nextStop(this.problem, this.progress.time, until));
  }

  async touch(splats: Splat[]): Promise<void> {
    for (const splat of splats) applySplat(this.problem, this.state, splat);
    this.extremes = survey(this.problem, this.state);
    this.runawayRate = runawayRate(this.problem, this.extremes);
  }

  async readState(): Promise<WholeState> {
    return mapState(this.state, (field) => field.slice());
  }

  async dispose(): Promise<void> {}

  private step(until: number): void {
    const { problem, progress } = this;
    const remaining = until - progress.time;
    const limit = Math.min(stepLimit(problem, this.extremes), this.timing.boundAt(progress.time, until));
    const dt = landingStep(remaining, startingShare(problem, progress.steps) * limit);
    const solver = chooseLinearSolver(problem, this.extremes);
    const { crossingRate, momentumFlux } = this.extremes;
    const courant = dt * advectionRate(problem, this.extremes, crossingRate);
    const solves = structuredClone(progress.solves);
    const stopOn = (fault?: Fault): void => {
      if (fault) throw blowUpError(problem, progress, { ...fault, courant });
    };

    const solveStage: Step['solveStage'] = (tau, hat, knownDivergence, latest) => {
      stopOn(findOverflow(hat));
      const equation = { tau, sigmaHat: hat.sigma, knownDivergence, momentumFlux };
      const solution =
        this.solvers instanceof IterativeSolver
          ? this.solvers.solve(equation, hat, latest, solver)
          : solvePressure(problem, equation, this.solvers, solver);
      if (typeof solution === 'string') throw notConvergedError(problem, progress, solver, solution);
      stopOn(findVacuum(problem, solution.sigma));
      solves.stages++;
      solves.newtonSteps += solution.newtonSteps;
      solves.iterations[solver] += solution.iterations;
      solves.mostPerStage = Math.max(solves.mostPerStage, solution.iterations);
      return solution;
    };
    const addSources: Step['addSources'] = (rates, state, delay) =>
      this.sources.addTo(rates, state, progress.time + delay, state.problem);
    const sidesAt = memoised((share: number) => this.openings.after(this.state, progress.time, share * dt));
    const surfaceFlow = this.surface && surfaceFlowOf(problem, this.surface, this.state, dt);
    const stageProblems = sideTimes(problem).map((share) => ({ ...sidesAt(share).problem, surfaceFlow }));
    const { end: next, stages } = imexStep(problem, this.state, {
      time: progress.time,
      dt,
      stageProblems,
      solveStage,
      addSources,
    });

    stopOn(findOverflow(next) ?? findVacuum(problem, next.sigma, problem.dryDensity));
    const extremes = survey(problem, next);
    if (extremes.crossingRate > this.runawayRate)
      stopOn({ symptom: 'runaway', cell: fastestCell(problem, this.state) });
    const time = dt === remaining ? until : progress.time + dt;
    this.record(stages, next, dt, time);
    this.state = { ...next, sideMemory: sidesAt(1).sideMemory, integrals: this.state.integrals };
    this.extremes = extremes;
    this.progress = { time, steps: progress.steps + 1, lastStep: dt, solves };
  }

  /** Takes note of a step that has succeeded, and ends at `time` in the state `next`. */
  private record(stages: StageState[], next: State<Float64Array>, dt: number, time: number): void {
    const { problem, progress, state } = this;
    if (progress.time >= (problem.averageFrom ?? Infinity)) integrate(problem, state.integrals!, [state, next], dt);
    if (recordLength(problem) === 0) return;
    const heldTerms = (k: number): Float64Array[][] =>
      this.sources.heldTerms(stages[k], progress.time + dt * stageTimes(problem.tableau)[k]);
    this.records.push(
      time,
      ...forcesOnBodies(problem, stages, dt, heldTerms),
      ...this.taps.flatMap((taps) => readProbe(taps, next)),
    );
  }
}
