import { decodeCaseFile } from '../../case/decode';
import { isWater } from '../../case/equations';
import type { Overrides } from '../../case/parse';
import type { Case } from '../../case/schema';
import { sidesOf } from '../../case/sides';
import { InputError } from '../../common/errors';
import { readBodyFile } from '../../io/body-files';
import { blobSource } from '../../io/bytes';
import { parseCaseWithFiles } from '../../io/case-files';
import { parseCheckpoint } from '../../io/checkpoint';
import type { Checkpoint } from '../../simulation';
import { droppedFolder } from '../engine/dropped-folder';
import { editCaseText } from './case-text';
import { describeUseless, sortFile, type FileKind } from './file-kinds';
import { areMadeFor, withShapes } from './fitting';
import { floodOver } from './flood';
import { namesFile } from './named-files';
import { tunnelFor, type DroppedShape } from './tunnel';

/** What dropped files amount to: a run to go on with, a case to open, or bodies for the case on the page. */
export type Dropped =
  | { checkpoint: Checkpoint }
  /** `made` says that the app has written the case round the files. */
  | { text: string; made?: 'tunnel' | 'flood'; note?: string }
  | { overrides: Overrides };

/** Each under a name of its own, and none that is `taken`. */
async function readShapes(files: File[], taken: string[] = []): Promise<DroppedShape[]> {
  const shapes: DroppedShape[] = [];
  for (const file of files) {
    const stem = /\p{L}[\p{L}\d_-]{0,30}/u.exec(file.name.replace(/\.\w+$/, ''))?.[0] ?? 'body';
    let name = stem;
    for (let number = 2; [...taken, ...shapes.map((each) => each.name)].includes(name); number++)
      name = `${stem}-${number}`;
    shapes.push({ name, file: file.name, body: await readBodyFile(file.name, droppedFolder([file])) });
  }
  return shapes;
}

/** A case takes shapes if it is an empty tunnel, or if they are the buildings of its map. */
function takes(definition: Case, shapes: DroppedShape[]): boolean {
  if (definition.grid.cells.length < 2) return false;
  if (isWater(definition)) return !('darkness' in shapes[0].body) && areMadeFor(definition, shapes);
  return (
    !definition.bodies &&
    sidesOf(definition)
      .flat()
      .some(({ opening }) => opening)
  );
}

/** `onPage` is the text of the case that is open, or that waits for its files. `all` has the earlier files too. */
export async function interpretFiles(
  files: File[],
  onPage?: string,
  all = files,
  isOnHardware = false,
): Promise<Dropped> {
  const sorted = await Promise.all(files.map(sortFile));
  const cases = sorted.filter(({ file, kind }) => kind === 'case' && !namesFile(onPage ?? '', file));
  if (cases.length > 1)
    throw new InputError(`Open one case at a time, not ${cases.map(({ file }) => file.name).join(' and ')}`);
  let text = cases[0] ? decodeCaseFile(cases[0].head, cases[0].file.name) : onPage;
  const unnamed = sorted.filter(({ file, kind }) => kind !== 'case' && !namesFile(text ?? '', file));
  const ofKind = (wanted: FileKind): File[] => unnamed.filter(({ kind }) => kind === wanted).map(({ file }) => file);
  const [[checkpoint], terrains, shapeFiles] = (['checkpoint', 'terrain', 'shape'] as const).map(ofKind);
  if (checkpoint) return { checkpoint: await parseCheckpoint(blobSource(checkpoint), checkpoint.name) };
  const unused = [...terrains, ...shapeFiles].map(({ name }) => name).join(' or ');
  if (cases.length > 0)
    return {
      text: text!,
      note: unused ? `The case does not name ${unused}, which is left out. To use it, drop it by itself.` : undefined,
    };
  if (!unused && unnamed.length < sorted.length) return { text: text! };
  if (!unused) throw new InputError(describeUseless(unnamed[0]));
  if (terrains.length > 1)
    throw new InputError(`Drop one terrain at a time, not ${terrains.map(({ name }) => name).join(' and ')}`);

  if (terrains[0]) text = await floodOver(terrains[0].name, droppedFolder(all), isOnHardware);
  if (shapeFiles.length === 0) return { text: text!, made: 'flood' };
  const definition =
    text === undefined ? undefined : await parseCaseWithFiles(text, {}, droppedFolder(all)).catch(() => undefined);
  const shapes = await readShapes(shapeFiles, Object.keys(definition?.bodies ?? {}));
  if (terrains[0] && definition) return { text: editCaseText(text!, withShapes(definition, shapes)), made: 'flood' };
  if (definition && takes(definition, shapes)) return { overrides: withShapes(definition, shapes) };
  if ('polygons' in shapes[0].body)
    throw new InputError(`${shapes[0].file} has the polygons of a map. Drop it on its terrain, or together with that`);
  const parts = sorted.filter(({ kind }) => kind === 'shape').map(({ file }) => file);
  return { text: tunnelFor(await readShapes(parts), isOnHardware), made: 'tunnel' };
}
