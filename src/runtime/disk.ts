import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { decodeCaseFile, MOST_CASE_BYTES } from '../case/decode';
import { InputError, messageOf } from '../common/errors';
import type { ByteSource } from '../io/bytes';
import type { CaseFolder, Pixels } from '../io/case-folder';

/** Opens a file of any size for as long as `use` takes. `name` stands for it in errors. */
export async function withFile<Result>(
  path: string,
  name: string,
  use: (source: ByteSource) => Promise<Result>,
): Promise<Result> {
  const unreadable = (error: unknown): never => {
    throw new InputError(`Could not read ${name}: ${messageOf(error)}`);
  };
  const file = await open(path).catch(unreadable);
  try {
    const { size } = await file.stat();
    const read = async (offset: number, length: number): Promise<Uint8Array> => {
      const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
      return bytes.subarray(0, (await file.read(bytes, 0, bytes.length, offset).catch(unreadable)).bytesRead);
    };
    return await use({ size, read });
  } finally {
    await file.close();
  }
}

export async function readTextFile(path: string): Promise<string> {
  try {
    // One byte more than is allowed is enough to refuse a file.
    return decodeCaseFile(await buffer(createReadStream(path, { end: MOST_CASE_BYTES })), path);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`Could not read ${path}: ${messageOf(error)}`);
  }
}

export async function decodePngInNode(bytes: Uint8Array): Promise<Pixels> {
  const { createCanvas, loadImage } = await import('@napi-rs/canvas');
  const image = await loadImage(bytes);
  const pen = createCanvas(image.width, image.height).getContext('2d');
  pen.drawImage(image, 0, 0);
  return pen.getImageData(0, 0, image.width, image.height);
}

export function folderOnDisk(path: string): CaseFolder {
  return { open: (name, use) => withFile(resolve(path, name), name, use), decodePng: decodePngInNode };
}
