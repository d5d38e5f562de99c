import { messageOf, RunError } from '../errors';
import type { Tuning } from './tuning';
import { WORKGROUP_SIZE, type Dispatch } from './workspace';

/** A dispatch costs about as much as this many invocations, however small it is. */
const DISPATCH_OVERHEAD = 2 ** -11;

/** In one dimension of a dispatch. */
const MOST_WORKGROUPS = 65_535;

/** Submits dispatches in pieces of bounded work, with at most two pieces in flight. */
export async function submit(device: GPUDevice, dispatches: Dispatch[], tuning: Tuning): Promise<void> {
  await Promise.all([...new Set(dispatches)].map(({ kernel }) => kernel.compiled));
  let inFlight: Promise<unknown> | undefined;
  let next = 0;
  const submitPiece = (): void => {
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    for (let work = 0; work < 1 && next < dispatches.length; next++) {
      const { kernel, bindGroup, invocations } = dispatches[next];
      pass.setPipeline(kernel.pipeline);
      pass.setBindGroup(0, bindGroup);
      const groups = Math.ceil(invocations / WORKGROUP_SIZE);
      const rows = Math.ceil(groups / MOST_WORKGROUPS);
      pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
      work += invocations / tuning.invocationsPerSubmission + DISPATCH_OVERHEAD;
    }
    pass.end();
    device.queue.submit([encoder.finish()]);
  };

  while (next < dispatches.length) {
    await checked(device, submitPiece);
    if (next === dispatches.length) return;
    const previous = inFlight;
    inFlight = device.queue.onSubmittedWorkDone();
    // The read-back that follows reports a lost device.
    inFlight.catch(() => {});
    await previous;
  }
}

/** Copies ranges of buffers into `staging`, one after the other, and waits for them: a blocking read-back. */
export async function readBack(
  device: GPUDevice,
  staging: GPUBuffer,
  ranges: { buffer: GPUBuffer; offset?: number; size?: number }[],
): Promise<ArrayBuffer> {
  const encoder = device.createCommandEncoder();
  let filled = 0;
  for (const { buffer, offset = 0, size = buffer.size } of ranges) {
    encoder.copyBufferToBuffer(buffer, offset, staging, filled, size);
    filled += size;
  }
  device.queue.submit([encoder.finish()]);
  await staging.mapAsync(GPUMapMode.READ, 0, filled);
  const bytes = staging.getMappedRange(0, filled).slice(0);
  staging.unmap();
  return bytes;
}

export class OutOfMemory extends RunError {}

/** Runs synchronous work on a device. WebGPU fails silently unless it is asked. */
export async function checked<Result>(device: GPUDevice, work: () => Result): Promise<Result> {
  device.pushErrorScope('validation');
  device.pushErrorScope('out-of-memory');
  let result: Result;
  let scopes: Promise<GPUError | null>[];
  try {
    result = work();
  } finally {
    scopes = [device.popErrorScope(), device.popErrorScope()];
  }
  const [memory, validation] = await Promise.all(scopes);
  if (memory) throw new OutOfMemory(`The adapter ran out of memory: ${memory.message}`);
  if (validation) throw new RunError(`WebGPU refused a command: ${validation.message}`);
  return result;
}

/** Turns the rejection that a lost device causes into a message. */
export async function watchingForLoss<Result>(device: GPUDevice, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof RunError) throw error;
    const lost = await Promise.race([device.lost, new Promise<undefined>((resolve) => setTimeout(resolve, 100))]);
    if (!lost) throw new RunError(`The GPU failed: ${messageOf(error)}`);
    throw new RunError(
      `The GPU device was lost (${lost.message || lost.reason}). It may have run out of memory, or its driver was reset.`,
    );
  }
}
