import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { CACHE } from '../paths';

/** The folder in which a browser keeps its state, on loan to this process. */
export interface Profile {
  path: string;
  /** The profile of a browser that did not end well is thrown away. */
  giveBack(isWhole: boolean): void;
}

/** A profile only saves time, so no trouble with it may stop a run. */
function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

const remove = (path: string): boolean => succeeds(() => rmSync(path, { recursive: true, force: true }));

/**
 * Chrome starts sooner in a profile that it has used before, and finds its compiled shaders there. Only one browser
 * can use a profile, so a command takes it by renaming it, and any other that runs meanwhile gets an empty one.
 */
export function borrowProfile(browserPath: string): Profile | undefined {
  // The machines of a cluster may share one home.
  const name = createHash('sha1').update(`${hostname()} ${browserPath}`).digest('hex').slice(0, 12);
  const folder = join(CACHE, 'profiles', name);
  const kept = join(folder, 'kept');
  const path = join(folder, `${process.pid}-${randomUUID()}`);
  if (!succeeds(() => mkdirSync(folder, { recursive: true }))) return undefined;
  for (const loan of readdirSync(folder)) {
    const borrower = parseInt(loan);
    if (borrower > 0 && !succeeds(() => process.kill(borrower, 0))) remove(join(folder, loan));
  }
  if (!succeeds(() => renameSync(kept, path)) && !succeeds(() => mkdirSync(path))) return undefined;
  return { path, giveBack: (isWhole) => void ((isWhole && succeeds(() => renameSync(path, kept))) || remove(path)) };
}
