import { constants, createWriteStream, existsSync } from 'node:fs';
import { access, mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError, messageOf, RunError } from '../errors';
import { drawFigure, type Figure } from '../io/plot/figure';
import { resolvePackageFile } from './paths';

type Contents = string | Uint8Array | ReadableStream<Uint8Array>;

/** The file appears whole or not at all. */
export async function writeWhole(path: string, contents: Contents): Promise<string> {
  const draft = `${path}.partial`;
  try {
    await mkdir(dirname(path), { recursive: true });
    const chunks = contents instanceof ReadableStream ? (contents as unknown as AsyncIterable<Uint8Array>) : [contents];
    await pipeline(Readable.from(chunks), createWriteStream(draft));
    await rename(draft, path);
    return path;
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw new RunError(`Could not write ${path}: ${messageOf(error)}`);
  }
}

export async function renderPng(figure: Figure): Promise<Uint8Array> {
  const { createCanvas, GlobalFonts } = await import('@napi-rs/canvas');
  // The font comes with the package, as servers often have none.
  for (const file of ['DejaVuSans.ttf', 'DejaVuSans-Bold.ttf']) {
    GlobalFonts.registerFromPath(resolvePackageFile(`dejavu-fonts-ttf/ttf/${file}`));
  }
  return drawFigure(figure, (width, height) => createCanvas(width, height)).encode('png');
}

export interface OutputOptions {
  out?: string;
  force?: boolean;
}

async function checkWritable(folder: string): Promise<void> {
  let existing = resolve(folder);
  while (!existsSync(existing)) existing = dirname(existing);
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
