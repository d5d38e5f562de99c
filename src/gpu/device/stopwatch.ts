import { range, sum } from 'd3-array';
import type { PassTimer, Queue } from './queue';

/** The time of more passes than this is unknown. */
const MOST_PASSES = 32;

/** Times passes by the GPU's own clock, which leaves out the waiting, and the other work that it is given. */
export class Stopwatch implements PassTimer {
  private readonly stamps: GPUQuerySet;
  private readonly resolved: GPUBuffer;
  private passes = 0;

  /** The device must have the feature timestamp-query. */
  constructor(device: GPUDevice) {
    this.stamps = device.createQuerySet({ type: 'timestamp', count: 2 * MOST_PASSES });
    this.resolved = device.createBuffer({
      size: 16 * MOST_PASSES,
      usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC,
    });
  }

  /** The seconds that the passes of `work` take, or NaN. They come back with its one read-back. */
  async time(queue: Queue, work: () => Promise<unknown>): Promise<number> {
    const booked = queue.book([{ buffer: this.resolved }]);
    queue.timer = this;
    this.passes = 0;
    await work().finally(() => (queue.timer = undefined));
    const stamps = new BigInt64Array(await booked());
    return this.passes > MOST_PASSES
      ? NaN
      : sum(range(this.passes), (pass) => Number(stamps[2 * pass + 1] - stamps[2 * pass])) / 1e9;
  }

  beginPass(encoder: GPUCommandEncoder): GPUComputePassEncoder {
    const first = 2 * (this.passes++ % MOST_PASSES);
    return encoder.beginComputePass({
      timestampWrites: { querySet: this.stamps, beginningOfPassWriteIndex: first, endOfPassWriteIndex: first + 1 },
    });
  }

  afterPass(encoder: GPUCommandEncoder): void {
    encoder.resolveQuerySet(this.stamps, 0, 2 * Math.min(this.passes, MOST_PASSES), this.resolved, 0);
  }

  dispose(): void {
    this.stamps.destroy();
    this.resolved.destroy();
  }
}
