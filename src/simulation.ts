import { bodyResults, type BodyResults } from './analysis/body-results';
import { diagnose } from './analysis/diagnostics';
import { energies } from './analysis/helmholtz';
import { RunHistory } from './analysis/history';
import type { Settled } from './analysis/steadiness';
import { nextLook, SteadyWatch } from './analysis/steady-watch';
import { surfacesOf, type Surface } from './analysis/surface';
import { findWarnings } from './analysis/warnings';
import { Watch } from './analysis/watch';
import type { Calibration } from './case/calibration';
import { resolveCase } from './case/case';
import { retimed, solverProblem, statedProblem } from './case/conversion';
import type { Ground } from './case/ground';
import { earlierReferences } from './case/migration';
import { moverOf } from './case/movers';
import { outline } from './case/problem';
import { withRasters, type Rasters } from './case/rasters';
import { fieldsOf } from './case/results';
import { notesOn } from './case/scheme-choice';
import type { Case, CaseInput } from './case/schema';
import { checkSeriesLast } from './case/series';
import { exactFields } from './case/setup';
import { checkPositions } from './case/travel-checks';
import { InputError } from './common/errors';
import { stepperOf } from './cpu/solver';
import { withStaggered } from './cpu/staggered/start';
import type { RunOptions, Simulation } from './interface';
import type { Splat } from './model/splat';
import type { Diagnostics } from './model/diagnostics';
import { mapState, type Fields, type WholeState } from './model/fields';
import { cellCount } from './model/grid';
import type { Reference } from './model/reference';
import { timeUnit } from './model/units';
import type { Problem } from './scheme/problem';
import { noProgress, type Backend, type Progress, type Solver } from './scheme/solver';
import { longestStep } from './scheme/step-control';
import { chiefLimits, refuseEndless, type LimitedStep } from './scheme/step-limits';
import { prepare, type Start } from './start';

export { prepare, type Start } from './start';
export { prepareToGoOn } from './going-on';

/** How long a batch of steps should take, so that progress is reported often enough. */
const BATCH_MILLISECONDS = 300;
const LARGEST_BATCH = 1024;

/** Up to this size the host finds the diagnostics sooner than the GPU's kernels for them would compile. */
const MOST_CELLS_TO_DIAGNOSE_HERE = 2 ** 16;

/** All that is needed to go on with a run. The state is in the solver's own terms. */
export interface Checkpoint extends Calibration, Ground {
  case: Case;
  creeps?: boolean;
  warnings: string[];
  progress: Progress;
  state: WholeState;
  /** One for each body. Checkpoints before version 5 have none. */
  references?: Reference[];
  /** The rows of the history, one after the other. */
  history?: Float64Array;
  /** A run goes on without their files. */
  rasters?: Rasters;
}

/** A simulation with what the command and the app need beyond the public interface. */
export class BackendSimulation implements Simulation {
  readonly case: Case;
  /** In the terms of the case, as the fields are. */
  readonly problem: Problem;
  readonly calibration: Calibration;
  readonly references: Reference[];
  readonly warnings: string[];
  readonly history: RunHistory;
  private readonly rasters?: Rasters;
  private readonly watch: Watch;
  private readonly steadyWatch?: SteadyWatch;
  /** In the units of the case, if the run began here. */
  private firstStep?: LimitedStep;
  private batch: number;
  private restedAt = performance.now();
  private turn: Promise<unknown> = Promise.resolve();
  private disposed = false;

  private constructor(
    { definition, problem, calibration, references, warnings, rasters }: Omit<Start, 'state'>,
    readonly solver: Solver,
    private readonly backend: Backend,
    rows?: Float64Array,
  ) {
    this.case = definition;
    this.problem = problem;
    this.calibration = calibration;
    this.references = references;
    this.warnings = warnings;
    this.rasters = rasters;
    this.batch = backend.smallestBatch;
    this.watch = new Watch(solverProblem(problem, calibration), backend.kind, warnings);
    this.history = new RunHistory(problem, calibration, references, rows);
    if (definition.time.until === 'steady')
      this.steadyWatch = new SteadyWatch(problem, calibration, references, this.history);
  }

  static async create(
    input: CaseInput,
    backend: Backend,
    toStart: (definition: Case) => Start | Promise<Start> = prepare,
  ): Promise<BackendSimulation> {
    const definition = resolveCase(input);
    backend.checkSize(outline(definition));
    return BackendSimulation.start(await toStart(definition), backend);
  }

