import type { AdapterDescription } from './adapter';

/** How work is cut up. It changes the order of sums, and so the rounding, but not the scheme. */
export interface Tuning {
  /** The layout of a state: see src/gpu/step/state-layout.ts. */
  planar: boolean;
  /** The most cells that one invocation takes, along the last axis. */
  longestStrip: number;
  /** The width and the length of the strips that advection walks. */
  stripWidth: number;
  walkLength: number;
  /** If not 0, the passes of a plain box, but for advection, go along x, so many cells at a time: a processor's cache likes that, a GPU not. */
  scanLength: number;
  /** Strips get shorter on small grids, to keep this many invocations. */
  fewestInvocations: number;
  /** The most values in one butterfly of the Fourier transform. */
  largestRadix: number;
  /** On grids up to this size, one invocation takes all passes of a transform for its pair of lines. */
  mostCellsInPairs: number;
  /** Whether the invocations of a workgroup work together, in shared memory. On a processor their barriers are ruinous. */
  cooperates: boolean;
  /** The most complex values and invocations that the device allows a workgroup. */
  workgroupValues: number;
  largestWorkgroup: number;
  /** The size of the first submissions, before their time has been measured. */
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
    largestRadix: 8,
    mostCellsInPairs: 0,
    cooperates: true,
    invocationsPerSubmission: 2 ** 20,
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
    mostCellsInPairs: 2 ** 18,
    cooperates: false,
    invocationsPerSubmission: 2 ** 20,
    smallestBatch: 1,
  },
} satisfies Record<string, Omit<Tuning, 'workgroupValues' | 'largestWorkgroup'>>;

export type TuningName = keyof typeof TUNINGS;

export function tuningFor({ software, limits }: AdapterDescription, name?: TuningName): Tuning {
  return {
    ...TUNINGS[name ?? (software ? 'software' : 'hardware')],
    workgroupValues: Math.min(4096, limits.maxComputeWorkgroupStorageSize / 8),
    largestWorkgroup: Math.min(256, limits.maxComputeInvocationsPerWorkgroup, limits.maxComputeWorkgroupSizeX),
  };
}
