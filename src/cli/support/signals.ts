import { constants } from 'node:os';

/** A run was stopped by a signal. */
export class Interrupted extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** Aborted by the first signal. It stays so, which keeps a sweep from going on to its next member. */
const interruption = new AbortController();
let guards = 0;

/** Ends the command through `exit`, whose hooks stop the browser; or first lets a guarded run save itself. */
export function handleSignals(): void {
  let firstAt = 0;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    const status = 128 + constants.signals[name];
    process.on(name, () => {
      // npm passes on a Ctrl-C that has already come straight from the terminal.
      if (guards === 0 || (interruption.signal.aborted && performance.now() - firstAt > 1000)) process.exit(status);
      if (interruption.signal.aborted) return;
      firstAt = performance.now();
      console.error(`\nSaving a checkpoint.${name === 'SIGINT' ? ' Press Ctrl-C again to stop at once.' : ''}`);
      interruption.abort(new Interrupted(`Stopped by ${name}.`, status));
    });
  }
}

/** While `work` runs, a signal aborts it instead of ending the command. */
export async function guarded<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  interruption.signal.throwIfAborted();
  guards++;
  try {
    return await work(interruption.signal);
  } finally {
    guards--;
  }
}

/** For work that has nothing to save, and need not be waited for. */
export function untilAborted<Result>(signal: AbortSignal, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
