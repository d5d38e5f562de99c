import { max } from 'd3-array';
import { InputError } from '../../common/errors';
import { extent, joinExtents, type Extent } from '../../common/field';
import { describeSpan, spacing, stride, type Grid } from '../../model/grid';
import { byPlace, NUDGE, sampleCrossings, type Crossing } from './crossings';
import { placementOf, type Footprints, type Pose, type Shape } from './shape';

type Polygon = Footprints['polygons'][number];

/** The largest longitude and latitude. */
const GLOBE = [180, 90];

/** No building is this many degrees long. */
const LARGEST_IN_DEGREES = 0.1;

const boundsOf = ([outer]: Polygon): Extent[] =>
  [0, 1].map((axis) => extent(Float64Array.from(outer, (point) => point[axis])));

const joined = (bounds: Extent[][]): Extent[] =>
  bounds.reduce((whole, own) => whole.map((span, axis) => joinExtents([span, own[axis]])));

const meets = (grid: Grid, bounds: Extent[]): boolean =>
  bounds.every(({ lowest, highest }, axis) => lowest <= grid.upper[axis] && highest >= grid.lower[axis]);

/** A line goes into and out of a polygon by turns, whichever way its rings wind. So polygons may touch and overlap. */
function crossingsAlong(grid: Grid, polygons: Polygon[], axis: number): Map<number, Crossing[]> {
  const [across, widths, lines] = [1 - axis, spacing(grid), new Map<number, Crossing[]>()];
  const inCells = (point: number[], each: number): number =>
    (point[each] - grid.lower[each]) / widths[each] - 0.5 + NUDGE[each];
  const listIn = (lists: typeof lines, key: number): Crossing[] => lists.get(key) ?? lists.set(key, []).get(key)!;
  for (const rings of polygons) {
    const own: typeof lines = new Map();
    for (const ring of rings) {
      ring.forEach((point, i) => {
        const next = ring[(i + 1) % ring.length];
        const [low, high] = point[across] < next[across] ? [point, next] : [next, point];
        const [from, to, start, end] = [
          inCells(low, across),
          inCells(high, across),
          inCells(low, axis),
          inCells(high, axis),
        ];
        for (let line = Math.max(0, Math.ceil(from)); line < Math.min(to, grid.cells[across]); line++)
          listIn(own, line).push({ place: start + ((end - start) * (line - from)) / (to - from), facing: 1 });
      });
    }
    for (const [line, crossings] of own) {
      const all = listIn(lines, line * stride(grid, across));
      crossings.sort(byPlace).forEach(({ place }, i) => all.push({ place, facing: i % 2 ? -1 : 1 }));
    }
  }
  return lines;
}

/** By their numbers: polygons within the bounds of the globe that are specks beside a cell, or far from a grid in map coordinates. */
function refuseDegrees(grid: Grid, file: string, given: Extent[], placed: Extent[][]): void {
  const globe = GLOBE.map((most) => ({ lowest: -most, highest: most }));
  if (given.some(({ lowest, highest }, axis) => Math.max(-lowest, highest) > GLOBE[axis])) return;
  const largest = max(placed.flat(), ({ lowest, highest }) => highest - lowest)!;
  const areSpecks = largest < Math.min(LARGEST_IN_DEGREES, ...spacing(grid).map((width) => width / 10));
  if (!areSpecks && (meets(grid, globe) || meets(grid, joined(placed)))) return;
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
    sample(grid) {
      const near = polygons.filter((_, i) => meets(grid, bounds[i]));
      return sampleCrossings(
        grid,
        [0, 1].map((axis) => crossingsAlong(grid, near, axis)),
        true,
      );
    },
    whereabouts: joined(bounds)
      .map((span, axis) => describeSpan(axis, span))
      .join(', '),
    isAngular: true,
    warnings: [],
  };
}
