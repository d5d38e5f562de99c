import { extent, greatestIndex } from 'd3-array';
import { spacing, type Grid } from '../../model/grid';

/** The most corners of a drawn body. Each costs a pass over the grid when it is placed. */
const MOST_CORNERS = 32;

const distance = (a: number[], b: number[]): number => Math.hypot(...a.map((part, axis) => part - b[axis]));

/** To this `resolution` or better, so that the case stays readable. */
export function roundedTo(value: number, resolution: number): number {
  const power = Math.floor(Math.log10(resolution));
  return Number(`${Math.round(value / 10 ** power)}e${power}`);
}

export const rounded = (grid: Grid, value: number): number => roundedTo(value, Math.min(...spacing(grid)) / 10);

export function distanceToSegment([x, y]: number[], first: number[], last: number[]): number {
  const alongX = last[0] - first[0];
  const alongY = last[1] - first[1];
  const share = Math.min(
    1,
    Math.max(0, ((x - first[0]) * alongX + (y - first[1]) * alongY) / (alongX ** 2 + alongY ** 2) || 0),
  );
  return distance([x, y], [first[0] + share * alongX, first[1] + share * alongY]);
}

/** Douglas and Peucker's rule: keep the point farthest from the chord, until none is farther than `tolerance`. */
function simplified(points: number[][], tolerance: number): number[][] {
  const first = points[0];
  const last = points[points.length - 1];
  const fromChord = (point: number[]): number => distanceToSegment(point, first, last);
  const farthest = greatestIndex(points, fromChord)!;
  if (fromChord(points[farthest]) <= tolerance) return [first, last];
  return [
    ...simplified(points.slice(0, farthest + 1), tolerance).slice(0, -1),
    ...simplified(points.slice(farthest), tolerance),
  ];
}

/** The few of the points of a line of this `width` that keep its shape. */
export function cornersOf(points: number[][], width: number): number[][] {
  let corners = points;
  for (let tolerance = width / 8; corners === points || corners.length > MOST_CORNERS; tolerance *= 1.5)
    corners = simplified(points, tolerance);
  return corners;
}

/** A tap is a disc, a loop is filled, and any other line is a wall of this `width`. In three dimensions all make a ball. */
export function drawnShape(grid: Grid, points: number[][], width: number): string {
  const call = (shape: string, ...values: number[]): string =>
    `${shape}(${values.map((value) => rounded(grid, value)).join(', ')})`;
  const bounds = points[0].map((_, axis) => extent(points, (point) => point[axis]) as [number, number]);
  const middle = bounds.map(([from, to]) => (from + to) / 2);
  const size = Math.max(...bounds.map(([from, to]) => to - from));
  if (middle.length === 3) return call('sphere', ...middle, Math.max(1.5 * width, size / 2));
  if (size < width) return call('circle', ...middle, 1.5 * width);
  const corners = cornersOf(points, width);
  const isLoop = corners.length > 3 && distance(points[0], points[points.length - 1]) < Math.max(width, size / 4);
  return isLoop ? call('polygon', ...corners.flat()) : call('stroke', width, ...corners.flat());
}
