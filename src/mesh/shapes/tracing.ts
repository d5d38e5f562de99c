import { greatest, max, mean, pairs } from 'd3-array';
import { InputError } from '../../common/errors';
import { formatFinely } from '../../common/format';
import { areaOf, boundsOfRing, distanceBetween, meetingsOf, type Ring } from './rings';
import type { Outline } from './shape';
import { smoothed } from './spline';

/** Points that are closer than this share of the whole are one. */
const SAME = 1e-9;

/** What lies within this share of the chord from an end of a section is at that end. */
const AT_END = 0.02;

/** Over this share of the chord the two sides of a cusp may touch or cross, as their numbers are rounded. */
const CUSP = 0.05;

/** The greatest height of a blunt trailing edge, and of an outline that passes for a section, over the chord. */
const THICKEST = { base: 0.25, section: 0.3 };

/** A line joins the two ends of an outline if they are no further apart than so many times its longest step, or this share of its size. */
const WIDEST_GAP = { steps: 1.5, share: 0.05 };

/** A trailing edge turns by more radians than this at each corner. */
const EDGE_BEND = 0.7;

const sizesOf = (points: number[][]): number[] => boundsOfRing(points).map(({ lowest, highest }) => highest - lowest);

const describePoint = (point: number[], size: number): string =>
  `(${point.map((value) => formatFinely(Math.abs(value) < SAME * size ? 0 : value, size / 1000)).join(', ')})`;

/** Two surfaces that both run from the nose to the tail, or both back, become one line from the tail round to the tail. */
function inOneLine(points: number[][]): number[][] {
  const [length] = sizesOf(points);
  const steps = pairs(points, (a, b) => b[0] - a[0]);
  const second = 1 + steps.findIndex((step) => Math.abs(step) > (1 - AT_END) * length);
  const surfaces = [points.slice(0, second), points.slice(second)];
  const isOneWay = steps.every((step, i) => i === second - 1 || step * steps[second - 1] <= AT_END * length ** 2);
  const isWhole = (surface: number[][]): boolean => surface.length >= 3 && sizesOf(surface)[0] > (1 - AT_END) * length;
  if (!isOneWay || !surfaces.every(isWhole)) return points;
  const turned = steps[second - 1] < 0 ? 0 : 1;
  return surfaces.flatMap((surface, i) => (i === turned ? surface.toReversed() : surface));
}

/** A line ends where it comes back to its first point, and another may follow. */
function linesIn(points: number[][], size: number): { ring: Ring; isClosed: boolean }[] {
  const isSame = (a: number[], b?: number[]): boolean => b !== undefined && distanceBetween(a, b) <= SAME * size;
  const lines: ReturnType<typeof linesIn> = [];
  for (const point of points.filter((each, i) => !isSame(each, points[i - 1]))) {
    const line = lines.at(-1);
    if (!line || line.isClosed) lines.push({ ring: [point], isClosed: false });
    else if (isSame(point, line.ring[0])) line.isClosed = true;
    else line.ring.push(point);
  }
  return lines;
}

/** Whether a point is at the end of a ring that has the greatest x. */
function isBehind(ring: Ring): (point: number[]) => boolean {
  const [{ lowest, highest }] = boundsOfRing(ring);
  return ([x]) => highest - x < AT_END * (highest - lowest);
}

/** Whether the two ends of a line are the corners of a trailing edge. */
function endsAtTail(ring: Ring): boolean {
  const [{ lowest, highest }] = boundsOfRing(ring);
  const first = ring[0];
  const last = ring.at(-1)!;
  const length = highest - lowest;
  return (
    highest - Math.min(first[0], last[0]) < AT_END * length && distanceBetween(first, last) < THICKEST.base * length
  );
}

/** It is slender, and thins towards its tail. */
function looksLikeSection(ring: Ring): boolean {
  const [length, height] = sizesOf(ring);
  const [, atTail] = sizesOf(ring.filter(isBehind(ring)));
  return height < THICKEST.section * length && atTail < height / 2;
}