  static async start(start: Start, backend: Backend): Promise<BackendSimulation> {
    const { definition, problem, calibration, time } = start;
    const solved = solverProblem(problem, calibration);
    const progress = time === undefined ? undefined : { ...noProgress(), time: time / timeUnit(calibration.units) };
    const state = solved.isStaggered
      ? withStaggered(solved, start.state, progress?.time ?? 0, progress ? start.projects : definition.project)
      : start.state;
    const first = progress ? undefined : longestStep(solved, stepperOf(solved).paceOf(state));
    // A program may never mean to reach its end, but the flow must at least be able to cross the domain.
    if (first) refuseEndless(solved, Math.min(1, solved.stepRule.end), first, solved.stepRule.end);
    const warnings = [...start.warnings, ...(first ? findWarnings(solved, state, first.dt, backend.kind) : [])];
    const solver = await backend.createSolver(solved, state, progress);
    const simulation = new BackendSimulation({ ...start, warnings }, solver, backend);
    simulation.firstStep = first && { ...first, dt: first.dt * timeUnit(calibration.units) };
    return simulation;
  }

  static async resume(checkpoint: Checkpoint, backend: Backend): Promise<BackendSimulation> {
    const { case: definition, warnings, progress, state, history, rasters, references: stored, ...others } = checkpoint;
    const { solids, movers, rest, water, creeps, ...calibration } = others;
    // A run that is extended may meet greater speeds.
    const moving = movers?.map(({ body, distances }) => moverOf(definition, body, distances));
    const ground = { ...calibration, solids, movers: moving, rest, water, creeps };
    backend.checkSize(outline(definition));
    const problem = statedProblem(withRasters(definition, rasters), ground, calibration.tracerBounds);
    const start = retimed(progress, 1 / timeUnit(calibration.units));
    const solved = solverProblem(problem, calibration);
    // Checkpoints before version 3 have the flow only at the centres.
    const lacksFaces = solved.isStaggered && !state.staggered;
    const whole = lacksFaces
      ? withStaggered(
          solved,
          mapState(state, (field) => new Float64Array(field)),
          start.time,
        )
      : state;
    const solver = await backend.createSolver(solved, whole, start);
    const references = stored ?? earlierReferences(definition, problem, calibration, state);
    const setting = { definition, problem, calibration, references, warnings: [...warnings], rasters };
    return new BackendSimulation(setting, solver, backend, history);
  }

  get notes(): string[] {
    return notesOn(this.case, this.problem.isStaggered, this.problem.projectsOnce);
  }

  get adapter(): string {
    return this.backend.adapter;
  }

  get progress(): Progress {
    return retimed(this.solver.progress, timeUnit(this.calibration.units));
  }

  get settled(): Settled | undefined {
    return this.steadyWatch?.verdict;
  }

  /** Whether it has run as far as its case asks. */
  get isFinished(): boolean {
    return this.progress.time >= this.case.time.end || this.settled !== undefined;
  }

  async step(count = 1, until = this.case.time.end): Promise<Progress> {
    if (!Number.isInteger(count) || count < 0)
      throw new InputError(`The number of steps must be whole, but is ${count}`);
    if (!Number.isFinite(until)) throw new InputError(`The time to stop at must be finite, but is ${until}`);
    return this.advance('advance', count, until);
  }

  /** Like `step`, but waits for a GPU only once, and so may take fewer. The run must not have reached `until`. */
  stepOnce(count: number, until: number): Promise<Progress> {
    return this.advance(this.solver.advanceOnce ? 'advanceOnce' : 'advance', count, until);
  }

  /** In the units of the case. */
  touch(splats: Splat[]): Promise<void> {
    const { length, speed } = this.calibration.units;
    const scaled = splats.map(({ centre, radius, push, tracer }) => ({
      centre: centre.map((place) => place / length),
      radius: radius / length,
      push: push.map((part) => part / speed),
      tracer,
    }));
    return this.inTurn(() => this.solver.touch!(scaled));
  }

  /** Of the body on springs of this number, in the units of the case. */
  setBodyVelocity(spring: number, velocity: number[]): Promise<void> {
    const inUnits = velocity.map((part) => part / this.calibration.units.speed);
    return this.inTurn(async () => this.solver.setBodyVelocity!(spring, inUnits));
  }

  async *iterate({ until, signal }: RunOptions = {}): AsyncGenerator<Progress, void> {
    while (!(until === undefined ? this.isFinished : this.progress.time >= until)) {
      signal?.throwIfAborted();
      await this.takeBatch(until ?? this.case.time.end);
      yield this.progress;
    }
  }

