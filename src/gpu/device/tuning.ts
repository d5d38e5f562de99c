/** How work is cut up. It changes the order of sums, and so the rounding, but not the scheme. */
export interface Tuning {
  /** The layout of a state: see shaders/common/state.wgsl. */
  planar: boolean;
  /** The most cells that one invocation takes, along the last axis. */
  longestStrip: number;
  /** The width and the length of the strips that advection walks. */
  stripWidth: number;
  walkLength: number;
  /** If not 0, passes that only read go along x, so many cells at a time: a processor's cache likes that, a GPU not. */
  scanLength: number;
  /** Strips get shorter on small grids, to keep this many invocations. */
  fewestInvocations: number;
  /** The most values in one butterfly of the Fourier transform. */
  largestRadix: number;
  /** The complex values that a workgroup may hold (16 KiB), or 0 where barriers cost more than they save. */
  workgroupValues: number;
  /** About 100 ms of work: Windows resets a GPU that is busy for 2 s. */
  invocationsPerSubmission: number;
  /** The fewest steps between two read-backs, each of which may idle a GPU for milliseconds. */
  smallestBatch: number;
}

export const TUNINGS = {
  hardware: {
    planar: true,
    longestStrip: 16,
    stripWidth: 1,
    walkLength: 16,
    scanLength: 0,
    fewestInvocations: 2 ** 16,
    largestRadix: 16,
    workgroupValues: 2048,
    invocationsPerSubmission: 2 ** 24,
    smallestBatch: 16,
  },
  software: {
    planar: false,
    longestStrip: 8,
    stripWidth: 4,
    walkLength: 32,
    scanLength: 128,
    fewestInvocations: 2 ** 7,
    largestRadix: 32,
    workgroupValues: 0,
    invocationsPerSubmission: 2 ** 20,
    smallestBatch: 1,
  },
} satisfies Record<string, Tuning>;

export type TuningName = keyof typeof TUNINGS;

export function tuningFor({ software }: { software: boolean }, name?: TuningName): Tuning {
  return TUNINGS[name ?? (software ? 'software' : 'hardware')];
}
