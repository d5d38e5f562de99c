import { bisectLeft, max } from 'd3-array';
import { InputError } from '../../common/errors';
import { joinExtents, type Extent } from '../../common/field';
import { listIn } from '../../common/lists';
import { spacing, stride, type Grid } from '../../model/grid';
import { byPlace, rulerOf, sampleCrossings, type Crossing } from './crossings';
import { centresOf, type Points } from './points';
import { boundsOfRing } from './rings';
import { placementOf, type Footprints, type Pose, type Sampling, type Shape } from './shape';

type Polygon = Footprints['polygons'][number];

/** The largest longitude and latitude. */
const GLOBE = [180, 90];

/** No building is this many degrees long. */
const LARGEST_IN_DEGREES = 0.1;

const boundsOf = ([outer]: Polygon): Extent[] => boundsOfRing(outer);

const joined = (bounds: Extent[][]): Extent[] =>
  bounds.reduce((whole, own) => whole.map((span, axis) => joinExtents([span, own[axis]])));

const meets = ({ cells, placeOf }: Points, bounds: Extent[]): boolean =>
  bounds.every(
    ({ lowest, highest }, axis) => lowest <= placeOf(axis, cells[axis] - 0.5) && highest >= placeOf(axis, -0.5),
  );

/** A line goes into and out of a polygon by turns, whichever way its rings wind. So polygons may touch and overlap. */
function crossingsAlong(points: Points, polygons: Polygon[], axis: number): Map<number, Crossing[]> {
  const across = 1 - axis;
  const lines = new Map<number, Crossing[]>();
  const along = rulerOf(points, axis);
  const { origin, lines: heights, slack } = rulerOf(points, across);
  for (const rings of polygons) {
    const own: typeof lines = new Map();
    for (const ring of rings) {
      ring.forEach((point, i) => {
        const next = ring[(i + 1) % ring.length];
        const [low, high] = point[across] < next[across] ? [point, next] : [next, point];
        const from = low[across] - origin;
        const to = high[across] - origin;
        for (let line = bisectLeft(heights, from); heights[line] < to; line++) {
          const length = low[axis] - along.origin + ((high[axis] - low[axis]) * (heights[line] - from)) / (to - from);
          listIn(own, line).push({ place: along.inCells(length), facing: 1 });
        }
        const height = point[across] - origin;
        const grazed = bisectLeft(heights, height - slack);
        if (heights[grazed] <= height + slack)
          listIn(lines, grazed * stride(points, across)).push({
            place: along.inCells(point[axis] - along.origin),
            facing: 0,
          });
      });
    }
    for (const [line, crossings] of own) {
      const all = listIn(lines, line * stride(points, across));
      crossings.sort(byPlace).forEach(({ place }, i) => all.push({ place, facing: i % 2 ? -1 : 1 }));
    }
  }
  return lines;
}

/** In three dimensions they are drawn out along z. */
export function samplePolygons(points: Points, polygons: Polygon[]): Sampling {
  const lines = points.cells.map((_, axis) =>
    axis < 2 ? crossingsAlong(points, polygons, axis) : new Map<number, Crossing[]>(),
  );
  for (const crossed of lines) {
    for (const [start, crossings] of [...crossed])
      for (let layer = 1; layer < points.cells[2]; layer++) crossed.set(start + layer * stride(points, 2), crossings);
  }
  return sampleCrossings(points, lines, true);
}

/** By their numbers: polygons within the bounds of the globe that are specks beside a cell, or far from a grid in map coordinates. */
function refuseDegrees(grid: Grid, file: string, given: Extent[], placed: Extent[][]): void {
  const globe = GLOBE.map((most) => ({ lowest: -most, highest: most }));
  if (given.some(({ lowest, highest }, axis) => Math.max(-lowest, highest) > GLOBE[axis])) return;
  const largest = max(placed.flat(), ({ lowest, highest }) => highest - lowest)!;
  const areSpecks = largest < Math.min(LARGEST_IN_DEGREES, ...spacing(grid).map((width) => width / 10));
  if (!areSpecks && [globe, joined(placed)].some((bounds) => meets(centresOf(grid), bounds))) return;
  const [longitude, latitude] = given.map(({ lowest, highest }) => (lowest + highest) / 2);
  const zone = (latitude < 0 ? 32_700 : 32_600) + Math.min(60, Math.floor(longitude / 6) + 31);
  throw new InputError(
    `${file} seems to be in longitude and latitude, but the grid is not. Project it to the coordinate system of the terrain. If that is its UTM zone:\n` +
      `    ogr2ogr -t_srs EPSG:${zone} projected.geojson ${file}`,
  );
}

export function polygonShape(domain: Grid, file: string, { polygons: given }: Footprints, keys: Pose): Shape {
  const { toDomain } = placementOf(keys);
  const place = ([x, y]: number[]): number[] => {
    const point = [x, y, 0];
    toDomain(point);
    return point;
  };
  const polygons = given.map((rings) => rings.map((ring) => ring.map(place)));
  const bounds = polygons.map(boundsOf);
  refuseDegrees(domain, file, joined(given.map(boundsOf)), bounds);
  return {
    sample: (points) =>
      samplePolygons(
        points,
        polygons.filter((_, i) => meets(points, bounds[i])),
      ),
    bounds: joined(bounds),
    isAngular: true,
    warnings: [],
  };
}
