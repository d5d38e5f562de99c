import type { Grid } from '../../model/grid';
import { samplePolygons } from './polygons';
import { boundsOfRing } from './rings';
import { placementOf, type Outline, type Pose, type Shape } from './shape';

/** A section in percent runs from 0 to 100, give or take this much. */
const PERCENT_SLACK = 1;

/** Such a section may as well be in millimetres, so it counts as in percent only if it would not fit otherwise. */
function isInPercent({ lower, upper, focus }: Grid, { chord, isSection }: Outline, { scale = 1 }: Pose): boolean {
  const box = focus ?? { lower, upper };
  const room = Math.max(...[0, 1].map((axis) => box.upper[axis] - box.lower[axis]));
  return isSection && chord!.every(([x], end) => Math.abs(x - 100 * end) <= PERCENT_SLACK) && 100 * scale > 2 * room;
}

/** In three dimensions it is drawn out along z. */
export function outlineShape(domain: Grid, file: string, outline: Outline, keys: Pose): Shape {
  const { toDomain } = placementOf(keys);
  const unit = isInPercent(domain, outline, keys) ? 100 : 1;
  const place = ([x, y]: number[]): number[] => {
    const point = [x / unit, y / unit, 0];
    toDomain(point);
    return point.slice(0, 2);
  };
  const rings = outline.rings.map((ring) => ring.map(place));
  const guess = `${file} runs from 0 to 100, which is too long for the grid, so it is taken to be in percent of a chord of ${keys.scale ?? 1}. If it is in millimetres, set scale: 0.001.`;
  return {
    sample: (points) => samplePolygons(points, [rings]),
    bounds: boundsOfRing(rings.flat()),
    chord: outline.chord?.map(place),
    warnings: unit === 1 ? [] : [guess],
  };
}
