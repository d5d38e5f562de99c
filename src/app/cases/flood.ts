import { sum } from 'd3-array';
import type { Case } from '../../case/schema';
import { InputError } from '../../common/errors';
import { inOrder } from '../../io/bytes';
import type { CaseFolder } from '../../io/case-folder';
import { readNpy } from '../../io/npy';
import { withRaster } from '../../io/raster-formats';
import { withGaps, type Raster } from '../../mesh/raster';
import { scaledCells, type Grid } from '../../model/grid';
import { SIDE_NAMES } from '../../model/sides';
import { editCaseText } from './case-text';
import { together, withConstant, withEntry, type Edit } from './edits';
import { short } from './tunnel';

/** The cells along the longer side: a pixel each, within these bounds. */
const SIDE = { least: 64, software: 128, hardware: 1024 };

/** Ground is taken for a coast if this share of it lies below 0. */
const SEA_SHARE = 0.05;

/** `let.rainfall` is in millimetres an hour. */
export const RAIN = 'rainfall/3.6e6';
export const CLOUDBURST = 100;

/** Sizes that make a flood to watch on a terrain of this extent, in metres and seconds. */
function scalesOf({ lower, upper }: Grid): Record<'pouring' | 'leveeHeight' | 'end', number> {
  const length = Math.max(...upper.map((end, axis) => end - lower[axis]));
  const root = Math.sqrt(length);
  return {
    pouring: short(0.002 * length * root, 1),
    leveeHeight: short(0.1 * root, 1),
    end: short(Math.max(length, 40 * root), 2),
  };
}

/** An array of NumPy has no place of its own, so its cells count as metres. */
async function readRaster(file: string, folder: CaseFolder): Promise<Raster> {
  if (!/npy$/i.test(file)) return withRaster(file, { place: 'bed' }, folder, (raster) => raster.read(raster));
  const { shape, values } = await folder.open(file, (source) => readNpy(inOrder(source), file));
  if (shape.length < 1 || shape.length > 2 || values.length === 0)
    throw new InputError(`${file} has the shape (${shape.join(', ')}), but a bed has one axis or two`);
  return withGaps({ cells: shape.toReversed(), lower: shape.map(() => 0), upper: shape.toReversed(), values });
}

/** The text of a case that has this terrain, dry but for any sea, with sides over which water leaves. */
export async function floodOver(file: string, folder: CaseFolder, isOnHardware: boolean): Promise<string> {
  const raster = await readRaster(file, folder);
  const hasSea = sum(raster.values, (height) => Number(height < 0)) > SEA_SHARE * raster.values.length;
  const side = Math.max(SIDE.least, Math.min(Math.max(...raster.cells), SIDE[isOnHardware ? 'hardware' : 'software']));
  const { pouring, leveeHeight, end } = scalesOf(raster);
  const constants = { rainfall: 0, pouring, leveeHeight, roughness: 0.04, ...(hasSea && { seaLevel: 0 }) };
  const sides = SIDE_NAMES.slice(0, 2 * raster.cells.length);
  return editCaseText('version: 1', {
    title: `Flood over ${file}`,
    description:
      'Pour water, let it rain, draw a levee or place a gauge. Download has the greatest depth as a GeoTIFF.',
    equations: 'shallow-water',
    gravity: 9.81,
    bed: file,
    ...Object.fromEntries(Object.entries(constants).map(([name, value]) => [`let.${name}`, value])),
    manning: 'roughness',
    rain: RAIN,
    'grid.cells': scaledCells(raster, side),
    'grid.lower': raster.lower,
    'grid.upper': raster.upper,
    ...Object.fromEntries(sides.map((name) => [`sides.${name}`, { type: 'outflow', free: true }])),
    initial: hasSea ? { surface: 'max(bed, seaLevel)' } : { depth: 0 },
    time: { end },
  });
}

export function withSpring(shown: Case, at: number[]): Edit {
  return together(
    withConstant('pouring', scalesOf(shown.grid).pouring),
    withEntry(shown, 'springs', 'spring', { at, discharge: 'pouring' }),
  );
}

export function withLevee(shown: Case, along: number[][]): Edit {
  return together(
    withConstant('leveeHeight', scalesOf(shown.grid).leveeHeight),
    withEntry(shown, 'levees', 'levee', { along, height: 'leveeHeight' }),
  );
}
