import { nextStop } from '../model/averages';
import type { Splat } from '../model/splat';
import type { CaseTerms, Diagnostics } from '../model/diagnostics';
import type { WholeState } from '../model/fields';
import { firstMarks } from '../model/flood-marks';
import { recordLength } from '../model/records';
import { blowUpError, fastestCell, notConvergedError, type BlowUp } from '../scheme/failures';
import type { Problem } from '../scheme/problem';
import { noProgress, type CountedSolver, type Progress, type Solver } from '../scheme/solver';
import { solvesInStep } from '../scheme/stages';
import { allowedStep, landingStep, startingShare } from '../scheme/step-control';
import { STEP_LIMITS, withMore, type LimitedStep, type StepLimit } from '../scheme/step-limits';
import { firstBudgets, type Budget } from './step/budget';
import { HALT_REASONS, LANDING_STEPS, type Report } from './step/control';
import { splatting, limitAfter } from './step/splats';
import { checked, watchingForLoss } from './device/errors';
import type { Later, Queue } from './device/queue';
import { decodeStruct, encodeStructs, structOf, type Struct } from './device/struct';
import { EXTREMES_BYTES, Workspace, type Dispatch } from './device/workspace';
import { GpuDiagnostics } from './view/diagnostics';
import { MOST_STEPS_PER_BATCH } from './step/records';
import { compiledIn, settingsOf } from './step/settings';
import { showing, type Shown } from './view/shown-state';
import { CollocatedStepper } from './collocated/stepper';
import { staggeredConstants } from './staggered/mesh';
import { StaggeredStepper } from './staggered/stepper';
import type { Stepper } from './step/stepper';
import type { Finisher } from './step/sums';

const MOST_DISPATCHES_PER_BATCH = 2 ** 15;

/**
 * Runs batches of steps on the GPU, with one read-back a batch. The GPU chooses each Δt and ends each pressure solve
 * itself. When it needs the host (to land on a time, for more dispatches, for another solver, or on a failure) it
 * halts, the rest of the batch does nothing, and Wⁿ is still whole.
 */
export class GpuSolver implements Solver {
  readonly stepper: Stepper;
  readonly records: number[] = [];
  private readonly structs: Record<'control' | 'batch', Struct>;
  private readonly buffers: Record<'control' | 'batch' | 'stepLog' | 'staging', GPUBuffer>;
  private readonly beginBatch: Dispatch;
  private readonly budgets: Record<CountedSolver, Budget>;
  private readonly diagnostics: Partial<Record<Finisher, GpuDiagnostics>> = {};
  private showing?: ReturnType<typeof showing>;
  private splatting?: ReturnType<typeof splatting>;
  private report!: Report;

  private constructor(
    readonly workspace: Workspace,
    readonly problem: Problem,
    readonly queue: Queue,
    initial: WholeState,
    public progress: Progress,
  ) {
    const { UNIFORM, MAP_READ } = GPUBufferUsage;
    this.structs = {
      control: structOf('common/control-block', 'Control'),
      batch: structOf('step/batch', 'Batch'),
    };
    const control = workspace.allocate('control', this.structs.control.size, UNIFORM);
    const stepLog = workspace.allocate('step log', 4 * MOST_STEPS_PER_BATCH);
    const batch = workspace.allocate('batch', this.structs.batch.size, UNIFORM);
    this.buffers = {
      control,
      batch,
      stepLog,
      staging: workspace.allocate('report', control.size + stepLog.size * Math.max(1, recordLength(problem)), MAP_READ),
    };
    Object.assign(workspace.shared, this.buffers, {
      settings: workspace.uniform(structOf('common/settings', 'Settings'), settingsOf(problem)),
      extremes: workspace.allocate('extremes', EXTREMES_BYTES),
    });
    this.stepper = problem.isStaggered
      ? new StaggeredStepper(workspace, problem, queue, initial.staggered!.masses)
      : new CollocatedStepper(workspace, problem, queue);
    this.budgets = firstBudgets();
    this.beginBatch = this.stepper.decide('begin_batch');
  }

  static create(queue: Queue, problem: Problem, initial: WholeState, progress = noProgress()): Promise<GpuSolver> {
    const { device } = queue;
    const { constants, generated } = compiledIn(problem, queue.tuning);
    const workspace = new Workspace(device, {
      constants: { ...constants, ...(problem.isStaggered && staggeredConstants(problem)) },
      generated,
    });
    return watchingForLoss(device, async () => {
      try {
        const solver = await checked(device, () => new GpuSolver(workspace, problem, queue, initial, progress));
        const { stepper } = solver;
        await solver.execute(() => {
          stepper.write(
            { ...initial, marks: initial.marks ?? firstMarks(problem, initial, progress.time) },
            progress.steps,
          );
          return [...stepper.prepare(), ...stepper.survey(progress.steps), stepper.decide('appraise_initial_state')];
        });
        await solver.throwIfFailed();
        // The GPU has halted, so this step does nothing but compile its kernels.
        const { linearSolver, budgets } = solver;
        await solver.execute(() => stepper.dispatches(progress.steps, linearSolver, budgets[linearSolver].allowance));
        return solver;
      } catch (error) {
        workspace.dispose();
        throw error;
      }
    });
  }

