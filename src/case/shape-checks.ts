import { max } from 'd3-array';
import { InputError } from '../common/errors';
import { extent, type Extent } from '../common/field';
import { formatNumber } from '../common/format';
import type { Shape } from '../mesh/shapes/shape';
import type { Solids } from '../model/domain';
import { describeSpan, isStretched, placeAt, spacing, stretches, type Grid } from '../model/grid';
import { placeAlong } from '../model/layout';
import type { BodyKeys } from './schema';

/** A file that is so many times as large as the domain is in other units. A section may not be larger at all. */
const MOST_OVERSIZE = 5;

/** A body that has less than this share of its box in the focus is warned of. */
const LEAST_IN_FOCUS = 0.5;

/** A body at rest from a distance, an STL, a PNG or a GeoJSON file runs in spite of its faults, as it always has. */
const isForgiven = ({ file, motion, spring }: BodyKeys): boolean =>
  !motion && !spring && !/\.(dat|csv|obj)$/i.test(file ?? '');

/** As a warning; or it throws. */
export function report(keys: BodyKeys, fault: string): string[] {
  if (isForgiven(keys)) return [`${fault}.`];
  throw new InputError(fault);
}

export const describeBox = (box: Extent[]): string => box.map((span, axis) => describeSpan(axis, span)).join(', ');

export const boxOf = ({ lower, upper }: Pick<Grid, 'lower' | 'upper'>): Extent[] =>
  lower.map((lowest, axis) => ({ lowest, highest: upper[axis] }));

const longestSide = (box: Extent[]): number => max(box, ({ lowest, highest }) => highest - lowest)!;

/** The box of the even cells, which may be a little larger than `grid.focus`. */
export function focusOf(grid: Grid): Extent[] {
  return grid.cells.map((_, axis) => {
    const own = stretches(grid, axis);
    return { lowest: placeAt(grid, axis, own.indexOf(1)), highest: placeAt(grid, axis, own.lastIndexOf(1) + 1) };
  });
}

/** Whether the size of a body from a file suits the grid. A map of buildings may have any. */
export function sizeWarnings(grid: Grid, name: string, keys: BodyKeys, { bounds, chord, isAngular }: Shape): string[] {
  if (!bounds || isAngular) return [];
  const size = longestSide(bounds);
  const room = longestSide(boxOf(grid));
  const cell = Math.min(...spacing(grid));
  const doubt = `The body ${name} seems to be in the wrong units: ${keys.file} is ${formatNumber(size)} long${keys.scale ? ' with its scale' : ''}`;
  if (size < cell)
    return report(
      keys,
      `${doubt}, which is smaller than a cell of ${formatNumber(cell)}. Set its scale, or refine the grid`,
    );
  if (size <= room) return [];
  const fault = `${doubt}, but the whole domain only ${formatNumber(room)}. Set its scale, such as 0.001 for millimetres on a grid in metres`;
  return chord || size > MOST_OVERSIZE * room ? report(keys, fault) : isForgiven(keys) ? [] : [`${fault}.`];
}

/** For a body of which the grid shows nothing. */
export function describeMiss(grid: Grid, name: string, { bounds }: Shape): string {
  const isOutside = bounds?.some(
    ({ lowest, highest }, axis) => lowest >= grid.upper[axis] || highest <= grid.lower[axis],
  );
  const cause = isOutside ? 'it lies outside the domain' : 'it closes no face of a cell';
  const advice = bounds
    ? `It has ${describeBox(bounds)}, and the grid ${describeBox(boxOf(grid))}. Check its units, and set scale and translate`
    : 'Check that it does not lie outside the domain, and that it is larger than a cell';
  return `The body ${name} misses the grid: ${cause}, so the flow does not feel it. ${advice}`;
}

/** A section that a side cuts off has not the forces of a section. */
export function cutOffWarnings(grid: Grid, name: string, { chord }: Shape): string[] {
  const isOutside = (point: number[]): boolean => point.some((x, axis) => x < grid.lower[axis] || x > grid.upper[axis]);
  const end = chord?.findIndex(isOutside) ?? -1;
  if (end < 0) return [];
  return [
    `The ${end ? 'tail' : 'nose'} of the body ${name} lies outside the domain, at (${chord![end].map((x) => formatNumber(x)).join(', ')}). Check its scale and translate, or widen the grid.`,
  ];
}

/** The box of the faces that a body closes, in whole or in part. */
export function boxOfWalls(grid: Grid, { walls, layout, apertures }: Solids, body: number): Extent[] {
  const axisOf = (face: number): number => Math.floor(face / layout.count);
  const faces = walls.faces.filter(
    (face, wall) => walls.bodies[wall] === body && apertures[axisOf(face)][face % layout.count] < 1,
  );
  return grid.cells.map((_, axis) => {
    const [from, to] = [0, 1].map((upper) =>
      extent(
        Float64Array.from(
          faces,
          (face) => placeAlong(layout, face % layout.count, axis) + (axisOf(face) === axis ? 0 : upper),
        ),
      ),
    );
    return { lowest: placeAt(grid, axis, from.lowest), highest: placeAt(grid, axis, to.highest) };
  });
}

/** Whether a body runs on from the focus to a side, as a ramp does. Then it is meant to leave the focus. */
function runsToSide(grid: Grid, box: Extent[]): boolean {
  return focusOf(grid).some(
    ({ lowest, highest }, axis) =>
      (box[axis].lowest <= grid.lower[axis] && lowest > grid.lower[axis]) ||
      (box[axis].highest >= grid.upper[axis] && highest < grid.upper[axis]),
  );
}

export function focusWarnings(grid: Grid, name: string, box: Extent[]): string[] {
  const focus = focusOf(grid);
  const shares = box.map(({ lowest, highest }, axis) => {
    const shared = Math.min(highest, focus[axis].highest) - Math.max(lowest, focus[axis].lowest);
    return shared < 0 ? 0 : highest > lowest ? shared / (highest - lowest) : 1;
  });
  if (
    !isStretched(grid) ||
    runsToSide(grid, box) ||
    !(shares.reduce((product, share) => product * share) < LEAST_IN_FOCUS)
  )
    return [];
  return [
    `The body ${name} lies ${shares.includes(0) ? 'wholly' : 'mostly'} outside grid.focus, where the cells are coarse, so its forces are rough. It has about ${describeBox(box)}. Move the focus, or widen it.`,
  ];
}
