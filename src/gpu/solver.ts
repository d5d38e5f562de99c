import { nextStop } from '../model/averages';
import type { Splat } from '../model/splat';
import type { CaseTerms, Diagnostics } from '../model/diagnostics';
import type { WholeState } from '../model/fields';
import { cellCount } from '../model/grid';
import { recordLength } from '../model/probes';
import { blowUpError, fastestCell, notConvergedError, type BlowUp } from '../scheme/failures';
import type { LinearSolver, Problem } from '../scheme/problem';
import { noProgress, type Progress, type Solver } from '../scheme/solver';
import { landingStep, solverForSlowSound, startingShare } from '../scheme/step-control';
import { implicitStageCount } from '../scheme/tableau';
import { firstBudgets, type Budget } from './budget';
import { HALT_REASONS, LANDING_STEPS, type Report } from './control';
import { splatting, limitAfter } from './splats';
import { checked, watchingForLoss } from './device/errors';
import type { Later, Queue } from './device/queue';
import { decodeStruct, encodeStructs, structOf, type Struct } from './device/struct';
import { readComponents, writeComponents } from './device/transfer';
import { EXTREMES_BYTES, Workspace, type Dispatch } from './device/workspace';
import { GpuDiagnostics } from './diagnostics';
import { MOST_STEPS_PER_BATCH } from './records';
import { compiledIn, settingsOf } from './settings';
import { showing, type Shown } from './shown-state';
import { StepKernels } from './step';
import type { Finisher } from './sums';

const MOST_DISPATCHES_PER_BATCH = 2 ** 15;

/**
 * Runs batches of steps on the GPU, with one read-back a batch. The GPU chooses each Δt and ends each pressure solve
 * itself. When it needs the host (to land on a time, for more dispatches, for another solver, or on a failure) it
 * halts, the rest of the batch does nothing, and Wⁿ is still whole.
 */
export class GpuSolver implements Solver {
  readonly kernels: StepKernels;
  readonly records: number[] = [];
  private readonly structs: Record<'control' | 'batch', Struct>;
  private readonly buffers: Record<'control' | 'batch' | 'stepLog' | 'staging', GPUBuffer>;
  private readonly beginBatch: Dispatch;
  private readonly budgets: Record<LinearSolver, Budget>;
  private readonly diagnostics: Partial<Record<Finisher, GpuDiagnostics>> = {};
  private showing?: ReturnType<typeof showing>;
  private splatting?: ReturnType<typeof splatting>;
  private report!: Report;

  private constructor(
    readonly workspace: Workspace,
    readonly problem: Problem,
    readonly queue: Queue,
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
    this.kernels = new StepKernels(workspace, problem, queue.tuning);
    this.budgets = firstBudgets(problem);
    this.beginBatch = this.kernels.decide('begin_batch');
  }

  static create(queue: Queue, problem: Problem, initial: WholeState, progress = noProgress()): Promise<GpuSolver> {
    const { device } = queue;
    const workspace = new Workspace(device, compiledIn(problem, queue.tuning));
    return watchingForLoss(device, async () => {
      try {
        const solver = await checked(device, () => new GpuSolver(workspace, problem, queue, progress));
        const { kernels, stateBuffer } = solver;
        await solver.execute(() => {
          writeComponents(queue, stateBuffer, [...initial.momentum, initial.sigma]);
          kernels.tracers?.write(initial.tracers!, progress.steps);
          kernels.openings?.writeMemory(initial.sideMemory!, progress.steps);
          kernels.averages?.write(initial.integrals!);
          return [...kernels.survey(progress.steps), kernels.decide('appraise_initial_state')];
        });
        await solver.throwIfFailed();
        // The GPU has halted, so this step does nothing but compile its kernels.
        const { linearSolver, budgets } = solver;
        await solver.execute(() => kernels.dispatches(progress.steps, linearSolver, budgets[linearSolver].allowance));
        return solver;
      } catch (error) {
        workspace.dispose();
        throw error;
      }
    });
  }

  /** The buffer that holds the solution now, laid out as shaders/common/state.wgsl says. */
  get stateBuffer(): GPUBuffer {
    return this.kernels.stateAfter(this.progress.steps);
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
    const { workspace, problem, queue, kernels } = this;
    const prepare = (): Dispatch[] =>
      (this.splatting ??= splatting(workspace, problem, queue.tuning, kernels))(splats, this.progress.steps);
    await queue.submit(queue.check(prepare));
    // The host does not wait for the new Δt, so until the next report it plans with a bound.
    this.report.stepLimit = limitAfter(problem, splats, this.report.stepLimit);
  }

