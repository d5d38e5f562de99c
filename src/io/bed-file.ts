import { FILE_REFERENCE, RASTER_REFERENCE } from '../case/file-names';
import type { Case } from '../case/schema';
import { InputError } from '../common/errors';
import { inOrder } from './bytes';
import { refuseDegrees } from './degrees';
import { readEsriGrid } from './esri';
import { loadArray } from './npz-reading';
import { centres, describeSpan, spacing, type Grid } from '../model/grid';
import { interpolateRaster, withGaps, type Raster } from '../mesh/raster';
import type { CaseFolder } from './case-folder';

function checkCovers(raster: Raster, grid: Grid, file: string): void {
  if (grid.cells.length === 1 && raster.cells[1] > 1)
    throw new InputError(`bed: ${file} has ${raster.cells[1]} rows, but the grid has only one axis`);
  const covers = (axis: number): boolean =>
    centres(grid, axis).every((place) => place >= raster.lower[axis] && place <= raster.upper[axis]);
  if (grid.cells.every((_, axis) => covers(axis))) return;
  const spans = ({ lower, upper }: Grid): string =>
    grid.cells
      .map((_, axis) => describeSpan(axis, { lowest: lower[axis], highest: upper[axis] }, spacing(grid)[axis] / 1000))
      .join(' and ');
  throw new InputError(
    `bed: ${file} covers ${spans(raster)}, but the grid has ${spans(grid)}. Set grid.lower and grid.upper within the file`,
  );
}

/** The bed of a case on its grid, if it names a file, which is sought from `folder`. An array of NumPy spans the domain. */
export async function readBed({ bed, grid }: Case, folder: CaseFolder): Promise<Case['bed']> {
  if (typeof bed !== 'string') return bed;
  if (RASTER_REFERENCE.test(bed)) {
    const raster = await folder.open(bed, (source) => readEsriGrid(inOrder(source), bed));
    await refuseDegrees(raster, bed, folder);
    checkCovers(raster, grid, bed);
    return interpolateRaster(raster, grid);
  }
  const [, file, named] = FILE_REFERENCE.exec(bed) ?? [];
  if (!file) return bed;
  const { shape, values } = await folder.open(file, (source) => loadArray(source, file, named, 'bed'));
  if (shape.length !== grid.cells.length || values.length === 0)
    throw new InputError(
      `bed: ${bed} has the shape (${shape.join(', ')}), but the grid needs ${grid.cells.length === 1 ? 'one axis' : 'two axes, indexed [y][x]'}`,
    );
  return interpolateRaster(withGaps({ ...grid, cells: shape.toReversed(), values }), grid);
}
