import type { Case } from '../case/schema';
import type { BodyFile, Silhouette } from '../mesh/shapes/shape';
import { InputError, messageOf } from '../common/errors';
import { formatBytes } from '../common/format';
import type { ByteSource } from './bytes';
import type { CaseFolder } from './case-folder';
import { readGeoJson } from './geojson';
import { readObj } from './obj';
import { readOutlineTable, readSection } from './outlines';
import { readStl } from './stl';

const MOST_PIXELS = 2 ** 26;
const MOST_PNG_BYTES = 2 ** 28;

const CRC_TABLE = new Int32Array(256).map((_, remainder) => {
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

const crc32 = (bytes: Uint8Array): number =>
  ~bytes.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), -1) >>> 0;

/** The decoder would show what it can of a file that is cut short or corrupt, so its chunks are checked first. */
function checkPng(bytes: Uint8Array, name: string): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const textAt = (at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));
  if (bytes.length < 33 || textAt(0) !== '\x89PNG') throw new InputError(`${name} is not a PNG file`);
  const width = view.getUint32(16);
  const height = view.getUint32(20);
  if (width * height > MOST_PIXELS)
    throw new InputError(`${name} has ${width} × ${height} pixels, and the limit is ${MOST_PIXELS}`);
  for (let at = 8; ;) {
    const end = at + 8 + (at + 4 <= bytes.length ? view.getUint32(at) : Infinity);
    if (end + 4 > bytes.length) throw new InputError(`${name} is damaged: it is cut short`);
    if (crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end))
      throw new InputError(`${name} is damaged: it fails a checksum`);
    if (textAt(at + 4) === 'IEND') return;
    at = end + 4;
  }
}

/** What is transparent counts as white. */
async function readSilhouette(source: ByteSource, name: string, folder: CaseFolder): Promise<Silhouette> {
  if (source.size > MOST_PNG_BYTES)
    throw new InputError(`${name} has more than ${formatBytes(MOST_PNG_BYTES)}, which is the limit`);
  const bytes = await source.read(0, source.size);
  checkPng(bytes, name);
  const { width, data } = await folder.decodePng(bytes).catch((error: unknown) => {
    throw new InputError(`${name} is damaged: ${messageOf(error)}`);
  });
  const darknessOf = (at: number): number =>
    (1 - (0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2]) / 255) * (data[at + 3] / 255);
  return { width, darkness: new Float32Array(data.length / 4).map((_, pixel) => darknessOf(4 * pixel)) };
}

/** By the ends of the files' names. */
const READERS: [RegExp, (source: ByteSource, file: string) => Promise<BodyFile>][] = [
  [/stl$/i, readStl],
  [/obj$/i, readObj],
  [/dat$/i, readSection],
  [/csv$/i, readOutlineTable],
  [/json$/i, readGeoJson],
];

export function readBodyFile(file: string, folder: CaseFolder): Promise<BodyFile> {
  const read = READERS.find(([ending]) => ending.test(file))?.[1] ?? readSilhouette;
  return folder.open<BodyFile>(file, (source) => read(source, file, folder));
}

/** The files that the bodies of a case name, by the names of the bodies. */
export async function readBodyFiles({ bodies = {} }: Case, folder: CaseFolder): Promise<Map<string, BodyFile>> {
  const files = new Map<string, BodyFile>();
  for (const [name, { file }] of Object.entries(bodies)) if (file) files.set(name, await readBodyFile(file, folder));
  return files;
}
