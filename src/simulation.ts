import { resolveCase, type Case } from './case/case';
import { exactFields, fieldsOf, type Fields } from './case/fields';
import type { CaseInput } from './case/schema';
import { outline } from './case/problem';
import { setUp, type Frame } from './case/setup';
import { InputError } from './errors';
import type { Backend, Progress, Solver } from './scheme/solver';

/** How long a batch of steps should take, so that progress is reported often enough. */
const BATCH_MILLISECONDS = 300;
const LARGEST_BATCH = 1024;

export interface RunOptions {
  /** The time to stop at; by default the case's `time.end`. */
  until?: number;
  onProgress?: (progress: Progress) => void;
}

/** A case that is being solved. Await each call before the next. */
export interface Simulation {
  /** The case, with its defaults filled in. */
  readonly case: Case;
  /** What does the arithmetic. */
  readonly adapter: string;
  readonly progress: Progress;
  /** Takes `count` steps, or fewer if it reaches the time `until` (by default the case's `time.end`). */
  step(count?: number, until?: number): Promise<Progress>;
  run(options?: RunOptions): Promise<Progress>;
  readFields(): Promise<Fields>;
  /** The case's exact solution at the present time, if it has one. */
  exactFields(): Partial<Fields> | undefined;
  dispose(): Promise<void>;
}

export class BackendSimulation implements Simulation {
  readonly case: Case;

  private constructor(
    definition: Case,
    readonly frame: Frame,
    readonly solver: Solver,
    private readonly backend: Backend,
  ) {
    this.case = definition;
  }

  static async create(input: CaseInput, backend: Backend): Promise<BackendSimulation> {
    const definition = resolveCase(input);
    backend.checkSize(outline(definition));
    const { problem, initial, frame } = setUp(definition);
    // A faulty exact solution is better found before the run, where that is cheap.
    if (initial.sigma.length <= 2 ** 18) exactFields(definition, frame, definition.time.end);
    return new BackendSimulation(definition, frame, await backend.createSolver(problem, initial), backend);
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
    await this.solver.advance(until, count);
    return this.progress;
  }

  async run({ until = this.case.time.end, onProgress }: RunOptions = {}): Promise<Progress> {
    let batch = this.backend.smallestBatch;
    do {
      const started = performance.now();
      await this.step(batch, until);
      onProgress?.(this.progress);
      const growth = Math.min(4, BATCH_MILLISECONDS / (performance.now() - started));
      batch = Math.min(LARGEST_BATCH, Math.max(this.backend.smallestBatch, Math.round(batch * growth)));
    } while (this.progress.time < until);
    return this.progress;
  }

  async readFields(): Promise<Fields> {
    return fieldsOf(this.frame, await this.solver.readState(), this.progress.time);
  }

  exactFields(): Partial<Fields> | undefined {
    return exactFields(this.case, this.frame, this.progress.time);
  }

  dispose(): Promise<void> {
    return this.solver.dispose();
  }
}
