import { decodeCaseFile, MOST_CASE_BYTES } from '../../case/decode';
import type { Overrides } from '../../case/parse';
import { InputError } from '../../common/errors';
import { readBodyFile } from '../../io/body-files';
import { blobSource } from '../../io/bytes';
import { parseCaseWithFiles } from '../../io/case-files';
import { parseCheckpoint } from '../../io/checkpoint';
import { isZip } from '../../io/zip';
import type { Checkpoint } from '../../simulation';
import { droppedFolder } from '../engine/dropped-folder';
import { editCaseText } from './case-text';
import { withDroppedBed, withDroppedBody } from './dropped-data';

/** What dropped files amount to: a run to go on with, a case to open, or bodies and beds for the case on the page. */
export type Dropped = { checkpoint: Checkpoint } | { text: string; quantity?: string } | { overrides: Overrides };

interface Sorted {
  file: File;
  kind: 'archive' | 'body' | 'bed' | 'case' | 'table';
  head: Uint8Array;
}

/** The kinds that a file's name tells. A table, or a file beside a raster, is of use only to a case that names it. */
const KINDS: [RegExp, Sorted['kind']][] = [
  [/\.(stl|png|geojson)$/i, 'body'],
  [/\.(asc|npy|tiff?|nc)$/i, 'bed'],
  [/\.([ct]sv|prj|tfw|aux\.xml)$/i, 'table'],
];

/** What lies beside a raster, under its name. */
const SIDECAR = /\.(prj|tfw|aux\.xml)$/i;

async function sort(file: File): Promise<Sorted> {
  const head = await blobSource(file).read(0, MOST_CASE_BYTES + 1);
  const isGrid = /\.txt$/i.test(file.name) && /^\s*n(col|row)s\s/i.test(new TextDecoder().decode(head.subarray(0, 40)));
  const [, named] = KINDS.find(([pattern]) => pattern.test(file.name)) ?? [];
  return { file, kind: named ?? (isGrid ? 'bed' : isZip(head) ? 'archive' : 'case'), head };
}

/** Whether a case names a file, or the raster that it lies beside, in any folder. */
export function namesFile(text: string, { name }: File): boolean {
  const escaped = name
    .replace(SIDECAR, '')
    .replace(/[^\p{L}\d]/gu, (mark) => `\\u{${mark.codePointAt(0)!.toString(16)}}`);
  const values = text.replace(/^\s*(#|title:|description:).*/gm, '');
  return new RegExp(`(?:[:,[]\\s*["']?|[/\\\\])${escaped}${SIDECAR.test(name) ? '\\b' : '(?![\\w.])'}`, 'u').test(
    values,
  );
}

/** `onPage` is the text of the case that is open, or that waits for its files. `all` has the earlier files too. */
export async function interpretFiles(files: File[], onPage?: string, all = files): Promise<Dropped> {
  const sorted = await Promise.all(files.map(sort));
  const texts = sorted.filter(({ kind }) => kind === 'case');
  // A table may have any name, such as flow.txt.
  const namers = [onPage ?? '', ...texts.map(({ head }) => new TextDecoder().decode(head))];
  const cases = texts.filter(
    ({ file }) => /\.ya?ml$/i.test(file.name) || !namers.some((text) => namesFile(text, file)),
  );
  if (cases.length > 1)
    throw new InputError(
      `Open one case at a time: ${cases.map(({ file }) => file.name).join(' and ')} are no bodies or beds`,
    );
  let text = cases[0] ? decodeCaseFile(cases[0].head, cases[0].file.name) : onPage;
  const unnamed = sorted.filter(({ file, kind }) => kind !== 'case' && !namesFile(text ?? '', file));
  const extra = unnamed.filter(({ kind }) => kind !== 'table');
  if (unnamed.length === files.length && extra.length === 0)
    throw new InputError(
      `No open case names ${files[0].name}. Drop it together with the case, or the raster, that it belongs to`,
    );
  const archive = extra.find(({ kind }) => kind === 'archive')?.file;
  if (archive) return { checkpoint: await parseCheckpoint(blobSource(archive), archive.name) };

  const overrides: Overrides = {};
  let isNew = cases.length > 0 || unnamed.length < sorted.length;
  // A bed may bring a case of its own, so the bodies come after it.
  for (const { file, kind } of extra.toSorted((a, b) => a.kind.localeCompare(b.kind))) {
    const definition = text === undefined ? undefined : await parseCaseWithFiles(text, {}, droppedFolder(all));
    if (kind === 'body' && !definition) throw new InputError(`Open a case first, for ${file.name} to go into`);
    const change =
      kind === 'bed'
        ? await withDroppedBed(definition, file.name, droppedFolder(all))
        : withDroppedBody(definition!, file.name, await readBodyFile(file.name, droppedFolder([file])));
    isNew ||= typeof change === 'string';
    text = typeof change === 'string' ? change : editCaseText(text!, change);
    if (typeof change !== 'string') Object.assign(overrides, change);
  }
  return isNew
    ? { text: text!, ...(extra.some(({ kind }) => kind === 'bed') && { quantity: 'elevation' }) }
    : { overrides };
}
