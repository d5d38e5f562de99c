import { FILE_REFERENCE, namesFile } from '../case/file-names';
import type { Case, LoadedCase } from '../case/schema';
import { InputError } from '../common/errors';
import { findCrests } from '../mesh/crests';
import {
  interpolateRaster,
  nearestInRaster,
  overlapsOf,
  resampleRaster,
  withGaps,
  type Pixels,
  type Raster,
} from '../mesh/raster';
import { centres, coordinates, describePlace, describeSpan, spacing, type Grid } from '../model/grid';
import type { CoordinateSystem } from '../model/terrain';
import type { CaseFolder } from './case-folder';
import { loadArray } from './npz-reading';
import { namesIfDifferent } from './projection';
import type { RasterFile } from './raster-file';
import { withRaster } from './raster-formats';

const MOST_CLASSES_SHOWN = 20;

/** What the rasters of a case are laid on: its grid, in the coordinate system of its bed. */
export interface Site {
  grid: Grid;
  crs?: CoordinateSystem;
  folder: CaseFolder;
}

type Classes = Record<string, number>;

function checkCovers(raster: Grid, grid: Grid, place: string, file: string): void {
  if (grid.cells.length === 3) throw new InputError(`${place}: ${file} is a map, but the grid has three axes`);
  if (grid.cells.length === 1 && raster.cells[1] > 1)
    throw new InputError(`${place}: ${file} has ${raster.cells[1]} rows, but the grid has only one axis`);
  const covers = (axis: number): boolean =>
    centres(grid, axis).every((centre) => centre >= raster.lower[axis] && centre <= raster.upper[axis]);
  if (grid.cells.every((_, axis) => covers(axis))) return;
  const spans = ({ lower, upper }: Grid): string =>
    grid.cells
      .map((_, axis) => describeSpan(axis, { lowest: lower[axis], highest: upper[axis] }, spacing(grid)[axis] / 1000))
      .join(' and ');
  throw new InputError(
    `${place}: ${file} covers ${spans(raster)}, but the grid has ${spans(grid)}. Set grid.lower and grid.upper within the file`,
  );
}

function checkSystem(own: CoordinateSystem, ofBed: CoordinateSystem, place: string, file: string): void {
  const names = namesIfDifferent(own, ofBed);
  if (names)
    throw new InputError(
      `${place}: ${file} is in ${names[0]}, but the bed is in ${names[1]}. Project it first, with gdalwarp -t_srs${ofBed.epsg ? ` EPSG:${ofBed.epsg}` : ''}`,
    );
}

/** An array of NumPy has no place of its own, and spans the domain: in even pixels, unless it has the shape of the grid. */
async function readPixels(
  reference: string,
  place: string,
  { grid, crs, folder }: Site,
  hasClasses = false,
): Promise<Raster & Pick<RasterFile, 'crs'>> {
  const [, file, named] = FILE_REFERENCE.exec(reference) ?? [];
  if (!file)
    return withRaster(reference, { place, hasClasses }, folder, async (raster) => {
      if (raster.crs && crs) checkSystem(raster.crs, crs, place, reference);
      checkCovers(raster, grid, place, reference);
      return { ...(await raster.read(grid)), crs: raster.crs };
    });
  const { shape, values } = await folder.open(file, (source) =>
    loadArray(source, file, named, place.split('.').at(-1)!),
  );
  if (shape.length !== grid.cells.length || shape.length > 2 || values.length === 0)
    throw new InputError(
      `${place}: ${reference} has the shape (${shape.join(', ')}), but the grid needs ${grid.cells.length === 1 ? 'one axis' : 'two axes, indexed [y][x]'}`,
    );
  const cells = shape.toReversed();
  return withGaps({ ...grid, cells, focus: String(cells) === String(grid.cells) ? grid.focus : undefined, values });
}

