import { pairs } from 'd3-array';
import { encodingOf, MOST_CASE_BYTES } from '../../case/decode';
import { InputError } from '../../common/errors';
import { blobSource } from '../../io/bytes';
import { SIDECAR } from './named-files';

/** A `table`, or a file beside a raster, is of use only to a case that names it. So is any `other`. */
export type FileKind = 'case' | 'checkpoint' | 'shape' | 'terrain' | 'table' | 'other';

export interface Sorted {
  file: File;
  kind: FileKind;
  head: Uint8Array;
}

/** A series has rows whose first numbers rise, and an outline comes back on itself. */
function isSeries(text: string): boolean {
  const firsts = text
    .split(/[\r\n]+/)
    .slice(0, -1)
    .map(parseFloat)
    .filter(Number.isFinite);
  return firsts.length < 3 || pairs(firsts).every(([earlier, later]) => later >= earlier);
}

function kindOf(name: string, text: string): FileKind {
  if (/\.ya?ml$/i.test(name)) return 'case';
  if (/\.npz$/i.test(name)) return 'checkpoint';
  if (/\.(stl|obj|dat|png|geojson)$/i.test(name)) return 'shape';
  if (/\.(asc|npy|tiff?|nc)$/i.test(name)) return 'terrain';
  if (SIDECAR.test(name) || /\.tsv$/i.test(name)) return 'table';
  if (/\.csv$/i.test(name)) return isSeries(text) && !/^\W*(\w+\W+)?x\W+y/im.test(text) ? 'table' : 'shape';
  if (/\.txt$/i.test(name) && /^\s*n(col|row)s\s/i.test(text)) return 'terrain';
  if (/\.json$/i.test(name) && /"type"\s*:\s*"(Feature|(Multi)?Polygon)/.test(text)) return 'shape';
  return /(^|[{,])\s*"?(initial|grid)"?\s*:/m.test(text) ? 'case' : 'other';
}

/** By its name, and where that does not tell, by how it starts. */
export async function sortFile(file: File): Promise<Sorted> {
  const head = await blobSource(file)
    .read(0, MOST_CASE_BYTES + 1)
    .catch(() => {
      throw new InputError(`${file.name} cannot be read. If it is a folder, drop the files in it`);
    });
  return { file, head, kind: kindOf(file.name, new TextDecoder(encodingOf(head)).decode(head)) };
}

/** For a file that is of no use by itself. */
export function describeUseless({ file: { name }, kind }: Sorted): string {
  if (SIDECAR.test(name)) return `${name} belongs beside a terrain file of the same name. Drop the two together`;
  if (kind === 'table')
    return `No open case names the table ${name}. Drop it together with the case that it belongs to`;
  if (/\.(jpe?g|gif|webp|bmp|svg|heic|avif)$/i.test(name))
    return `${name} is a kind of picture that allmach does not read. Save it as PNG, with the body in black on white`;
  return (
    `${name} is no kind of file that allmach reads. It takes a case (.yaml), a checkpoint (.npz), ` +
    'a shape (.dat, .csv, .stl, .obj, .png, .geojson) or terrain (.tif, .asc, .nc, .npy)'
  );
}
