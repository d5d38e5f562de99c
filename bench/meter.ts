import { encodeDispatch, Queue, type Range } from '../src/gpu/device/queue';
import type { Dispatch } from '../src/gpu/device/workspace';

/** The most that one query set holds. */
const MOST_TIMESTAMPS = 4096;

/** Counts what a solver asks of its device. */
export class MeteredQueue extends Queue {
  counts = { dispatches: 0, bytes: 0, readbacks: 0 };
  /** While this is set, each dispatch is timed, and its milliseconds are added to those of its kernel. */
  profile?: Record<string, number>;

  override async submit(dispatches: Dispatch[]): Promise<void> {
    this.counts.dispatches += dispatches.length;
    this.counts.bytes += dispatches.reduce((sum, { bytes }) => sum + bytes, 0);
    const { profile } = this;
    if (!profile) return super.submit(dispatches);

    await Promise.all(dispatches.map(({ kernel }) => kernel.compiled));
    for (let first = 0; first < dispatches.length; first += MOST_TIMESTAMPS / 2) {
      const some = dispatches.slice(first, first + MOST_TIMESTAMPS / 2);
      const times = await (this.device.features.has('timestamp-query')
        ? this.timeOnDevice(some)
        : this.timeOnHost(some));
      some.forEach(({ name }, i) => (profile[name] = (profile[name] ?? 0) + times[i]));
    }
  }

  override readBack(staging: GPUBuffer, ranges: Range[]): Promise<ArrayBuffer> {
    this.counts.readbacks++;
    return super.readBack(staging, ranges);
  }

  /** Includes the wait for each dispatch. */
  private async timeOnHost(dispatches: Dispatch[]): Promise<number[]> {
    const times: number[] = [];
    for (const dispatch of dispatches) {
      const started = performance.now();
      await super.submit([dispatch]);
      await this.device.queue.onSubmittedWorkDone();
      times.push(performance.now() - started);
    }
    return times;
  }

  private async timeOnDevice(dispatches: Dispatch[]): Promise<number[]> {
    const { device } = this;
    const { QUERY_RESOLVE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    const querySet = device.createQuerySet({ type: 'timestamp', count: 2 * dispatches.length });
    const [resolved, staging] = [QUERY_RESOLVE | COPY_SRC, COPY_DST | MAP_READ].map((usage) =>
      device.createBuffer({ size: 8 * querySet.count, usage }),
    );
    const encoder = device.createCommandEncoder();
    dispatches.forEach((dispatch, i) => {
      const pass = encoder.beginComputePass({
        timestampWrites: { querySet, beginningOfPassWriteIndex: 2 * i, endOfPassWriteIndex: 2 * i + 1 },
      });
      encodeDispatch(pass, dispatch);
      pass.end();
    });
    encoder.resolveQuerySet(querySet, 0, querySet.count, resolved, 0);
    device.queue.submit([encoder.finish()]);
    const nanoseconds = new BigInt64Array(await super.readBack(staging, [{ buffer: resolved }]));
    for (const resource of [querySet, resolved, staging]) resource.destroy();
    return dispatches.map((_, i) => Number(nanoseconds[2 * i + 1] - nanoseconds[2 * i]) / 1e6);
  }
}