  /** As many steps as take a moment, but no more than `most`, and none past a look at whether the flow has settled. */
  async takeBatch(until: number, most = Infinity): Promise<void> {
    const started = performance.now();
    const before = this.progress.steps;
    const toLook = this.steadyWatch ? nextLook(before) - before : Infinity;
    const { steps } = await this.step(Math.min(this.batch, most, toLook), until);
    const fitting = ((steps - before) * BATCH_MILLISECONDS) / (performance.now() - started);
    this.batch = Math.max(this.backend.smallestBatch, Math.round(Math.min(LARGEST_BATCH, 4 * this.batch, fitting)));
    // The CPU solver never waits by itself, and events and signals must get their turn.
    if (this.backend.kind === 'cpu' && performance.now() - this.restedAt > BATCH_MILLISECONDS / 3) {
      await new Promise((resolve) => setTimeout(resolve));
      this.restedAt = performance.now();
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Progress, void> {
    return this.iterate();
  }

  /** Throws if the time `until` is out of all reach. */
  checkReach(until = this.case.time.end): void {
    checkSeriesLast(this.case, until);
    const { time, lastStep, limits } = this.progress;
    const step = lastStep > 0 ? { dt: lastStep, limit: chiefLimits(limits)[0] ?? 'flow' } : this.firstStep;
    if (step) refuseEndless(this.problem, until - time, step, until - time);
  }

  async run(options?: RunOptions): Promise<Progress> {
    if (!options?.signal) this.checkReach(options?.until);
    let latest = this.progress;
    for await (const progress of this.iterate(options)) latest = progress;
    return latest;
  }

  readFields(): Promise<Fields> {
    return this.inTurn(() => this.fields());
  }

  readHistory(): Record<string, Float64Array> {
    return this.history.columns();
  }

  readForces(): BodyResults {
    return bodyResults(this.problem, this.references, this.history);
  }

  readProbes(): Record<string, Record<string, number>> {
    return this.history.lastProbes();
  }

  readSurfaces(): Promise<Surface[]> {
    const { problem, references, history } = this;
    return this.inTurn(async () =>
      history.length > 0 && problem.bodies.length > 0
        ? surfacesOf(problem, references, await this.fields(), history)
        : [],
    );
  }

  exactFields(): Partial<Fields> | undefined {
    return exactFields(withRasters(this.case, this.rasters), this.problem, this.progress.time);
  }

  async diagnose(): Promise<Diagnostics> {
    const { solver, problem, calibration } = this;
    if (solver.diagnose && cellCount(problem.grid) > MOST_CELLS_TO_DIAGNOSE_HERE)
      return this.inTurn(() => solver.diagnose!({ ...calibration, gas: problem.gas }));
    const fields = await this.readFields();
    return { ...diagnose(problem, fields), energies: energies(problem, fields) };
  }

  async checkpoint(): Promise<Checkpoint> {
    const snapshot = await this.snapshot();
    return this.history.length > 0 ? { ...snapshot, history: this.history.rows(0, snapshot.progress.steps) } : snapshot;
  }

  /** A checkpoint without the history, which a frame does not need. */
  snapshot(): Promise<Checkpoint> {
    return this.inTurn(async () => ({
      case: this.case,
      ...this.calibration,
      progress: this.progress,
      state: await this.readState(),
      solids: this.problem.solids,
      movers: this.problem.movers,
      rest: this.problem.rest,
      water: this.problem.water,
      creeps: this.problem.isStaggered,
      rasters: this.rasters,
      references: this.references,
      warnings: [...this.warnings],
    }));
  }

  async dispose(): Promise<void> {
    if (this.disposed) return;
    this.disposed = true;
    await this.turn;
    await this.solver.dispose();
  }

  private advance(how: 'advance' | 'advanceOnce', count: number, until: number): Promise<Progress> {
    return this.inTurn(() => {
      checkSeriesLast(this.case, until);
      const before = this.history.length;
      return this.solver[how]!(until / timeUnit(this.calibration.units), count)
        .finally(() => this.history.add(this.solver.records.splice(0)))
        .then(() => this.followBodies(before))
        .then(() => this.watch.follow(this.solver.progress, () => this.readState()))
        .then(() => this.progress);
    });
  }

  /** Throws if a body has left the grid in a step from this one on. */
  private followBodies(first: number): void {
    const { problem, history, warnings } = this;
    for (let row = first; problem.movers.length > 0 && row < history.length; row++) {
      const { positions, time } = history.positionsAt(row);
      warnings.push(...checkPositions(problem, positions, time).filter((text) => !warnings.includes(text)));
    }
  }

  private async fields(): Promise<Fields> {
    return fieldsOf(this.problem, this.calibration, await this.readState(), this.progress.time);
  }

  private async readState(): Promise<WholeState> {
    const state = await this.solver.readState();
    this.watch.inspect(state, this.solver.progress);
    return state;
  }

  private async inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.disposed) throw new InputError('This simulation has been disposed of');
    const result = this.turn.then(work);
    this.turn = result.then(
      () => {},
      () => {},
    );
    return result;
  }
}
