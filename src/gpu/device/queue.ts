import { scoped } from './errors';
import type { Tuning } from './tuning';
import type { Dispatch } from './workspace';

/** The share of a submission that a dispatch takes, however small it is. */
const DISPATCH_OVERHEAD = 2 ** -11;

/** Windows resets a GPU that is busy with one submission for 2 s. */
const SUBMISSION_MILLISECONDS = 100;

const LARGEST_SUBMISSION = 2 ** 24;

/** In one dimension of a dispatch. */
const MOST_WORKGROUPS = 65_535;

export interface Range {
  buffer: GPUBuffer;
  offset?: number;
  size?: number;
}

/** A result that is on its way from the GPU. Asking for it waits only if no read-back has brought it yet. */
export type Later<Result> = () => Promise<Result>;

export interface PassTimer {
  beginPass(encoder: GPUCommandEncoder): GPUComputePassEncoder;
  afterPass(encoder: GPUCommandEncoder): void;
}

interface Booking {
  ranges: Range[];
  bytes?: Promise<ArrayBuffer>;
}

const bytesIn = (ranges: Range[]): number => ranges.reduce((sum, { buffer, size = buffer.size }) => sum + size, 0);

export function encodeDispatch(
  pass: GPUComputePassEncoder,
  { kernel, bindGroup, invocations, workgroupSize }: Dispatch,
): void {
  const groups = Math.ceil(invocations / workgroupSize);
  const rows = Math.ceil(groups / MOST_WORKGROUPS);
  pass.setPipeline(kernel.pipeline);
  pass.setBindGroup(0, bindGroup);
  pass.dispatchWorkgroups(Math.ceil(groups / rows), rows);
}

/** All that a solver asks of its device goes through here, where the benchmark can count it. */
export class Queue {
  /** While there is one, it is told of each pass. */
  timer?: PassTimer;
  /** The invocations that take about `SUBMISSION_MILLISECONDS`, as measured. */
  private capacity: number;
  private readonly bookings: Booking[] = [];
  private readonly verdicts: Promise<void>[] = [];

  constructor(
    readonly device: GPUDevice,
    readonly tuning: Tuning,
  ) {
    this.capacity = tuning.invocationsPerSubmission;
  }

  /** Runs synchronous work on the device. So as not to wait for its verdict, the next read-back reports a failure. */
  check<Result>(work: () => Result): Result {
    const { result, verdict } = scoped(this.device, work);
    verdict.catch(() => {});
    this.verdicts.push(verdict);
    return result;
  }

  /** Hands dispatches to the GPU, in pieces of bounded work, with at most two pieces waiting there at a time. */
  async submit(dispatches: Dispatch[]): Promise<void> {
    const { device } = this;
    await Promise.all([...new Set(dispatches)].map(({ kernel }) => kernel.compiled));
    let next = 0;
    const submitPiece = (): void => {
      const encoder = device.createCommandEncoder();
      const pass = this.timer?.beginPass(encoder) ?? encoder.beginComputePass();
      for (let work = 0; work < 1 && next < dispatches.length; next++) {
        encodeDispatch(pass, dispatches[next]);
        work += dispatches[next].invocations / this.capacity + DISPATCH_OVERHEAD;
      }
      pass.end();
      this.timer?.afterPass(encoder);
      device.queue.submit([encoder.finish()]);
    };

    let inFlight: Promise<number> = Promise.resolve(0);
    while (next < dispatches.length) {
      const first = next;
      this.check(submitPiece);
      if (next === dispatches.length) break;
      const previous = inFlight;
      inFlight = this.timePiece(dispatches.slice(first, next), previous);
      await previous;
    }
  }

  /** Firefox looks for finished work only every 100 ms, or when something is submitted. So this submits nothing, often. */
  async waitFor<Result>(pending: Promise<Result>): Promise<Result> {
    const polls = globalThis.navigator?.userAgent?.includes('Firefox');
    const timer = polls ? setInterval(() => this.device.queue.submit([]), 1) : undefined;
    return pending.finally(() => clearInterval(timer));
  }

  /** Fits `capacity` to the time of a full piece that has just been submitted. Returns when that piece was done. */
  private async timePiece(piece: Dispatch[], previousDone: Promise<number>): Promise<number> {
    const submitted = performance.now();
    // A lost device shows at the next read-back.
    await this.waitFor(this.device.queue.onSubmittedWorkDone()).catch(() => {});
    const done = performance.now();
    const milliseconds = Math.max(1, done - Math.max(submitted, await previousDone));
    const invocations = piece.reduce((sum, dispatch) => sum + dispatch.invocations, 0);
    // It grows with care, as dispatches that return at once make a piece look cheap.
    this.capacity = Math.min(
      2 * this.capacity,
      LARGEST_SUBMISSION,
      (invocations * SUBMISSION_MILLISECONDS) / milliseconds,
    );
    return done;
  }

  /** Asks for ranges of buffers without waiting: they come with the next read-back. Nothing may write to them till then. */
  book(ranges: Range[]): Later<ArrayBuffer> {
    const booking: Booking = { ranges };
    this.bookings.push(booking);
    return async () => {
      if (this.bookings.includes(booking)) await this.readWithBookings([]);
      return booking.bytes!;
    };
  }

  /** Copies ranges of buffers into `staging`, one after the other, and waits for them: a blocking read-back. */
  readBack(staging: GPUBuffer, ranges: Range[]): Promise<ArrayBuffer> {
    return this.bookings.length > 0 ? this.readWithBookings(ranges) : this.fetch(staging, ranges);
  }

  private async readWithBookings(ranges: Range[]): Promise<ArrayBuffer> {
    const bookings = this.bookings.splice(0);
    const all = [...ranges, ...bookings.flatMap((booking) => booking.ranges)];
    const staging = this.device.createBuffer({
      size: bytesIn(all),
      usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
    });
    const fetched = this.fetch(staging, all).finally(() => staging.destroy());
    let start = bytesIn(ranges);
    for (const booking of bookings) {
      const from = start;
      const to = (start += bytesIn(booking.ranges));
      booking.bytes = fetched.then((bytes) => bytes.slice(from, to));
      // After a failure nobody may ask for them.
      booking.bytes.catch(() => {});
    }
    return (await fetched).slice(0, bytesIn(ranges));
  }

  private async fetch(staging: GPUBuffer, ranges: Range[]): Promise<ArrayBuffer> {
    const encoder = this.device.createCommandEncoder();
    let filled = 0;
    for (const { buffer, offset = 0, size = buffer.size } of ranges) {
      encoder.copyBufferToBuffer(buffer, offset, staging, filled, size);
      filled += size;
    }
    this.device.queue.submit([encoder.finish()]);
    const verdicts = this.verdicts.splice(0);
    try {
      await this.waitFor(staging.mapAsync(GPUMapMode.READ, 0, filled));
      const bytes = staging.getMappedRange(0, filled).slice(0);
      staging.unmap();
      return bytes;
    } finally {
      // The first failure is the cause of the others.
      for (const verdict of verdicts) await verdict;
    }
  }
}