  async advance(until: number, maxSteps: number): Promise<void> {
    const lastStep = this.progress.steps + maxSteps;
    while (this.progress.time < until && this.progress.steps < lastStep)
      await this.advanceOnce(until, lastStep - this.progress.steps);
  }

  advanceOnce(until: number, maxSteps: number): Promise<void> {
    return watchingForLoss(this.workspace.device, () =>
      this.runBatch(nextStop(this.problem, this.progress.time, until), maxSteps),
    );
  }

  async touch(splats: Splat[]): Promise<void> {
    const { workspace, problem, queue, stepper } = this;
    const prepare = (): Dispatch[] =>
      (this.splatting ??= splatting(workspace, problem, queue.tuning, stepper))(splats, this.progress.steps);
    await queue.submit(queue.check(prepare));
    // The host does not wait for the new Δt, so until the next report it plans with a bound.
    this.report.stepLimit = limitAfter(problem, splats, this.report.stepLimit);
  }

  setBodyVelocity(spring: number, velocity: number[]): void {
    (this.stepper as StaggeredStepper).movers!.setVelocity(this.progress.steps, spring, velocity);
  }

  readState(): Promise<WholeState<Float32Array>> {
    return watchingForLoss(this.workspace.device, () => this.stepper.read(this.progress.steps));
  }

  diagnose(terms: CaseTerms): Promise<Diagnostics> {
    return watchingForLoss(this.workspace.device, async () => (await this.diagnoseLater(terms, 'host'))());
  }

  async diagnoseLater(terms: CaseTerms, finisher: Finisher): Promise<Later<Diagnostics>> {
    const { workspace, problem, queue } = this;
    const diagnostics = (this.diagnostics[finisher] ??= queue.check(
      () => new GpuDiagnostics(workspace, problem, queue, finisher),
    ));
    return diagnostics.measure(
      queue.check(() => this.shownState(terms)),
      terms,
    );
  }

  /** The solution as users are to see it. */
  shownState({ sigmaOffset, units }: Pick<CaseTerms, 'sigmaOffset' | 'units'>): Shown {
    this.showing ??= showing(this.workspace, this.problem, this.queue.tuning, -sigmaOffset / units.sigma);
    return this.showing(this.stepper.stateAfter(this.progress.steps));
  }

  async dispose(): Promise<void> {
    this.workspace.dispose();
  }

  private get linearSolver(): CountedSolver {
    const { pressureSolver, isStaggered } = this.problem;
    if (isStaggered) return 'multigrid';
    return pressureSolver !== 'auto' ? pressureSolver : this.report.suitsJacobi ? 'jacobi' : 'fft';
  }

  /** A step that the case names counts at its own value, not at its rounding to f32. */
  private exactStep(dt: number): number {
    const { step, maxStep } = this.problem.stepRule;
    return [step, maxStep].find((named) => named !== undefined && Math.fround(named) === dt) ?? dt;
  }

  /**
   * Runs the dispatches of at most so many steps, and waits for the GPU's report. That one read-back also brings the Δt
   * of each step that was completed, and the values of their records.
   */
  private async execute(prepare: () => Dispatch[], steps = 0): Promise<{ log: number[]; recorded: Float32Array }> {
    const { control, stepLog, staging } = this.buffers;
    const { records } = this.stepper;
    await this.queue.submit(this.queue.check(prepare));
    const ranges = [
      { buffer: control },
      { buffer: stepLog },
      ...(records && steps > 0 ? [{ buffer: records.buffer, size: 4 * records.length * steps }] : []),
    ];
    const bytes = await this.queue.readBack(staging, ranges);
    this.report = decodeStruct(this.structs.control, bytes) as Report;
    const log = [...new Float32Array(bytes, control.size, this.report.batchSteps)].map((dt) => this.exactStep(dt));
    return { log, recorded: new Float32Array(bytes, control.size + stepLog.size) };
  }

  /** The step that the host sets, unless the GPU chooses; the time after which the GPU must pause; and the most steps to queue. */
  private planBatch(until: number, maxSteps: number): { set?: LimitedStep; remainingTime: number; steps: number } {
    const { progress, problem, report, stepper } = this;
    const { clock } = stepper;
    const remainingTime = until - progress.time;
    const ofState = { dt: this.exactStep(report.stepLimit), limit: STEP_LIMITS[report.limitOfState] };
    const allowed = allowedStep(problem, progress.steps, ofState, clock.timing.boundAt(progress.time, until));
    const stepsBeforeLanding = remainingTime / allowed.dt - LANDING_STEPS;
    // The host sets a step near the landing, with a margin lest the GPU round otherwise and pause before it; the
    // short steps of a start; and every step for which it must evaluate something itself.
    const mustSet = startingShare(problem, progress.steps) < 1 || clock.needsHost;
    if (stepsBeforeLanding >= 0.01 && !mustSet)
      return {
        remainingTime,
        steps: Math.ceil(Math.min(maxSteps, clock.bounds ? Infinity : stepsBeforeLanding)),
      };
    const set = landingStep(remainingTime, allowed);
    // The GPU rounds the clock's bound in its own way, so a whole step is left to it even here.
    const isLeftToGpu = clock.bounds && !mustSet && set.dt === allowed.dt && set.dt < remainingTime;
    return isLeftToGpu ? { remainingTime: 1e30, steps: 1 } : { set, remainingTime, steps: 1 };
  }

