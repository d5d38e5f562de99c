import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { readdir, readFile, rm, rmdir } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { version } from '../../../package.json';
import { resolveCase } from '../../case/case';
import { upgraded } from '../../case/scheme-choice';
import { InputError, messageOf } from '../../common/errors';
import { parseCheckpoint } from '../../io/checkpoint';
import type { Checkpoint } from '../../simulation';
import type { BackendOptions } from '../support/backends';
import type { NamedCase } from '../support/case-argument';
import { withFile } from '../../runtime/disk';
import { writeWhole } from '../support/files';
import type { RunSummary } from '../support/solve';
import { isInputOf, ownRasters } from './rasters';

export const FILES = {
  record: 'run.json',
  checkpoint: 'checkpoint.npz',
  diagnostics: 'diagnostics.csv',
  spareDiagnostics: 'diagnostics-spare.csv',
  history: 'history.csv',
  spareHistory: 'history-spare.csv',
  historyPlot: 'history.png',
  surfacePlot: 'surface.png',
  frames: 'frames',
  series: 'series.pvd',
  dataset: 'fields.zarr',
};

/** Everything that a run may write into its folder, but for its surfaces and its rasters. */
const RUN_FILES = [
  'final.npz',
  'final.png',
  'final.vti',
  'final.vtr',
  'last-good.npz',
  'last-good.png',
  ...Object.values(FILES),
];

export const surfaceFile = (body: string): string => `${body}.surface.csv`;

/** Those of the bodies that the record in a folder names. */
function ownSurfaces(folder: string): string[] {
  try {
    const bodies = Object.keys(JSON.parse(readFileSync(join(folder, FILES.record), 'utf8')).case.bodies ?? {});
    return readdirSync(folder).filter((name) => bodies.map(surfaceFile).includes(name));
  } catch {
    return [];
  }
}

/** The names of what an earlier run has left in a folder. */
export function resultsIn(folder: string): string[] {
  return [...RUN_FILES.filter((name) => existsSync(join(folder, name))), ...ownSurfaces(folder), ...ownRasters(folder)];
}

export function holdsResults(folder: string): boolean {
  return resultsIn(folder).length > 0;
}

const RECORD_VERSION = 1;

/** What run.json holds. */
export interface RunRecord extends BackendOptions {
  named: NamedCase;
  /** Each that has taken steps, in order. */
  adapters: string[];
  warnings?: string[];
  /** Once the run has reached its end. */
  summary?: RunSummary;
}

export async function writeRecord(folder: string, { named, ...rest }: RunRecord): Promise<void> {
  const document = {
    formatVersion: RECORD_VERSION,
    allmach: version,
    name: named.name,
    ...rest,
    dataFolder: relative(folder, named.dataFolder),
    case: named.definition,
  };
  await writeWhole(join(folder, FILES.record), `${JSON.stringify(document, null, 2)}\n`);
}

export async function readRecord(folder: string): Promise<RunRecord | undefined> {
  const path = join(folder, FILES.record);
  if (!existsSync(path)) return undefined;
  try {
    const {
      formatVersion,
      allmach,
      name,
      dataFolder,
      case: written,
      backend,
      runtime,
      adapters,
      summary,
    } = JSON.parse(await readFile(path, 'utf8'));
    if (formatVersion !== RECORD_VERSION) throw new Error(`it is of version ${formatVersion}, not ${RECORD_VERSION}`);
    const definition = /^0\.[12]\./.test(allmach) ? upgraded(resolveCase(written)) : resolveCase(written);
    return {
      named: { name, title: definition.title ?? name, definition, dataFolder: resolve(folder, dataFolder) },
      backend,
      runtime,
      adapters: [...adapters],
      summary,
    };
  } catch (error) {
    throw new InputError(`${path} cannot be read: ${messageOf(error)}`);
  }
}

export async function readCheckpoint(folder: string): Promise<Checkpoint | undefined> {
  // The app puts the title of the case before the name.
  const names = (await readdir(folder).catch(() => [])).filter((name) => name.endsWith(`.${FILES.checkpoint}`));
  const own = join(folder, FILES.checkpoint);
  const path = !existsSync(own) && names.length === 1 ? join(folder, names[0]) : own;
  if (!existsSync(path)) return undefined;
  try {
    return await withFile(path, path, (source) => parseCheckpoint(source, path));
  } catch (error) {
    // A checkpoint that is only unreadable, or of a later version, must not be thrown away.
    const advice = messageOf(error).includes(' is damaged')
      ? ' Put a copy of the checkpoint in its place, or delete it to run from the start.'
      : '';
    throw new InputError(`${messageOf(error)}.\nNothing was changed.${advice}`);
  }
}

async function removeMatching(folder: string, pattern: RegExp, recursive = false): Promise<void> {
  for (const name of await readdir(folder, { recursive }).catch(() => []))
    if (pattern.test(name)) await rm(join(folder, name));
}

/** Removes the drafts that a killed run has left. */
export async function removeDrafts(folder: string): Promise<void> {
  for (const place of ['', FILES.frames, FILES.dataset])
    await removeMatching(join(folder, place), /\.\d+\.partial$/, place !== '');
}

/** A log gets by with a file that is locked. Any other that stayed would pass for one of the new run. */
const unlessHeld = (name: string) => (error: unknown) => {
  if (name !== FILES.diagnostics && name !== FILES.history)
    throw new InputError(`Could not replace ${name}: ${messageOf(error)}. Close the program that has it open`);
};

/** Removes what an earlier run wrote, and nothing else. A raster that the `next` case reads stays. */
export async function clearResults(folder: string, next: NamedCase): Promise<void> {
  // The checkpoint first, so that a half-cleared folder cannot be resumed.
  for (const name of [FILES.checkpoint, ...ownSurfaces(folder), ...RUN_FILES.toReversed()]) {
    if (name !== FILES.frames)
      await rm(join(folder, name), { force: true, recursive: name === FILES.dataset }).catch(unlessHeld(name));
  }
  const isInput = isInputOf(next);
  for (const place of [folder, join(folder, FILES.frames)]) {
    for (const name of ownRasters(place))
      if (!isInput(join(place, name))) await rm(join(place, name)).catch(unlessHeld(name));
  }
  await removeMatching(join(folder, FILES.frames), /^frame-\d+\.(npz|png|vti)$/);
  await rmdir(join(folder, FILES.frames)).catch(() => {});
}
