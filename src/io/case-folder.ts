import { decodeCaseFile, MOST_CASE_BYTES } from '../case/decode';
import { InputError } from '../common/errors';
import type { ByteSource } from './bytes';

/** RGBA bytes, row by row from the top. */
export interface Pixels {
  width: number;
  data: Uint8ClampedArray;
}

/** Where the files that a case names are sought: on a disk, on a web server, or among those that were dropped on a page. */
export interface CaseFolder {
  /** Opens a file for as long as `use` takes. */
  open<Result>(name: string, use: (source: ByteSource) => Promise<Result>): Promise<Result>;
  decodePng(bytes: Uint8Array): Promise<Pixels>;
}

export const nameBeside = (file: string, extension: string): string => file.replace(/\.\w+$/, `.${extension}`);

export function readText(name: string, folder: CaseFolder): Promise<string> {
  // One byte more than is allowed is enough to refuse a file.
  return folder.open(name, async ({ read }) => decodeCaseFile(await read(0, MOST_CASE_BYTES + 1), name));
}

/** The text of the file that has the name of another but for its extension. Empty if there is none. */
export function readTextBeside(file: string, extension: string, folder: CaseFolder): Promise<string> {
  const name = nameBeside(file, extension);
  return folder
    .open(name, async ({ read }) => decodeCaseFile(await read(0, MOST_CASE_BYTES), name))
    .catch((error: unknown) => {
      if (error instanceof InputError) return '';
      throw error;
    });
}