  private async runBatch(until: number, maxSteps: number): Promise<void> {
    const { linearSolver: solver, progress, problem, stepper } = this;
    const budget = this.budgets[solver];
    const { set, remainingTime, ...planned } = this.planBatch(
      until,
      Math.min(maxSteps, MOST_STEPS_PER_BATCH, budget.longestBatch),
    );
    const landing = set?.dt ?? 0;
    const limit = this.report.stepLimit;
    const wound = stepper.clock.wind({
      time: progress.time,
      until,
      steps: planned.steps,
      limit,
      step: landing || problem.stepRule.step,
    });
    const steps = Math.min(planned.steps, wound.steps);

    const { log, recorded } = await this.execute(() => {
      const batch = {
        ...wound.batch,
        remainingTime,
        landingStep: landing,
        choosesSolver: Number(problem.pressureSolver === 'auto' && !problem.isStaggered),
        usesJacobi: Number(solver !== 'fft'),
        stepsBefore: progress.steps,
      };
      this.workspace.device.queue.writeBuffer(this.buffers.batch, 0, encodeStructs(this.structs.batch, [batch]));
      const isAveraged = progress.time >= (problem.averageFrom ?? Infinity);
      const byParity = [0, 1].map((ahead) =>
        stepper.dispatches(progress.steps + ahead, solver, budget.allowance, isAveraged),
      );
      const length = Math.min(steps, Math.ceil(MOST_DISPATCHES_PER_BATCH / byParity[0].length));
      return [this.beginBatch, ...Array.from({ length }, (_, i) => byParity[i % 2]).flat()];
    }, steps);

    const taken = landing ? log.map(() => landing) : log;
    const after = (time: number, dt: number): number =>
      landing === until - time ? until : landing ? time + dt : stepper.clock.after(time, dt, until);
    let time = progress.time;
    const times = taken.map((dt) => (time = after(time, dt)));
    times.forEach((end, step) => this.records.push(...(stepper.records?.recordOf(recorded, step, end) ?? [])));
    this.account(taken, time, solver, set?.limit);
    const wanted = { newtonSteps: this.report.newtonStepsWanted, iterations: this.report.iterationsWanted };
    if (HALT_REASONS[this.report.haltReason] === 'OUT_OF_DISPATCHES') budget.grow(wanted);
    else budget.record(wanted, log.length);
    await this.throwIfFailed();
  }

  /** Adds the steps of a batch, which has reached `time`, to the progress. Only the host knows the `limit` of a step that it has set. */
  private account(log: number[], time: number, solver: CountedSolver, limit?: StepLimit): void {
    const { progress, report } = this;
    const { solves } = progress;
    this.progress = {
      time,
      steps: progress.steps + log.length,
      lastStep: log.at(-1) ?? progress.lastStep,
      solves: {
        stages: solves.stages + log.length * solvesInStep(this.problem),
        newtonSteps: solves.newtonSteps + report.batchNewtonSteps,
        iterations: { ...solves.iterations, [solver]: (solves.iterations[solver] ?? 0) + report.batchIterations },
        mostPerStage: Math.max(solves.mostPerStage, report.batchMostPerStage),
      },
      limits: withMore(
        progress.limits,
        limit
          ? { [limit]: log.length }
          : Object.fromEntries(STEP_LIMITS.map((each, i) => [each, report.batchLimits[i]])),
      ),
    };
  }

  private async throwIfFailed(): Promise<void> {
    const { problem, progress, report } = this;
    const blowUp = (symptom: BlowUp['symptom'], cell: number): Error =>
      blowUpError(problem, progress, { symptom, cell, courant: report.dt * report.advectionRate });
    switch (HALT_REASONS[report.haltReason]) {
      case 'NEWTON_FAILED':
        throw notConvergedError(problem, progress, this.linearSolver, 'newton');
      case 'LINEAR_FAILED':
        throw notConvergedError(problem, progress, this.linearSolver, 'linear');
      case 'OVERFLOW':
        throw blowUp('overflow', report.faultyCell);
      case 'VACUUM':
        throw blowUp('vacuum', report.faultyCell);
      case 'RUNAWAY':
        throw blowUp('runaway', fastestCell(problem, await this.readState()));
    }
  }
}
