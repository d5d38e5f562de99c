import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { messageOf, RunError } from '../../common/errors';
import { memoised } from '../../common/memoised';
import { DIST } from '../../runtime/paths';
import type { FrameFailure, FrameOrder } from './frames';

/** One thread serves all runs of a command. It is never ended, as ending a thread can crash a native package that it has loaded. */
const thread = memoised(() => {
  const worker = new Worker(join(DIST, 'frame-worker.js'));
  const failure = once(worker, 'error').then(([error]): FrameFailure => ({ message: messageOf(error) }));
  worker.unref();
  return { worker, failure };
});

/** Converts, draws and writes frames on another thread, one at a time, while the solver goes on. */
export class FrameWriter {
  private pending: Promise<FrameFailure | null> = Promise.resolve(null);

  /** The thread takes a moment to start, which the solver's own start can hide. */
  static warmUp(): void {
    thread();
  }

  /** Waits only for the frame before. */
  async write(order: FrameOrder): Promise<void> {
    await this.finish();
    const { worker, failure } = thread();
    worker.ref();
    worker.postMessage(order);
    const answer = new Promise<FrameFailure | null>((resolve) => worker.once('message', resolve));
    this.pending = Promise.race([answer, failure]).finally(() => worker.unref());
  }

  /** Returns when all frames are on disk, and throws if one could not be written. */
  async finish(): Promise<void> {
    const failure = await this.pending;
    if (failure) throw new RunError(failure.message, { cause: failure });
  }
}
