import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const STANDARD_ERROR = 2;

/** Node cannot point a file descriptor elsewhere, so this calls the C library, through the optional package `koffi`. */
async function loadDescriptorCalls(): Promise<
  Record<'dup' | 'dup2', (...descriptors: number[]) => number> | undefined
> {
  const library = { linux: 'libc.so.6', darwin: 'libSystem.B.dylib' }[process.platform as string];
  if (!library) return undefined;
  const libc = (await import('koffi')).default.load(library);
  return { dup: libc.func('int dup(int)'), dup2: libc.func('int dup2(int, int)') };
}

/**
 * Calls `work`, and drops the lines matching `noise` that native code writes to standard error before it returns. Where
 * that cannot be arranged, the lines stay.
 */
export async function withoutNoise<Result>(noise: RegExp, work: () => Result): Promise<Result> {
  let calls, folder;
  try {
    calls = await loadDescriptorCalls();
    folder = calls && mkdtempSync(join(tmpdir(), 'allmach-'));
  } catch {
    // The noise does no harm.
  }
  if (!calls || !folder) return work();
  const path = join(folder, 'stderr');
  const [original, catcher] = [calls.dup(STANDARD_ERROR), openSync(path, 'w')];
  calls.dup2(catcher, STANDARD_ERROR);
  try {
    return work();
  } finally {
    calls.dup2(original, STANDARD_ERROR);
    for (const descriptor of [original, catcher]) closeSync(descriptor);
    process.stderr.write(readFileSync(path, 'utf8').replace(noise, ''));
    rmSync(folder, { recursive: true });
  }
}
