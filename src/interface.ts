import type { BodyResults } from './analysis/body-results';
import type { Settled } from './analysis/steadiness';
import type { Surface } from './analysis/surface';
import type { Case } from './case/schema';
import type { Fields } from './model/fields';
import type { Progress } from './scheme/solver';

export interface RunOptions {
  /** The time to stop at. By default it is the case's `time.end`, or sooner if its `time.until` is `steady`. */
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
  /** With `time.until: steady`: what the flow has become, once a run has stopped for that. */
  readonly settled: Settled | undefined;
  /** Ways in which the result is likely to mislead, each with the setting that helps. */
  readonly warnings: readonly string[];
  /** Which keys of the case do not apply to the scheme that it takes. */
  readonly notes: readonly string[];
  /** Takes `count` steps, or fewer if it reaches the time `until` (by default the case's `time.end`). */
  step(count?: number, until?: number): Promise<Progress>;
  /** Runs, and yields a few times a second. `for await (const progress of simulation)` does the same to the end. */
  iterate(options?: RunOptions): AsyncGenerator<Progress, void>;
  run(options?: RunOptions): Promise<Progress>;
  readFields(): Promise<Fields>;
  /** For each step so far: its `time`, the loads on each body, and the flow at each probe, by the columns of history.csv. */
  readHistory(): Record<string, Float64Array>;
  /** In the last step, with the keys that `allmach run --json` has for the bodies. */
  readForces(): BodyResults;
  /** In the last step: for each probe, its values by the names that they have in the history. */
  readProbes(): Record<string, Record<string, number>>;
  /** The pressure and the shear along each body. */
  readSurfaces(): Promise<Surface[]>;
  /** The case's exact solution at the present time, if it has one. */
  exactFields(): Partial<Fields> | undefined;
  /** Frees its memory on the GPU. */
  dispose(): Promise<void>;
}
