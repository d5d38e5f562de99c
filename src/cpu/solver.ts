import type { Field } from '../common/field';
import { nextStop } from '../model/averages';
import { springVelocityAt } from '../model/bodies';
import { mapState, type State, type WholeState } from '../model/fields';
import { firstMarks } from '../model/flood-marks';
import { tapsOf, type Tap } from '../model/probes';
import { recordLength } from '../model/records';
import type { Splat } from '../model/splat';
import { blowUpError, fastestCell, notConvergedError } from '../scheme/failures';
import type { Problem } from '../scheme/problem';
import { noProgress, type Progress, type Solver } from '../scheme/solver';
import { SourceTiming } from '../scheme/source-timing';
import { allowedStep, landingStep, longestStep, runawayRate, type Pace } from '../scheme/step-control';
import { withMore } from '../scheme/step-limits';
import { CollocatedStepper } from './collocated/stepper';
import { StaggeredStepper } from './staggered/stepper';
import { integrate } from './step/averages';
import { markStep } from './step/flood-marks';
import { findOverflow, findVacuum, type Stepper, type Watcher } from './step/stepper';

export function stepperOf(problem: Problem): Stepper {
  return problem.isStaggered ? new StaggeredStepper(problem) : new CollocatedStepper(problem);
}

/** q, σ and the tracers at one probe. */
function readProbe(taps: Tap[], { momentum, sigma, tracers = [] }: State): number[] {
  const read = (field: Field, share: 'share' | 'sigmaShare' = 'share'): number =>
    taps.reduce((sum, tap) => sum + tap[share] * field[tap.cell], 0);
  return [...momentum.map((q) => read(q)), read(sigma, 'sigmaShare'), ...tracers.map((tracer) => read(tracer))];
}

/** The f64 reference. It shares no arithmetic on fields with the kernels, and favours plainness over speed. */
export class CpuSolver implements Solver {
  readonly records: number[] = [];
  private state: WholeState<Float64Array>;
  private pace: Pace;
  private runawayRate: number;
  private readonly stepper: Stepper;
  private readonly timing: SourceTiming;
  private readonly taps: Tap[][];

  constructor(
    private readonly problem: Problem,
    initial: WholeState,
    public progress: Progress = noProgress(),
  ) {
    const marks = initial.marks ?? firstMarks(problem, initial, progress.time);
    this.state = mapState({ ...initial, marks }, (field) => new Float64Array(field));
    this.stepper = stepperOf(problem);
    this.pace = this.stepper.paceOf(this.state);
    this.runawayRate = runawayRate(problem, this.pace);
    this.taps = problem.probes.map((probe) => tapsOf(problem, probe));
    this.timing = new SourceTiming(problem);
  }

  async advance(until: number, maxSteps: number): Promise<void> {
    for (let taken = 0; taken < maxSteps && this.progress.time < until; taken++)
      this.step(nextStop(this.problem, this.progress.time, until));
  }

  async touch(splats: Splat[]): Promise<void> {
    this.state = this.stepper.touch(this.state, splats);
    this.pace = this.stepper.paceOf(this.state);
    this.runawayRate = runawayRate(this.problem, this.pace);
  }

  setBodyVelocity(spring: number, velocity: number[]): void {
    this.state.staggered!.springs.set(velocity, springVelocityAt(spring, velocity.length));
  }

  async readState(): Promise<WholeState> {
    return mapState(this.state, (field) => field.slice());
  }

  async dispose(): Promise<void> {}

  private step(until: number): void {
    const { problem, progress, state } = this;
    const remaining = until - progress.time;
    const timing = this.timing.boundAt(progress.time, until);
    const allowed = allowedStep(problem, progress.steps, longestStep(problem, this.pace), timing);
    const { dt, limit } = landingStep(remaining, problem.stepRule.isLed ? { ...allowed, dt: Infinity } : allowed);
    const solves = structuredClone(progress.solves);
    const watcher: Watcher = {
      stopOn: (fault) => {
        if (fault) throw blowUpError(problem, progress, { ...fault, courant: dt * this.pace.advectionRate });
      },
      giveUp(solver, loop) {
        throw notConvergedError(problem, progress, solver, loop);
      },
      count(solver, newtonSteps, iterations) {
        solves.stages++;
        solves.newtonSteps += newtonSteps;
        solves.iterations[solver] = (solves.iterations[solver] ?? 0) + iterations;
        solves.mostPerStage = Math.max(solves.mostPerStage, iterations);
      },
    };
    const result = this.stepper.step(state, progress.time, dt, watcher);
    const { next, forces, discharges = [] } = result;

    watcher.stopOn(findOverflow(next) ?? findVacuum(problem, next.sigma, problem.dryDensity));
    next.integrals = state.integrals;
    next.marks = state.marks;
    const pace = this.stepper.paceOf(next);
    if (pace.crossingRate > this.runawayRate) watcher.stopOn({ symptom: 'runaway', cell: fastestCell(problem, state) });
    const time = dt === remaining ? until : progress.time + dt;
    if (progress.time >= (problem.averageFrom ?? Infinity)) integrate(problem, state.integrals!, [state, next], dt);
    if (state.marks) markStep(problem, state.marks, state, result, dt);
    if (recordLength(problem) > 0)
      this.records.push(time, ...forces, ...this.taps.flatMap((taps) => readProbe(taps, next)), ...discharges);
    this.state = next;
    this.pace = pace;
    this.progress = {
      time,
      steps: progress.steps + 1,
      lastStep: dt,
      solves,
      limits: withMore(progress.limits, { [limit]: 1 }),
    };
  }
}
