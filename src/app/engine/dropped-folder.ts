import type { Case, LoadedCase } from '../../case/schema';
import type { BodyFile } from '../../mesh/shapes/shape';
import { InputError } from '../../common/errors';
import { readBodyFiles } from '../../io/body-files';
import { blobSource } from '../../io/bytes';
import type { CaseFolder } from '../../io/case-folder';
import { withInitialFiles } from '../../io/initial-files';

/** A page knows no folders, so a file goes by the last part of its path. */
export const baseName = (path: string): string => path.replace(/^.*[/\\]/, '');

export function droppedFolder(files: File[]): CaseFolder {
  return {
    async open(name, use) {
      const file = files.findLast((each) => each.name === baseName(name));
      if (!file)
        throw new InputError(
          `This case needs the file ${baseName(name)}. Drop it on the page, or choose it with Open file`,
        );
      return use(blobSource(file));
    },
    async decodePng(bytes) {
      const image = await createImageBitmap(new Blob([bytes as Uint8Array<ArrayBuffer>]));
      const pen = new OffscreenCanvas(image.width, image.height).getContext('2d', { willReadFrequently: true })!;
      pen.drawImage(image, 0, 0);
      return pen.getImageData(0, 0, image.width, image.height);
    },
  };
}

/** The arguments of `prepare`. */
export async function withFiles(definition: Case, files: File[]): Promise<[Case, LoadedCase, Map<string, BodyFile>]> {
  const folder = droppedFolder(files);
  return [definition, await withInitialFiles(definition, folder), await readBodyFiles(definition, folder)];
}
