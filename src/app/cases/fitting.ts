import { range } from 'd3-array';
import type { Overrides } from '../../case/parse';
import type { Case } from '../../case/schema';
import { InputError } from '../../common/errors';
import { spacing } from '../../model/grid';
import { boundsOfAll, short, type DroppedShape } from './tunnel';

/** The share of the domain that a dropped body takes along its tightest axis. */
const BODY_SHARE = 0.4;

/** Whether shapes were made for this domain: maps of polygons, surfaces that lie in it, or a picture of its proportions. */
export function areMadeFor({ grid }: Case, shapes: DroppedShape[]): boolean {
  const [{ body }] = shapes;
  const room = grid.upper.map((end, axis) => end - grid.lower[axis]);
  if ('polygons' in body) return true;
  if ('darkness' in body)
    return room[0] !== room[1] && Math.abs((room[0] / room[1]) * (body.darkness.length / body.width ** 2) - 1) < 0.01;
  const bounds = boundsOfAll(shapes);
  const liesInside = bounds.every(
    ({ lowest, highest }, axis) => lowest > (grid.lower[axis] ?? -Infinity) && highest < (grid.upper[axis] ?? Infinity),
  );
  const meetsPlane = bounds.length <= room.length || (bounds[2].lowest < 0 && bounds[2].highest > 0);
  const isResolved = spacing(grid).some((width, axis) => bounds[axis]?.highest - bounds[axis]?.lowest > 4 * width);
  return liesInside && meetsPlane && isResolved;
}

/** It fits them into the domain, or into its focus, upstream of the middle. */
function poseOf({ grid, sides }: Case, shapes: DroppedShape[]): Overrides {
  const bounds = boundsOfAll(shapes);
  const { lower, upper } = grid.focus ?? grid;
  const room = upper.map((end, axis) => end - lower[axis]);
  const ratios = bounds.slice(0, room.length).map(({ lowest, highest }, axis) => room[axis] / (highest - lowest));
  return {
    origin: range(Math.max(bounds.length, room.length)).map((axis) =>
      bounds[axis] ? short((bounds[axis].lowest + bounds[axis].highest) / 2, 12) : 0,
    ),
    scale: short(BODY_SHARE * Math.min(...ratios)),
    translate: room.map((side, axis) => short(lower[axis] + (axis === 0 && sides?.xLower ? 0.35 : 0.5) * side, 12)),
  };
}

/** As bodies of a case that is there already. */
export function withShapes(definition: Case, shapes: DroppedShape[]): Overrides {
  if (definition.grid.cells.length < 2)
    throw new InputError(`${shapes[0].file} needs a case in two or three dimensions`);
  const pose = areMadeFor(definition, shapes) ? {} : poseOf(definition, shapes);
  return Object.fromEntries(shapes.map(({ name, file }) => [`bodies.${name}`, { file, ...pose }]));
}
