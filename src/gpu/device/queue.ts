import { checked } from './errors';
import type { Tuning } from './tuning';
import { WORKGROUP_SIZE, type Dispatch } from './workspace';

/** The share of a submission that a dispatch takes, however small it is. */
const DISPATCH_OVERHEAD = 2 ** -11;

/** In one dimension of a dispatch. */
const MOST_WORKGROUPS = 65_535;

export interface Range {
  buffer: GPUBuffer;
  offset?: number;
  size?: number;
}

export function encodeDispatch(pass: GPUComputePassEncoder, { kernel, bindGroup, invocations }: Dispatch): void {
  const groups = Math.ceil(invocations / WORKGROUP_SIZE);
  const rows = Math.ceil(groups / MOST_WORKGROUPS);
  pass.setPipeline(kernel.pipeline);
  pass.setBindGroup(0, bindGroup);
  pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
}

/** All that a solver asks of its device goes through here, where the benchmark can count it. */
export class Queue {
  constructor(
    readonly device: GPUDevice,
    readonly tuning: Tuning,
  ) {}

  /** Hands dispatches to the GPU, in pieces of bounded work, with at most two pieces waiting there at a time. */
  async submit(dispatches: Dispatch[]): Promise<void> {
    const { device } = this;
    await Promise.all([...new Set(dispatches)].map(({ kernel }) => kernel.compiled));
    let next = 0;
    const submitPiece = (): void => {
      const encoder = device.createCommandEncoder();
      const pass = encoder.beginComputePass();
      for (let work = 0; work < 1 && next < dispatches.length; next++) {
        encodeDispatch(pass, dispatches[next]);
        work += dispatches[next].invocations / this.tuning.invocationsPerSubmission + DISPATCH_OVERHEAD;
      }
      pass.end();
      device.queue.submit([encoder.finish()]);
    };

    const checks: Promise<void>[] = [];
    let inFlight: Promise<unknown> | undefined;
    while (next < dispatches.length) {
      checks.push(checked(device, submitPiece));
      if (next === dispatches.length) break;
      const previous = inFlight;
      inFlight = Promise.allSettled([checks[checks.length - 1], device.queue.onSubmittedWorkDone()]);
      await previous;
    }
    await Promise.all(checks);
  }

  /** Copies ranges of buffers into `staging`, one after the other, and waits for them: a blocking read-back. */
  async readBack(staging: GPUBuffer, ranges: Range[]): Promise<ArrayBuffer> {
    const encoder = this.device.createCommandEncoder();
    let filled = 0;
    for (const { buffer, offset = 0, size = buffer.size } of ranges) {
      encoder.copyBufferToBuffer(buffer, offset, staging, filled, size);
      filled += size;
    }
    this.device.queue.submit([encoder.finish()]);
    await staging.mapAsync(GPUMapMode.READ, 0, filled);
    const bytes = staging.getMappedRange(0, filled).slice(0);
    staging.unmap();
    return bytes;
  }
}
