import { max, maxIndex, min, range } from 'd3-array';
import { meanOf } from '../common/field';
import { boxAt } from '../mesh/mover-surface';
import type { Mover } from '../model/bodies';
import { tablesOf } from '../model/formulas';
import { coordinates, placeAt, type Grid } from '../model/grid';
import type { Model } from '../model/model';
import { openSides, sampleFaces } from '../model/openings';
import { positionAt } from '../model/positions';
import type { Corners } from '../model/regrid';

/** The room round a body, and that behind it: so many times its length along the stream, or its width across it if that is more. */
const MARGIN = { length: 0.5, width: 2 };
const WAKE = { length: 1.5, width: 7 };

/** In three dimensions a flow gets round a body sooner, and its width counts this much. */
const WIDTH_IN_3D = 0.5;

/** The room round a focus, as a share of its shortest side. */
const FOCUS_MARGIN = 0.15;

/** A picture closes in only on this share of a stretched grid, or less; and of an even one on this share of each axis. */
const WORTHWHILE = { volume: 0.4, axis: 0.6 };

/** At so many times a moving body is looked for. */
const MOMENTS = 256;

const sidesOf = ({ lower, upper }: Corners): number[] => upper.map((end, axis) => end - lower[axis]);

function boxRound(points: number[][]): Corners {
  const [lower, upper] = [min, max].map((pick) => points[0].map((_, axis) => pick(points, (point) => point[axis])!));
  return { lower, upper };
}

const union = (boxes: Corners[]): Corners => boxRound(boxes.flatMap(({ lower, upper }) => [lower, upper]));

/** The box round the cells of each owner. */
function boxesOf(grid: Grid, owners: Uint8Array): Map<number, Corners> {
  const spans = new Map<number, Corners>();
  owners.forEach((owner, cell) => {
    if (owner === 0) return;
    const place = coordinates(grid, cell);
    const { lower, upper } = spans.get(owner) ?? spans.set(owner, { lower: [...place], upper: [...place] }).get(owner)!;
    place.forEach((i, axis) => ([lower[axis], upper[axis]] = [Math.min(lower[axis], i), Math.max(upper[axis], i + 1)]));
  });
  const placed = (cells: number[]): number[] => cells.map((count, axis) => placeAt(grid, axis, count));
  return new Map(
    [...spans].map(([owner, { lower, upper }]) => [owner, { lower: placed(lower), upper: placed(upper) }]),
  );
}

/** The box of a body where it starts, and that of all the places it passes. */
interface Haunt {
  body: Corners;
  swept: Corners;
}

function hauntOf(model: Model, mover: Mover, end: number): Haunt {
  const boxes = range(MOMENTS + 1).map((k) => {
    const spans = boxAt(mover, positionAt(model, mover, (end * k) / MOMENTS));
    return { lower: spans.map(({ lowest }) => lowest), upper: spans.map(({ highest }) => highest) };
  });
  return { body: boxes[0], swept: union(boxes) };
}

/** The velocity that the open sides bring at the end. It is 0 if they bring none, or if it would take their rasters to tell. */
function streamOf(model: Model, end: number): number[] {
  const streams = openSides(model)
    .filter(({ opening }) => !tablesOf(opening.formulas).some(({ kind }) => kind === 'raster'))
    .map((side) => sampleFaces(model, side, side.opening.formulas, end));
  return model.grid.cells.map((_, axis) => streams.reduce((sum, parts) => sum + (meanOf(parts[axis]) || 0), 0));
}

/** A body with the room round it and its near wake. One that spans all axes but one is a wall, and gets none. */
function withRoom(grid: Grid, stream: number[], { body, swept }: Haunt): Corners[] {
  const sides = sidesOf(body).map((side, axis) => (side < 0.999 * sidesOf(grid)[axis] ? side : 0));
  if (sides.filter(Boolean).length < 2) return [];
  const along = maxIndex(stream, Math.abs);
  const length = sides[along];
  const width = Math.max(...sides.with(along, 0)) * (sides.filter(Boolean).length === 3 ? WIDTH_IN_3D : 1);
  const [margin, wake] = [MARGIN, WAKE].map((room) => Math.max(room.length * length, room.width * width));
  const roomOn = (axis: number, towards: number): number =>
    Math.max(margin, (wake * towards * stream[axis]) / Math.hypot(...stream) || 0);
  return [
    {
      lower: swept.lower.map((place, axis) => place - roomOn(axis, -1)),
      upper: swept.upper.map((place, axis) => place + roomOn(axis, 1)),
    },
  ];
}

function roundFocus({ focus }: Grid): Corners[] {
  if (!focus) return [];
  const margin = FOCUS_MARGIN * Math.min(...sidesOf(focus));
  return [{ lower: focus.lower.map((place) => place - margin), upper: focus.upper.map((place) => place + margin) }];
}

/**
 * The part of the domain on which the pictures of a run up to `end` close in: its focus, and its bodies with their near wakes.
 * Undefined if that is much of the domain anyway. It does not depend on the flow, so all frames share it.
 */
export function closeUpOf(model: Model, end: number): Corners | undefined {
  const { grid, solids, bodies, movers } = model;
  if (grid.cells.length === 1) return undefined;
  const haunts = [
    ...[...(solids ? boxesOf(grid, solids.owner) : [])].flatMap(([owner, body]) =>
      owner <= bodies.length ? { body, swept: body } : [],
    ),
    ...movers.map((mover) => hauntOf(model, mover, end)),
  ];
  const stream = haunts.length > 0 ? streamOf(model, end) : [];
  const parts = [...haunts.flatMap((haunt) => withRoom(grid, stream, haunt)), ...roundFocus(grid)];
  if (parts.length === 0) return undefined;
  const { lower, upper } = union(parts);
  const window = {
    lower: lower.map((place, axis) => Math.max(place, grid.lower[axis])),
    upper: upper.map((place, axis) => Math.min(place, grid.upper[axis])),
  };
  const shares = sidesOf(window).map((side, axis) => side / sidesOf(grid)[axis]);
  const isWorthwhile = grid.focus
    ? shares.reduce((product, share) => product * share) <= WORTHWHILE.volume
    : shares.slice(0, 2).every((share) => share <= WORTHWHILE.axis);
  return isWorthwhile ? window : undefined;
}