/** Only the classes under the grid need to be listed. */
function valuesOfClasses(raster: Raster, classes: Classes, grid: Grid, place: string, file: string): Raster {
  const odd = Object.keys(classes).find((key) => !Number.isFinite(Number(key)));
  if (odd !== undefined)
    throw new InputError(
      `${place}.classes: "${odd}" is no class. Use the numbers that ${file} holds, as in { 11: 0.03 }`,
    );
  const table = new Map(Object.entries(classes).map(([key, value]) => [Number(key), value]));
  const [xs, ys] = [0, 1].map((axis) => overlapsOf(raster, grid, axis));
  const values = new Float64Array(raster.values.length).fill(NaN);
  const unlisted = new Map<number, number>();
  for (let row = ys[0].first; row <= ys.at(-1)!.last; row++) {
    const start = row * raster.cells[0];
    for (let pixel = start + xs[0].first; pixel <= start + xs.at(-1)!.last; pixel++) {
      const kind = raster.values[pixel];
      values[pixel] = table.get(kind) ?? NaN;
      if (
        Number.isNaN(values[pixel]) &&
        !Number.isNaN(kind) &&
        unlisted.size < MOST_CLASSES_SHOWN &&
        !unlisted.has(kind)
      )
        unlisted.set(kind, pixel);
    }
  }
  if (unlisted.size === 0) return { ...raster, values };
  const [[kind, pixel], ...others] = unlisted;
  const where = coordinates(raster, pixel).map((i, axis) => describePlace(raster, axis, centres(raster, axis)[i]));
  throw new InputError(
    `${place}: ${file} has the class ${kind} at ${where.join(', ')}, but classes gives no value for it` +
      (others.length > 0 ? `, nor for ${others.map(([other]) => other).join(', ')}` : '') +
      (Number.isInteger(kind) ? '' : '. Classes must be resampled with gdalwarp -r near, which does not mix them'),
  );
}

/** Past the outermost centres the values stay level, where a slope carried on could make a roughness or rain negative. */
function interpolateWithinRange(raster: Raster, grid: Pixels): Float64Array {
  const widths = spacing(raster);
  const [columns, rows = 1] = raster.cells;
  const cells = raster.cells.map((count) => count + 2);
  const inside = (index: number, count: number): number => Math.max(0, Math.min(count - 1, index - 1));
  const values = new Float64Array(cells[0] * (cells[1] ?? 1)).map(
    (_, i) => raster.values[inside(Math.floor(i / cells[0]), rows) * columns + inside(i % cells[0], columns)],
  );
  const lower = raster.lower.map((edge, axis) => edge - widths[axis]);
  const upper = raster.upper.map((edge, axis) => edge + widths[axis]);
  return interpolateRaster({ cells, lower, upper, values }, grid);
}

/** The values of a file on the grid, with NaN where it has no data. */
export async function readField(
  reference: string,
  place: string,
  site: Site,
  classes?: Classes,
): Promise<Float64Array> {
  const raster = await readPixels(reference, place, site, classes !== undefined);
  if (!classes) return resampleRaster(raster, site.grid, interpolateWithinRange).values;
  return resampleRaster(valuesOfClasses(raster, classes, site.grid, place, reference), site.grid, nearestInRaster)
    .values;
}

export async function readRasters({ rasters }: Case, site: Site): Promise<Case['rasters']> {
  if (!rasters) return undefined;
  const read = { ...rasters };
  for (const [name, given] of Object.entries(rasters)) {
    if (typeof given === 'object' && 'file' in given)
      read[name] = await readField(given.file, `rasters.${name}`, site, given.classes);
    else if (namesFile(given)) read[name] = await readField(String(given), `rasters.${name}`, site);
  }
  return read;
}

/** The bed of a case on its grid, and what else its file tells, if it names one. */
export async function readBed({ bed, grid }: Case, folder: CaseFolder): Promise<Pick<LoadedCase, 'bed' | 'terrain'>> {
  if (!namesFile(bed)) return { bed };
  const { crs, ...raster } = await readPixels(String(bed), 'bed', { grid, folder });
  const { values, fine } = resampleRaster(raster, grid);
  if (values.every(Number.isNaN)) throw new InputError(`bed: ${bed} has no data anywhere on the grid`);
  return { bed: values, terrain: { crests: fine && findCrests(fine, grid, values), crs } };
}
