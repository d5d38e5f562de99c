import { InputError, messageOf } from '../common/errors';
import { blobSource } from './bytes';
import type { CaseFolder, Pixels } from './case-folder';

/** A page knows no folders, so a file goes by the last part of its path. */
export const baseName = (path: string): string => path.replace(/^.*[/\\]/, '');

async function decodePng(bytes: Uint8Array): Promise<Pixels> {
  const image = await createImageBitmap(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  const pen = new OffscreenCanvas(image.width, image.height).getContext('2d', { willReadFrequently: true })!;
  pen.drawImage(image, 0, 0);
  return pen.getImageData(0, 0, image.width, image.height);
}

/** `remedy` says what to do about a file that is not among them. */
export function folderOfFiles(files: File[], remedy: string): CaseFolder {
  return {
    async open(name, use) {
      const file = files.findLast((each) => each.name === baseName(name));
      if (!file) throw new InputError(`This case needs the file ${baseName(name)}. ${remedy}`);
      return use(blobSource(file));
    },
    decodePng,
  };
}

export async function fetchFile(url: URL, name: string): Promise<Blob> {
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${url} answers ${response.status}`);
    // The server of an app answers so for whatever it lacks.
    if (response.headers.get('content-type')?.startsWith('text/html')) throw new Error(`${url} is a web page`);
    return await response.blob();
  } catch (error) {
    throw new InputError(`Could not read ${name}: ${messageOf(error)}`);
  }
}

/** The files beside the one at this address. Each is fetched once. */
export function folderBeside(url: URL): CaseFolder {
  const fetched = new Map<string, Blob>();
  return {
    async open(name, use) {
      const path = name.split(/[/\\]/).map(encodeURIComponent).join('/');
      if (!fetched.has(name)) fetched.set(name, await fetchFile(new URL(path, url), name));
      return use(blobSource(fetched.get(name)!));
    },
    decodePng,
  };
}
