import { resolve } from 'node:path';
import { crc32 } from 'node:zlib';
import type { BodyFile, Silhouette } from '../../case/shapes/shape';
import type { Case } from '../../case/schema';
import { InputError, messageOf } from '../../common/errors';
import { formatBytes } from '../../common/format';
import type { ByteSource } from '../../io/bytes';
import { readStl } from '../../io/stl';
import { withFile } from './files';

const MOST_PIXELS = 2 ** 26;
const MOST_PNG_BYTES = 2 ** 28;

/** The decoder would show what it can of a file that is cut short or corrupt, so its chunks are checked first. */
function checkPng(bytes: Uint8Array, name: string): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const textAt = (at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));
  if (bytes.length < 33 || textAt(0) !== '\x89PNG') throw new InputError(`${name} is not a PNG file`);
  const [width, height] = [view.getUint32(16), view.getUint32(20)];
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
async function readSilhouette(source: ByteSource, name: string): Promise<Silhouette> {
  if (source.size > MOST_PNG_BYTES)
    throw new InputError(`${name} has more than ${formatBytes(MOST_PNG_BYTES)}, which is the limit`);
  const bytes = await source.read(0, source.size);
  checkPng(bytes, name);
  const { createCanvas, loadImage } = await import('@napi-rs/canvas');
  const image = await loadImage(bytes).catch((error: unknown) => {
    throw new InputError(`${name} is damaged: ${messageOf(error)}`);
  });
  const { width, height } = image;
  const pen = createCanvas(width, height).getContext('2d');
  pen.drawImage(image, 0, 0);
  const { data } = pen.getImageData(0, 0, width, height);
  const darknessOf = (at: number): number =>
    (1 - (0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2]) / 255) * (data[at + 3] / 255);
  return { width, darkness: new Float32Array(width * height).map((_, pixel) => darknessOf(4 * pixel)) };
}

/** The files that the bodies of a case name, which are sought from `folder`. By the names of the bodies. */
export async function readBodyFiles({ bodies = {} }: Case, folder: string): Promise<Map<string, BodyFile>> {
  const files = new Map<string, BodyFile>();
  for (const [name, { file }] of Object.entries(bodies)) {
    if (file)
      files.set(
        name,
        await withFile<BodyFile>(resolve(folder, file), file, (source) =>
          (/stl$/i.test(file) ? readStl : readSilhouette)(source, file),
        ),
      );
  }
  return files;
}
