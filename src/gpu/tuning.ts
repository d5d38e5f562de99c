/** How work is cut up. It changes the order of sums, and so the rounding, but not the scheme. */
export interface Tuning {
  /** The most cells that one invocation takes. */
  longestRun: number;
  /** Runs get shorter on small grids, to keep this many invocations. */
  fewestInvocations: number;
  /** The most values in one butterfly of the Fourier transform. */
  largestRadix: number;
  /** About 100 ms of work: Windows resets a GPU that is busy for 2 s. */
  invocationsPerSubmission: number;
  /** The fewest steps between two read-backs, each of which may idle a GPU for milliseconds. */
  smallestBatch: number;
}

export const TUNINGS = {
  hardware: {
    longestRun: 16,
    fewestInvocations: 2 ** 16,
    largestRadix: 16,
    invocationsPerSubmission: 2 ** 24,
    smallestBatch: 16,
  },
  software: {
    longestRun: 32,
    fewestInvocations: 2 ** 7,
    largestRadix: 32,
    invocationsPerSubmission: 2 ** 19,
    smallestBatch: 1,
  },
} satisfies Record<string, Tuning>;

export type TuningName = keyof typeof TUNINGS;

export function tuningFor({ software }: { software: boolean }, name?: TuningName): Tuning {
  return TUNINGS[name ?? (software ? 'software' : 'hardware')];
}
