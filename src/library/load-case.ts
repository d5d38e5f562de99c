import { decodeCaseFile, MOST_CASE_BYTES } from '../case/decode';
import type { Overrides } from '../case/parse';
import type { Case } from '../case/schema';
import { InputError } from '../common/errors';
import { blobSource } from '../io/bytes';
import { parseCaseWithFiles, prepareWithFiles } from '../io/case-files';
import type { CaseFolder } from '../io/case-folder';
import { baseName, fetchFile, folderBeside, folderOfFiles } from '../io/web-folders';
import { PREPARE, type CaseWithFiles } from './create-simulation';

/** A case file: by its path or its address, or among the files that it names. */
export type CaseSource = string | URL | ArrayLike<File>;

export interface CaseInFolder {
  text: string;
  folder: CaseFolder;
}

async function textOf(file: Blob, name: string): Promise<string> {
  return decodeCaseFile(await blobSource(file).read(0, MOST_CASE_BYTES + 1), name);
}

/** An address may be relative to the page. */
export async function findCase(source: CaseSource): Promise<CaseInFolder> {
  if (typeof source === 'string' || source instanceof URL) {
    if (!URL.canParse(source, globalThis.location?.href)) throw new InputError(`"${source}" is not an address`);
    const url = new URL(source, globalThis.location?.href);
    const name = baseName(url.pathname);
    return { text: await textOf(await fetchFile(url, name), name), folder: folderBeside(url) };
  }
  const files = Array.from(source);
  const [yaml, json] = [/\.ya?ml$/i, /\.json$/i].map((ending) => files.filter(({ name }) => ending.test(name)));
  const cases = yaml.length > 0 ? yaml : json;
  if (cases.length !== 1)
    throw new InputError(`One of the files must be a case, in YAML or JSON, but ${cases.length} of them are`);
  return { text: await textOf(cases[0], cases[0].name), folder: folderOfFiles(files, 'Give it with the others') };
}

export async function readCase({ text, folder }: CaseInFolder, overrides: Overrides): Promise<CaseWithFiles> {
  const definition = await parseCaseWithFiles(text, overrides, folder);
  return { ...definition, [PREPARE]: (changed) => prepareWithFiles(changed, folder) };
}

/** Reads and checks a case that may name other files. `createSimulation` then finds them beside it. */
export async function loadCase(source: CaseSource, overrides: Overrides = {}): Promise<Case> {
  return readCase(await findCase(source), overrides);
}