/** From the nose, which is the point furthest from the tail unless the origin is about there. */
function chordOf(ring: Ring, isClosed: boolean): number[][] {
  const [{ highest }] = boundsOfRing(ring);
  const corners = !isClosed && endsAtTail(ring) ? [ring[0], ring.at(-1)!] : [];
  const isBase = corners.length > 0 && sizesOf(corners)[0] < sizesOf(corners)[1];
  const hindmost = isBase ? corners : ring.filter(([x]) => x === highest);
  const tail = [0, 1].map((axis) => mean(hindmost, (point) => point[axis])!);
  const furthest = greatest(ring, (point) => distanceBetween(point, tail))!;
  const isNose = distanceBetween(furthest, [0, 0]) < AT_END * distanceBetween(furthest, tail);
  return [(isNose && ring.find(([x, y]) => x === 0 && y === 0)) || furthest, tail];
}

function checkClosed(file: string, ring: Ring, isSection: boolean): void {
  const first = ring[0];
  const last = ring.at(-1)!;
  const size = Math.max(...sizesOf(ring));
  const widest = Math.max(WIDEST_GAP.steps * max(pairs(ring, distanceBetween))!, WIDEST_GAP.share * size);
  if (distanceBetween(first, last) <= widest || (endsAtTail(ring) && (isSection || looksLikeSection(ring)))) return;
  throw new InputError(
    `${file} is an open outline: it starts at ${describePoint(first, size)} and ends at ${describePoint(last, size)}. ` +
      'Add what is missing, such as the other surface. If a straight line should close it, repeat the first point at the end',
  );
}

/**
 * Makes an outline of the `parts` of a file, or throws if they enclose no body. The points of a section are samples of
 * a smooth curve, and those of any other outline are its corners.
 */
export function traceOutline(file: string, parts: number[][][], isSection: boolean): Outline {
  const size = Math.max(...sizesOf(parts.flat()));
  const lines = parts.flatMap((points) => linesIn(inOneLine(points), size));
  const rings = lines.map(({ ring }) => ring);
  if (rings.length === 0 || rings.some((ring) => ring.length < 3))
    throw new InputError(`${file} has an outline of fewer than three different points, which encloses nothing`);
  for (const { ring, isClosed } of lines) if (!isClosed) checkClosed(file, ring, isSection);

  const chords = lines.map(({ ring, isClosed }) =>
    isSection || looksLikeSection(ring) ? chordOf(ring, isClosed) : undefined,
  );
  const isInCusp = (point: number[]): boolean =>
    chords.some((chord) => chord && distanceBetween(point, chord[1]) < CUSP * distanceBetween(chord[0], chord[1]));
  const crossingOf = (all: Ring[]): number[] | undefined => {
    for (const point of meetingsOf(all)) if (!isInCusp(point)) return point;
    return undefined;
  };
  const crossing = crossingOf(rings);
  if (crossing || rings.some((ring) => areaOf(ring) === 0))
    throw new InputError(
      `${file}: the outline ${crossing ? `crosses itself, or touches itself, at ${describePoint(crossing, size)}` : 'has no area'}. ` +
        'List its points in order, once round the body. For a plate with no thickness use distance: stroke(…)',
    );

  const curves = isSection
    ? rings.map((ring) => {
        const isAtTail = isBehind(ring);
        return smoothed(ring, (point, bend) => bend > EDGE_BEND && isAtTail(point));
      })
    : rings;
  // The chord of several elements runs from the first nose to the last tail.
  const chord = chords.every((each) => each !== undefined)
    ? [greatest(chords, ([nose]) => -nose[0])![0], greatest(chords, ([, tail]) => tail[0])![1]]
    : undefined;
  return { rings: crossingOf(curves) ? rings : curves, chord, isSection };
}
