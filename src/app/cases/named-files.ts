import { documentIn } from '../../case/parse';
import { textsIn } from '../../case/tolerate';
import { baseName } from '../../io/web-folders';
import { BUNDLED_FILES } from '../engine/dropped-folder';

/** What lies beside a raster, under its name. */
export const SIDECAR = /\.(prj|tfw|aux\.xml)$/i;

const PROSE_KEYS = ['$schema', 'title', 'description', 'source', 'units'];

/** No formula ends in a dot and a letter. */
const FILE_NAME = /^(.+\.[a-z]\w{1,6})(#.*)?$/i;

/** Those that must be dropped for a case, or sent along with its link. */
export function filesNamedBy(text: string): string[] {
  const given = Object.entries(documentIn(text, {}) ?? {}).filter(([key]) => !PROSE_KEYS.includes(key));
  const paths = textsIn(given.map(([, value]) => value)).flatMap((each) => FILE_NAME.exec(each)?.[1] ?? []);
  return [...new Set(paths.filter((path) => !BUNDLED_FILES.has(path) && !/\.e\d+$/i.test(path)).map(baseName))];
}

/** Whether a case names a file, or the raster that it lies beside, in any folder. It need not be valid YAML. */
export function namesFile(text: string, { name }: Pick<File, 'name'>): boolean {
  const escaped = name
    .replace(SIDECAR, '')
    .replace(/[^\p{L}\d]/gu, (mark) => `\\u{${mark.codePointAt(0)!.toString(16)}}`);
  const values = [...BUNDLED_FILES.keys()]
    .reduce((rest, path) => rest.replaceAll(path, ''), text)
    .replace(/^\s*(#|title:|description:).*/gm, '');
  const ending = SIDECAR.test(name) ? '(?:\\.\\w+|(?<=\\.\\w+))(?![\\w.])' : '(?![\\w.])';
  return new RegExp(`(?:[:,[]\\s*["']?|[/\\\\])${escaped}${ending}`, 'u').test(values);
}
