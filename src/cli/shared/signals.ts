import { constants } from 'node:os';

/** A run was stopped by a signal, and has saved its state. */
export class Interrupted extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

let guard: AbortController | undefined;

/** Ends the command through `exit`, whose hooks stop the browser; or first lets a guarded run save itself. */
export function handleSignals(): void {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    const status = 128 + constants.signals[name];
    let firstAt = 0;
    process.on(name, () => {
      // npm passes on a Ctrl-C that has already come straight from the terminal.
      if (!guard || (guard.signal.aborted && performance.now() - firstAt > 1000)) process.exit(status);
      if (guard.signal.aborted) return;
      firstAt = performance.now();
      console.error('\nSaving a checkpoint. Press Ctrl-C again to stop at once.');
      guard.abort(new Interrupted(`Stopped by ${name}.`, status));
    });
  }
}

/** While `work` runs, a signal aborts it instead of ending the command. */
export async function guarded<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  guard = new AbortController();
  try {
    return await work(guard.signal);
  } finally {
    guard = undefined;
  }
}
