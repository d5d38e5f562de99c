import { FILE_REFERENCE, namesFile } from '../case/file-names';
import { caseSchema, type FieldSource } from '../case/schema';
import { isGroup, tolerate, type Group } from '../case/tolerate';
import { InputError } from '../common/errors';
import { spacing, type Grid } from '../model/grid';
import type { CaseFolder } from './case-folder';
import { loadArray } from './npz-reading';
import { withRaster } from './raster-formats';

/** A case of version 0.3 could name one, or NumPy, and such a case keeps the defaults that it had. */
const ESRI_GRID = /\.(asc|txt)$/i;

/** The keys of `grid` that have a value. */
function givenGrid({ grid }: Group): Group {
  return Object.fromEntries(Object.entries(isGroup(grid) ? grid : {}).filter(([, value]) => value !== null));
}

const hasCells = (given: Group): boolean => 'cells' in given || 'focus' in given;

/** Whether a case, which need not have been checked, leaves a part of its grid to the file of its bed. */
export function leavesGridToBed(document: Group): boolean {
  const bed = document.bed as FieldSource;
  const given = givenGrid(document);
  if (!namesFile(bed) || !isGroup(document.grid ?? {})) return false;
  if (!hasCells(given)) return true;
  if (FILE_REFERENCE.test(String(bed))) return false;
  const isOlder = ESRI_GRID.test(String(bed)) && !('focus' in given);
  return ['lower', 'upper', ...(isOlder ? [] : ['boundary'])].some((key) => !(key in given));
}

async function gridOfArray(reference: string, given: Group, folder: CaseFolder): Promise<Group> {
  if (!('upper' in given))
    throw new InputError(
      `grid.upper is missing: ${reference} is an array of NumPy, which does not say how large its cells are`,
    );
  const [, file, named] = FILE_REFERENCE.exec(reference)!;
  const { shape } = await folder.open(file, (source) => loadArray(source, file, named, 'bed'));
  return { cells: shape.toReversed(), boundary: 'wall', ...given };
}

function gridOfMap(pixels: Grid, document: Group): Group {
  const given = givenGrid(document);
  const axes =
    [given.cells, given.lower, given.upper, isGroup(given.focus) && given.focus.lower].find(Array.isArray)?.length === 1
      ? 1
      : 2;
  const [cells, lower, upper] = [pixels.cells, pixels.lower, pixels.upper].map((entries) => entries.slice(0, axes));
  // A grid of cells and an upper corner starts at 0, if an ESRI grid reaches that far.
  const reachesZero = lower.every((from, axis) => from <= spacing(pixels)[axis] / 2 && upper[axis] > 0);
  if (
    'cells' in given &&
    'upper' in given &&
    !('lower' in given) &&
    reachesZero &&
    ESRI_GRID.test(String(document.bed))
  )
    return given;
  if ('focus' in given) return { lower, upper, boundary: 'wall', ...given };
  const whole = { cells, lower, upper, boundary: 'wall', ...given };
  if ('cells' in given) return whole;
  // The corners may be expressions. What is wrong with them is left to the checks of the case.
  const { data: corners } = caseSchema.shape.grid.safeParse(
    (tolerate(caseSchema, { ...document, grid: whole }) as Group).grid,
  );
  const count = (width: number, axis: number): number =>
    Math.max(1, Math.round((corners!.upper![axis] - corners!.lower![axis]) / width) || 1);
  return corners ? { ...whole, cells: spacing(pixels).slice(0, axes).map(count) } : whole;
}

/** The case with the extent and the pixels of its bed for what it leaves out of `grid`, and walls round it. */
export async function withGridOfBed(document: Group, folder: CaseFolder): Promise<Group> {
  if (!leavesGridToBed(document)) return document;
  const bed = String(document.bed);
  const grid = await (FILE_REFERENCE.test(bed)
    ? gridOfArray(bed, givenGrid(document), folder)
    : withRaster(bed, { place: 'bed' }, folder, async (pixels) => gridOfMap(pixels, document)));
  return { ...document, grid };
}
