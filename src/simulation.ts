import { splitVector } from './analysis/helmholtz';
import { resolveCase } from './case/case';
import { centredProblem, fieldsOf, statedProblem, type Centring } from './case/centring';
import { outline } from './case/problem';
import type { Case, CaseInput } from './case/schema';
import { exactFields, initialState, type Projection } from './case/setup';
import { InputError } from './common/errors';
import type { Fields, State } from './model/fields';
import type { Problem } from './scheme/problem';
import type { Backend, Progress, Solver } from './scheme/solver';

/** How long a batch of steps should take, so that progress is reported often enough. */
const BATCH_MILLISECONDS = 300;
const LARGEST_BATCH = 1024;

export interface RunOptions {
  /** The time to stop at; by default the case's `time.end`. */
  until?: number;
  /** Stops after the batch of steps in hand, by throwing the signal's reason. The simulation can go on from there. */
  signal?: AbortSignal;
}

/** A case that is being solved. Calls take their turn, one after the other. */
export interface Simulation extends AsyncIterable<Progress> {
  /** The case, with its defaults filled in. */
  readonly case: Case;
  /** What does the arithmetic. */
  readonly adapter: string;
  readonly progress: Progress;
  /** Takes `count` steps, or fewer if it reaches the time `until` (by default the case's `time.end`). */
  step(count?: number, until?: number): Promise<Progress>;
  /** Runs, and yields a few times a second. `for await (const progress of simulation)` does the same to the end. */
  iterate(options?: RunOptions): AsyncGenerator<Progress, void>;
  run(options?: RunOptions): Promise<Progress>;
  readFields(): Promise<Fields>;
  /** The case's exact solution at the present time, if it has one. */
  exactFields(): Partial<Fields> | undefined;
  /** Frees its memory on the GPU. */
  dispose(): Promise<void>;
}

/** All that is needed to go on with a run. The state is in the solver's own terms. */
export interface Checkpoint extends Centring {
  case: Case;
  progress: Progress;
  state: State;
}

/** A simulation with what the command and the app need beyond the public interface. */
export class BackendSimulation implements Simulation {
  readonly case: Case;
  /** In the terms of the case, as the fields are. */
  readonly problem: Problem;
  private batch: number;
  private restedAt = performance.now();
  private turn: Promise<unknown> = Promise.resolve();
  private disposed = false;

  private constructor(
    definition: Case,
    readonly centring: Centring,
    readonly solver: Solver,
    private readonly backend: Backend,
  ) {
    this.case = definition;
    this.problem = statedProblem(definition, centring);
    this.batch = backend.smallestBatch;
  }

  /** `withData` may put arrays in the place of the files that the case names. */
  static async create(
    input: CaseInput,
    backend: Backend,
    withData = async (definition: Case): Promise<Case> => definition,
  ): Promise<BackendSimulation> {
    const definition = resolveCase(input);
    backend.checkSize(outline(definition));
    const project: Projection = (mesh, velocity) => splitVector(mesh, velocity).solenoidal;
    const { state, centring } = initialState(await withData(definition), project);
    const problem = centredProblem(definition, centring);
    // A faulty exact solution is better found before the run, where that is cheap.
    if (state.sigma.length <= 2 ** 18)
      exactFields(definition, statedProblem(definition, centring).gas, definition.time.end);
    return new BackendSimulation(definition, centring, await backend.createSolver(problem, state), backend);
  }

  static async resume(
    { case: definition, progress, state, ...centring }: Checkpoint,
    backend: Backend,
  ): Promise<BackendSimulation> {
    backend.checkSize(outline(definition));
    const solver = await backend.createSolver(centredProblem(definition, centring), state, progress);
    return new BackendSimulation(definition, centring, solver, backend);
  }

  get adapter(): string {
    return this.backend.adapter;
  }

  get progress(): Progress {
    return this.solver.progress;
  }

  async step(count = 1, until = this.case.time.end): Promise<Progress> {
    if (!Number.isInteger(count) || count < 0)
      throw new InputError(`The number of steps must be whole, but is ${count}`);
    if (!Number.isFinite(until)) throw new InputError(`The time to stop at must be finite, but is ${until}`);
    return this.inTurn(() => this.solver.advance(until, count).then(() => this.progress));
  }

  async *iterate({ until = this.case.time.end, signal }: RunOptions = {}): AsyncGenerator<Progress, void> {
    while (!(this.progress.time >= until)) {
      signal?.throwIfAborted();
      const [started, before] = [performance.now(), this.progress.steps];
      const { steps } = await this.step(this.batch, until);
      const fitting = ((steps - before) * BATCH_MILLISECONDS) / (performance.now() - started);
      this.batch = Math.max(this.backend.smallestBatch, Math.round(Math.min(LARGEST_BATCH, 4 * this.batch, fitting)));
      // The CPU solver never waits by itself, and events and signals must get their turn.
      if (this.backend.kind === 'cpu' && performance.now() - this.restedAt > BATCH_MILLISECONDS / 3) {
        await new Promise((resolve) => setTimeout(resolve));
        this.restedAt = performance.now();
      }
      yield this.progress;
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Progress, void> {
    return this.iterate();
  }

  async run(options?: RunOptions): Promise<Progress> {
    let latest = this.progress;
    for await (const progress of this.iterate(options)) latest = progress;
    return latest;
  }

  readFields(): Promise<Fields> {
    return this.inTurn(async () =>
      fieldsOf(this.problem, this.centring, await this.solver.readState(), this.progress.time),
    );
  }

  exactFields(): Partial<Fields> | undefined {
    return exactFields(this.case, this.problem.gas, this.progress.time);
  }

  checkpoint(): Promise<Checkpoint> {
    return this.inTurn(async () => ({
      case: this.case,
      ...this.centring,
      progress: this.progress,
      state: await this.solver.readState(),
    }));
  }

  async dispose(): Promise<void> {
    if (this.disposed) return;
    this.disposed = true;
    await this.turn;
    await this.solver.dispose();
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
