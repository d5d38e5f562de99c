import { constants, existsSync } from 'node:fs';
import { access, mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { InputError, messageOf, RunError } from '../../common/errors';
import { PRINT_FONT } from '../../render/plot/axes';
import { drawFigure, type Figure } from '../../render/plot/figure';
import { DIST } from '../../runtime/paths';
import { encodePng } from './png';

type Piece = string | Uint8Array;

export function writeFailure(path: string, cause: unknown): RunError {
  const full = ['ENOSPC', 'EDQUOT'].includes((cause as NodeJS.ErrnoException).code ?? '');
  return new RunError(
    `Could not write ${path}: ${full ? 'the disk is full' : messageOf(cause)}. What was written before is whole.`,
    { cause },
  );
}

/** Windows refuses to replace a file that another program has open, with one of these codes. */
const HELD_CODES = ['EPERM', 'EBUSY', 'EACCES'];

/** A virus scanner lets go of a file within seconds. */
const PATIENCE_SECONDS = 15;

async function renamePatiently(from: string, to: string, seconds: number): Promise<void> {
  for (let waited = 0, pause = 10; ; waited += pause, pause = Math.min(2 * pause, 1000)) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!HELD_CODES.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      if (waited >= 1000 * seconds)
        throw new Error(`another program may have it open (${messageOf(error)})`, { cause: error });
      await delay(pause);
    }
  }
}

/** The file appears whole or not at all, also if the power fails. */
export async function writeWhole(
  path: string,
  contents: Piece | Iterable<Piece> | ReadableStream<Uint8Array>,
  patience = PATIENCE_SECONDS,
): Promise<string> {
  const draft = `${path}.${process.pid}.partial`;
  try {
    await mkdir(dirname(path), { recursive: true });
    const file = await open(draft, 'w');
    try {
      await writeFile(file, contents as Iterable<Piece>);
      await file.sync();
    } finally {
      await file.close();
    }
    await renamePatiently(draft, path, patience);
    return path;
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw writeFailure(path, error);
  }
}

export async function renderPng(figure: Figure): Promise<Uint8Array> {
  const { createCanvas, GlobalFonts } = await import('@napi-rs/canvas');
  // The font comes with the package, as servers often have none.
  if (!GlobalFonts.has(PRINT_FONT)) GlobalFonts.registerFromPath(join(DIST, 'font', 'DejaVuSans.ttf'), PRINT_FONT);
  const canvas = drawFigure(figure, (width, height) => createCanvas(width, height));
  return encodePng(canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height));
}

export async function writePng(path: string, figure: Figure): Promise<string> {
  return writeWhole(path, await renderPng(figure));
}

export interface OutputOptions {
  out?: string;
  force?: boolean;
}

async function checkWritable(folder: string): Promise<void> {
  let existing = resolve(folder);
  for (; !existsSync(existing); existing = dirname(existing)) {
    if (dirname(existing) === existing)
      throw new InputError(`Results cannot go into ${folder}: there is no drive ${existing}`);
  }
  try {
    // The dot fails for a file.
    await access(`${existing}/.`, constants.W_OK);
  } catch {
    throw new InputError(`Results cannot go into ${folder}: ${existing} is not a folder that can be written to`);
  }
}

/** Where a command that writes `files` may do so: `--out`, or else a new folder in `results/`. */
export async function chooseFolder(name: string, files: string[], { out, force }: OutputOptions): Promise<string> {
  let folder = out ?? join('results', name);
  for (let n = 2; out === undefined && !force && existsSync(folder); n++) folder = join('results', `${name}-${n}`);
  const taken = files.find((file) => existsSync(join(folder, file)));
  if (taken && !force)
    throw new InputError(`${folder} already holds ${taken}. Choose another --out, or add --force to replace it`);
  await checkWritable(folder);
  return folder;
}