  readState(): Promise<WholeState<Float32Array>> {
    const { device } = this.workspace;
    const { grid } = this.problem;
    return watchingForLoss(device, async () => {
      const momentum = await readComponents(this.queue, this.stateBuffer, cellCount(grid), grid.cells.length + 1);
      return {
        sigma: momentum.pop()!,
        momentum,
        tracers: await this.kernels.tracers?.read(this.queue, this.progress.steps),
        sideMemory: await this.kernels.openings?.readMemory(this.queue, this.progress.steps),
        integrals: await this.kernels.averages?.read(this.queue),
      };
    });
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
    return this.showing(this.stateBuffer, this.progress.steps > 0);
  }

  async dispose(): Promise<void> {
    this.workspace.dispose();
  }

  private get linearSolver(): LinearSolver {
    const { pressureSolver } = this.problem;
    return pressureSolver !== 'auto'
      ? pressureSolver
      : this.report.suitsJacobi
        ? solverForSlowSound(this.problem)
        : 'fft';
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
    const { records } = this.kernels;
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

  /** The step that the host sets, or 0 if the GPU chooses; the time after which the GPU must pause; and the most steps to queue. */
  private planBatch(until: number, maxSteps: number): { landing: number; remainingTime: number; steps: number } {
    const { progress, problem, kernels } = this;
    const { clock } = kernels;
    const remainingTime = until - progress.time;
    const share = startingShare(problem, progress.steps);
    const limit = share * Math.min(this.exactStep(this.report.stepLimit), clock.timing.boundAt(progress.time, until));
    const stepsBeforeLanding = remainingTime / limit - LANDING_STEPS;
    // The host sets a step near the landing, with a margin lest the GPU round otherwise and pause before it; the
    // short steps of a start; and every step for which it must evaluate something itself.
    const mustSet = share < 1 || clock.needsHost;
    if (stepsBeforeLanding >= 0.01 && !mustSet)
      return {
        landing: 0,
        remainingTime,
        steps: Math.ceil(Math.min(maxSteps, clock.bounds ? Infinity : stepsBeforeLanding)),
      };
    const landing = landingStep(remainingTime, limit);
    // The GPU rounds the clock's bound in its own way, so a whole step is left to it even here.
    const isLeftToGpu = clock.bounds && !mustSet && landing === limit && landing < remainingTime;
    return isLeftToGpu ? { landing: 0, remainingTime: 1e30, steps: 1 } : { landing, remainingTime, steps: 1 };
  }

  private async runBatch(until: number, maxSteps: number): Promise<void> {
    const { linearSolver: solver, progress, problem, kernels } = this;
    const budget = this.budgets[solver];
    const { landing, remainingTime, ...planned } = this.planBatch(
      until,
      Math.min(maxSteps, MOST_STEPS_PER_BATCH, budget.longestBatch),
    );
    const limit = this.report.stepLimit;
    const wound = kernels.clock.wind({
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
        choosesSolver: Number(problem.pressureSolver === 'auto'),
        usesJacobi: Number(solver !== 'fft'),
        stepsBefore: progress.steps,
      };
      this.workspace.device.queue.writeBuffer(this.buffers.batch, 0, encodeStructs(this.structs.batch, [batch]));
      const isAveraged = progress.time >= (problem.averageFrom ?? Infinity);
      const byParity = [0, 1].map((ahead) =>
        kernels.dispatches(progress.steps + ahead, solver, budget.allowance, isAveraged),
      );
      const length = Math.min(steps, Math.ceil(MOST_DISPATCHES_PER_BATCH / byParity[0].length));
      return [this.beginBatch, ...Array.from({ length }, (_, i) => byParity[i % 2]).flat()];
    }, steps);

    const taken = landing ? log.map(() => landing) : log;
    const after = (time: number, dt: number): number =>
      landing === until - time ? until : landing ? time + dt : kernels.clock.after(time, dt, until);
    let time = progress.time;
    const times = taken.map((dt) => (time = after(time, dt)));
    times.forEach((end, step) => this.records.push(...(kernels.records?.recordOf(recorded, step, end) ?? [])));
    this.account(taken, time, solver);
    const wanted = { newtonSteps: this.report.newtonStepsWanted, iterations: this.report.iterationsWanted };
    if (HALT_REASONS[this.report.haltReason] === 'OUT_OF_DISPATCHES') budget.grow(wanted);
    else budget.record(wanted, log.length);
    await this.throwIfFailed();
  }

  /** Adds the steps of a batch, which has reached `time`, to the progress. */
  private account(log: number[], time: number, solver: LinearSolver): void {
    const { progress, report } = this;
    const { solves } = progress;
    this.progress = {
      time,
      steps: progress.steps + log.length,
      lastStep: log.at(-1) ?? progress.lastStep,
      solves: {
        stages: solves.stages + log.length * implicitStageCount(this.problem.tableau),
        newtonSteps: solves.newtonSteps + report.batchNewtonSteps,
        iterations: { ...solves.iterations, [solver]: solves.iterations[solver] + report.batchIterations },
        mostPerStage: Math.max(solves.mostPerStage, report.batchMostPerStage),
      },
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
