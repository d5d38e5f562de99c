import { cross } from 'd3-array';
import { InputError } from '../common/errors';
import { extent, joinExtents, marked, type Extent } from '../common/field';
import { formatNumber } from '../common/format';
import { distanceTable, gridOver } from '../mesh/distance-table';
import { Lattice } from '../mesh/lattice';
import { boxRound, hullOf } from '../mesh/mover-surface';
import { centresOf, shifted, type Points } from '../mesh/shapes/points';
import type { Shape } from '../mesh/shapes/shape';
import type { DistanceTable, Mover, Position } from '../model/bodies';
import type { Formulas } from '../model/formulas';
import { spacing, stride, type Grid } from '../model/grid';
import { fromStart, toStart } from '../model/positions';
import { checkMotion, motionOf, positionsAlong, sampleTimes, springOf } from './motions';
import type { Case } from './schema';
import { describeMiss } from './shape-checks';

/** A body that is nowhere so many cells thick would leak. */
const LEAST_THICKNESS = 3;

/** The parts of a body that start outside the domain are sought at so many points. */
const SEARCH_POINTS = 2 ** 16;

/** A speed is measured over this share of the run. */
const MOMENT = 2 ** -24;

function aboutOf({ grid, bodies }: Case, name: string): number[] {
  const { motion, translate } = bodies![name];
  return motion?.about ?? grid.cells.map((_, axis) => translate?.[axis] ?? 0);
}

function speedsOf(motion: Formulas, distances: DistanceTable, about: number[], end: number): number[] {
  const times = sampleTimes(motion, end);
  const moment = MOMENT * (end || 1);
  const [now, then] = [times, times.map((time) => time + (time > end / 2 ? -moment : moment))].map((when) =>
    positionsAlong(motion, about.length, when),
  );
  // Arms keep their digits in map coordinates. They count only while the body turns.
  const origin = about.map(() => 0);
  const speeds = about.map(() => 0);
  const arms = hullOf(distances).map((point) => point.map((place, axis) => place - about[axis]));
  now.forEach((position, i) => {
    const [first, second] = [position, then[i]].map((each) => fromStart(origin, each));
    for (const arm of position.angles.some((angle, axis) => angle !== then[i].angles[axis]) ? arms : [origin]) {
      const later = second(arm);
      first(arm).forEach(
        (place, axis) => (speeds[axis] = Math.max(speeds[axis], Math.abs(later[axis] - place) / moment)),
      );
    }
  });
  return speeds;
}

/** The body of this number, with its table. */
export function moverOf(definition: Case, body: number, distances: DistanceTable): Mover {
  const [name, keys] = Object.entries(definition.bodies!)[body];
  const about = aboutOf(definition, name);
  const motion = motionOf(definition, name);
  const spring = springOf(keys);
  const speeds = motion
    ? speedsOf(motion, distances, about, definition.time.end)
    : spring!.displacement.map(
        (shift, axis) => Math.abs(shift) * Math.sqrt((spring!.stiffness[axis] ?? 0) / spring!.mass),
      );
  return { body, distances, about, motion, spring, speeds };
}

/** Where a body starts, and then where it goes. One on springs might go the length of the domain. */
function travelOf(definition: Case, name: string): Position[] {
  const { grid, time } = definition;
  const motion = motionOf(definition, name);
  if (motion) {
    checkMotion(definition, motion);
    return positionsAlong(motion, grid.cells.length, sampleTimes(motion, time.end));
  }
  const { stiffness, displacement } = springOf(definition.bodies![name])!;
  const lengths = stiffness.map((each, axis) => (each === null ? 0 : grid.upper[axis] - grid.lower[axis]));
  return [0, -1, 1].map((way) => ({
    displacement: displacement.map((x, axis) => x + way * lengths[axis]),
    angles: [],
  }));
}

/** The box of all that the domain covers of a body's table in its travel. */
function sweptBox({ lower, upper }: Grid, about: number[], travel: Position[]): Extent[] {
  const corners = lower.reduce<number[][]>(
    (found, from, axis) => cross(found, [from, upper[axis]], (start, place) => [...start, place]),
    [[]],
  );
  return boxRound(travel.flatMap((position) => corners.map(toStart(about, position))));
}

/** The box of a shape's surface within the `swept` one, a little widened. Undefined if there is none. */
function surfaceBox(grid: Grid, shape: Shape, { displacement }: Position, swept: Extent[]): Extent[] | undefined {
  const seenFrom = (points: Points, counts: (point: number[]) => boolean = () => true): number[][] =>
    marked(new Lattice(points, [shape], 1).bordering).flatMap((point) => {
      const steps = points.cells.map((n, axis) => Math.floor(point / stride(points, axis)) % n);
      const [own, ...round] = [0, -1, 1].map((way) => steps.map((i, axis) => points.placeOf(axis, i + way)));
      return counts(own) ? round : [];
    });
  const back = displacement.map((length) => -length);
  const startsOutside = (point: number[]): boolean =>
    point.some((place, axis) => place < grid.lower[axis] + back[axis] || place > grid.upper[axis] + back[axis]);
  const found = [
    seenFrom(back.some(Boolean) ? shifted(centresOf(grid), back) : centresOf(grid)),
    seenFrom(centresOf(gridOver(swept, Math.min(...spacing(grid)), 0, SEARCH_POINTS)), startsOutside),
  ].filter((points) => points.length > 0);
  if (found.length === 0) return undefined;
  return swept.map(({ lowest, highest }, axis) => {
    const own = joinExtents(found.map((points) => boxRound(points)[axis]));
    return { lowest: Math.max(lowest, own.lowest), highest: Math.min(highest, own.highest) };
  });
}

/** Measures the shape of a body that moves. Beyond the box of its surface the sign at the edge of its table holds. */
export function placeMover(
  definition: Case,
  grid: Grid,
  body: number,
  shape: Shape,
): { mover: Mover; warnings: string[] } {
  const name = Object.keys(definition.bodies!)[body];
  const travel = travelOf(definition, name);
  const width = Math.min(...spacing(grid));
  const box = surfaceBox(grid, shape, travel[0], sweptBox(grid, aboutOf(definition, name), travel));
  if (!box) throw new InputError(describeMiss(grid, name, shape));
  const { grid: own, values } = distanceTable(shape, box, width);
  const [step] = spacing(own);
  const shift = Math.max(0, (LEAST_THICKNESS * Math.max(width, step)) / 2 + Math.min(0, extent(values).lowest));
  const distances = { grid: own, values: values.map((distance) => distance - shift) };
  if (hullOf(distances).length === 0) throw new InputError(describeMiss(grid, name, shape));
  const thin = `The body ${name} is nowhere ${LEAST_THICKNESS} cells thick, and would leak as it moves, so it is thickened by ${formatNumber(shift, 2)} on each side. Refine the grid to avoid that.`;
  const large = `The body ${name} is too large, with its travel, to be measured finely: its details under ${formatNumber(step, 2)} are lost.`;
  return {
    mover: moverOf(definition, body, distances),
    warnings: [...(shift > 0 ? [thin] : []), ...(step > width ? [large] : [])],
  };
}
