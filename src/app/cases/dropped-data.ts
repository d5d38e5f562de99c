import { greatestIndex, mean } from 'd3-array';
import { isWater } from '../../case/equations';
import type { Overrides } from '../../case/parse';
import type { Case } from '../../case/schema';
import type { BodyFile, Silhouette, TriangleMesh } from '../../mesh/shapes/shape';
import { InputError } from '../../common/errors';
import { extent, type Extent } from '../../common/field';
import { inOrder } from '../../io/bytes';
import type { CaseFolder } from '../../io/case-folder';
import { readNpy } from '../../io/npy';
import { withRaster } from '../../io/raster-formats';
import { centres, coordinates, scaledCells, spacing } from '../../model/grid';
import { withGaps, type Raster } from '../../mesh/raster';
import { fluidExtent } from '../../render/plot/colours';
import { formatCaseText } from './case-text';
import { withBody } from './drawing';

/** The share of the domain that a dropped body takes along its tightest axis. */
const BODY_SHARE = 0.4;

/** The cells along the longer side of a new lake. */
const LAKE_SIDE = 160;

const GRAVITY = 9.81;

const short = (value: number, digits = 4): number => Number(value.toPrecision(digits));

function boundsOf(body: TriangleMesh | Silhouette): Extent[] {
  if ('triangles' in body) return [0, 1, 2].map((axis) => extent(body.triangles.filter((_, i) => i % 3 === axis)));
  return [body.width, body.darkness.length / body.width].map((pixels) => ({ lowest: 0, highest: pixels }));
}

/** Nothing, if the body was made for this domain: a map of polygons, a surface that lies in it, or a picture of its proportions. Else it is fitted in, or into the focus, upstream of the middle. */
function poseOf({ grid, sides }: Case, body: BodyFile): Overrides {
  if ('polygons' in body || 'rings' in body) return {};
  const bounds = boundsOf(body);
  const { lower, upper } = grid.focus ?? grid;
  const [room, sizes] = [
    upper.map((end, axis) => end - lower[axis]),
    bounds.map(({ lowest, highest }) => highest - lowest),
  ];
  const ratios = room.flatMap((length, axis) => (axis < sizes.length ? [length / sizes[axis]] : []));
  const liesInside = bounds.every(
    ({ lowest, highest }, axis) =>
      lowest >= (grid.lower[axis] ?? -Infinity) && highest <= (grid.upper[axis] ?? Infinity),
  );
  const meetsPlane = room.length === 3 || (bounds[2]?.lowest < 0 && bounds[2].highest > 0);
  const isResolved = spacing(grid).some((width, axis) => sizes[axis] > 4 * width);
  if (
    'triangles' in body
      ? liesInside && meetsPlane && isResolved
      : Math.abs(ratios[0] / ratios[1] - 1) < 0.01 && room[0] !== room[1]
  )
    return {};

  const scale = short(BODY_SHARE * Math.min(...ratios));
  const middleOf = (axis: number): number =>
    axis < room.length ? lower[axis] + (axis === 0 && sides?.xLower ? 0.35 : 0.5) * room[axis] : 0;
  const translate = bounds.map(({ lowest, highest }, axis) =>
    short(middleOf(axis) - (scale * (lowest + highest)) / 2, 12),
  );
  return { scale, translate: [...translate, 0].slice(0, Math.max(translate.length, room.length)) };
}

export function withDroppedBody(definition: Case, file: string, body: BodyFile): Overrides {
  if (definition.grid.cells.length < 2) throw new InputError(`${file} needs a case in two or three dimensions`);
  const stem = /\p{L}[\p{L}\d_-]{0,30}/u.exec(file.replace(/\.\w+$/, ''))?.[0] ?? 'body';
  return withBody(definition, stem, { file, ...poseOf(definition, body) });
}

/** An array of NumPy has no place of its own, so its cells count as metres. */
async function readRaster(file: string, folder: CaseFolder): Promise<Raster> {
  if (!/npy$/i.test(file)) return withRaster(file, { place: 'bed' }, folder, (raster) => raster.read(raster));
  const { shape, values } = await folder.open(file, (source) => readNpy(inOrder(source), file));
  if (shape.length < 1 || shape.length > 2 || values.length === 0)
    throw new InputError(`${file} has the shape (${shape.join(', ')}), but a bed has one axis or two`);
  return withGaps({ cells: shape.toReversed(), lower: shape.map(() => 0), upper: shape.toReversed(), values });
}

/** Water stands at 0 if the bed goes below that, and else half way up it. A hump over the deepest place starts a wave. */
function lakeOver(raster: Raster, file: string): string {
  const { lowest, highest } = fluidExtent(raster.values);
  const level = lowest < 0 ? 0 : short(highest > lowest ? (lowest + highest) / 2 : lowest + 1, 6);
  const deepest = coordinates(
    raster,
    greatestIndex(Array.from(raster.values), (height) => (Number.isNaN(height) ? -Infinity : -height))!,
  );
  const length = Math.max(...raster.upper.map((upper, axis) => upper - raster.lower[axis]));
  const offsets = deepest.map((i, axis) =>
    `((${'xy'[axis]} - ${short(centres(raster, axis)[i], 12)})/${short(length / 20, 2)})^2`.replace('- -', '+ '),
  );
  const depth = mean(raster.values, (height) => (height < level ? level - height : undefined))!;
  const lake = {
    title: `Water over ${file}`,
    description: 'A hump of water spreads over the bed. Edit the case to set the level, the sides and the start.',
    equations: 'shallow-water',
    gravity: GRAVITY,
    bed: file,
    dryDepth: short(0.05 * depth, 2),
    grid: { cells: scaledCells(raster, LAKE_SIDE), lower: raster.lower, upper: raster.upper, boundary: 'wall' },
    let: { level, hump: short(0.05 * depth, 2) },
    initial: { surface: `level + hump*exp(-${offsets.join(' - ')})`, velocity: raster.cells.map(() => 0) },
    time: { end: short(length / Math.sqrt(GRAVITY * depth), 2), acousticCfl: 0.8 },
  };
  return formatCaseText(lake);
}

/** The bed goes under the water of the case if it fits there. Otherwise it gets a lake of its own, whose text this returns. */
export async function withDroppedBed(
  definition: Case | undefined,
  file: string,
  folder: CaseFolder,
): Promise<Overrides | string> {
  const raster = await readRaster(file, folder);
  const covers = ({ grid }: Case): boolean =>
    /npy$/i.test(file)
      ? grid.cells.length === raster.cells.length
      : grid.cells.every((_, axis) => raster.lower[axis] <= grid.lower[axis] && raster.upper[axis] >= grid.upper[axis]);
  return definition && isWater(definition) && covers(definition) ? { bed: file } : lakeOver(raster, file);
}
