import coveCreek from '../../../examples/cove-creek/terrain.tif?url';
import type { Case, LoadedCase } from '../../case/schema';
import type { BodyFile } from '../../mesh/shapes/shape';
import { readBodyFiles } from '../../io/body-files';
import { blobSource } from '../../io/bytes';
import type { CaseFolder } from '../../io/case-folder';
import { withInitialFiles } from '../../io/initial-files';
import { fetchFile, folderOfFiles } from '../../io/web-folders';

/** The files that come with the app, by their paths in the package. A link that names one needs nothing beside it. */
export const BUNDLED_FILES = new Map([['examples/cove-creek/terrain.tif', coveCreek]]);

export function droppedFolder(files: File[]): CaseFolder {
  const folder = folderOfFiles(files, 'Drop it on the page, or choose it with Open file');
  return {
    ...folder,
    open: async (name, use) =>
      BUNDLED_FILES.has(name)
        ? use(blobSource(await fetchFile(new URL(BUNDLED_FILES.get(name)!, location.href), name)))
        : folder.open(name, use),
  };
}

/** The arguments of `prepare`. */
export async function withFiles(definition: Case, files: File[]): Promise<[Case, LoadedCase, Map<string, BodyFile>]> {
  const folder = droppedFolder(files);
  return [definition, await withInitialFiles(definition, folder), await readBodyFiles(definition, folder)];
}
