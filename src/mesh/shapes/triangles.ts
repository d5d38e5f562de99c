import { bisectLeft } from 'd3-array';
import { extent, largestMagnitude, type Extent, type Field } from '../../common/field';
import { formatNumber } from '../../common/format';
import { listIn } from '../../common/lists';
import { spacing, stride, type Grid } from '../../model/grid';
import { rulerOf, sampleCrossings, type Crossing, type Ruler } from './crossings';
import { centresOf, type Points } from './points';
import { placementOf, type Pose, type Sampling, type Shape, type TriangleMesh } from './shape';

/** Corners that are closer than this share of the whole surface count as one. */
const WELD = 2 ** -19;

/** A file is too coarse if its numbers lie further apart than this share of a cell. */
const COARSEST = 0.1;

const boundsOf = (corners: Field): Extent[] =>
  [0, 1, 2].map((axis) => extent(corners.filter((_, i) => i % 3 === axis)));

function scramble(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 16), 0x45d9f3b);
  return Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) ^ (mixed >>> 13);
}

/**
 * A surface is closed if each edge comes an even number of times, and oriented if it comes as often in both directions.
 * Then the hashes of the edges cancel, so no list of them is needed.
 */
export function inspect(triangles: Field): { isClosed: boolean; isOriented: boolean } {
  const bounds = boundsOf(triangles);
  const cell = WELD * Math.max(...bounds.map(({ lowest, highest }) => highest - lowest));
  const hashOf = (at: number): number =>
    bounds.reduce(
      (hash, { lowest }, axis) => scramble(hash + Math.floor((triangles[at + axis] - lowest) / cell + 0.4142)),
      1,
    );
  let unmatched = 0;
  let unopposed = 0;
  for (let at = 0; at < triangles.length; at += 9) {
    const hashes = [hashOf(at), hashOf(at + 3), hashOf(at + 6)];
    hashes.forEach((from, k) => {
      const to = hashes[(k + 1) % 3];
      const edge = from === to ? 0 : scramble(Math.min(from, to) + scramble(Math.max(from, to)));
      unmatched ^= edge;
      unopposed = (unopposed + (from < to ? edge : -edge)) | 0;
    });
  }
  return { isClosed: unmatched === 0, isOriented: unopposed === 0 };
}

/** The shares of the way from one offset to another between which it is within `slack` of 0. */
function spanWithin(from: number, to: number, slack: number): Extent {
  const first = (-slack - from) / (to - from);
  const second = (slack - from) / (to - from);
  return { lowest: Math.min(first, second), highest: Math.max(first, second) };
}

/** For each line of cells along `axis` that meets the surface, by its first cell. `corners` are lengths on the `rulers`. */
function crossingsAlong(rulers: Ruler[], corners: Float64Array, axis: number): Map<number, Crossing[]> {
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  const [stepU, stepV] = [u, v].map((each) => stride({ cells: rulers.map(({ lines }) => lines.length) }, each));
  const { lines: atU, slack: slackU } = rulers[u];
  const { lines: atV, slack: slackV } = rulers[v];
  const lines = new Map<number, Crossing[]>();
  const add = (start: number, length: number, facing: number): unknown =>
    listIn(lines, start).push({ place: rulers[axis].inCells(length), facing });
  for (let at = 0; at < corners.length; at += 9) {
    const [us, vs, ws] = [u, v, axis].map((each) => [
      corners[at + each],
      corners[at + 3 + each],
      corners[at + 6 + each],
    ]);
    const lastU = Math.max(...us) + slackU;
    const lastV = Math.max(...vs) + slackV;
    for (let i = bisectLeft(atU, Math.min(...us) - slackU); atU[i] <= lastU; i++) {
      for (let j = bisectLeft(atV, Math.min(...vs) - slackV); atV[j] <= lastV; j++) {
        const start = i * stepU + j * stepV;
        // Twice the areas that the line makes with each edge. Two triangles get exactly opposite ones for their shared edge.
        const area = (p: number, q: number): number =>
          (us[p] - atU[i]) * (vs[q] - atV[j]) - (us[q] - atU[i]) * (vs[p] - atV[j]);
        const a = area(1, 2);
        const b = area(2, 0);
        const c = area(0, 1);
        if ((a > 0 && b > 0 && c > 0) || (a < 0 && b < 0 && c < 0)) {
          add(start, (a * ws[0] + b * ws[1] + c * ws[2]) / (a + b + c), Math.sign(a));
          continue;
        }
        // A line that misses the triangle may still graze an edge.
        for (let p = 0; p < 3; p++) {
          const q = (p + 1) % 3;
          const alongU = spanWithin(us[p] - atU[i], us[q] - atU[i], slackU);
          const alongV = spanWithin(vs[p] - atV[j], vs[q] - atV[j], slackV);
          const from = Math.max(0, alongU.lowest, alongV.lowest);
          const to = Math.min(1, alongU.highest, alongV.highest);
          if (from <= to) add(start, ws[p] + ((from + to) / 2) * (ws[q] - ws[p]), 0);
        }
      }
    }
  }
  return lines;
}

/** A grid of fewer than three dimensions cuts through the middle of the surface, which has these `bounds`. */
function sampleSurface(points: Points, surface: Float64Array, bounds: Extent[], isOriented: boolean): Sampling {
  const middle = centresOf({
    cells: [1, 1, 1],
    lower: bounds.map(({ lowest }) => lowest),
    upper: bounds.map(({ highest }) => highest),
  });
  // A cut that runs along a face takes what lies on one side of it, and grazes nothing on the other.
  const rulers = bounds.map((_, axis) =>
    axis < points.cells.length ? rulerOf(points, axis) : { ...rulerOf(middle, axis), slack: 0 },
  );
  const corners = surface.map((value, i) => value - rulers[i % 3].origin);
  const lines = points.cells.map((_, axis) => crossingsAlong(rulers, corners, axis));
  return sampleCrossings(points, lines, isOriented);
}

/** A binary file has 32 bits, which in map coordinates lie up to a metre apart. */
function roundingWarnings(grid: Grid, place: string, triangles: Field, { scale = 1 }: Pose): string[] {
  const gap = scale * 2 ** (Math.floor(Math.log2(largestMagnitude(triangles))) - 23);
  if (triangles instanceof Float64Array || gap <= COARSEST * Math.min(...spacing(grid))) return [];
  return [
    `${place} is binary STL, which so far from the origin rounds each corner to a multiple of ${formatNumber(gap)}, too coarse for this grid. ` +
      'Export it as ASCII STL, or near the origin and move it with translate.',
  ];
}

export function triangleShape(domain: Grid, place: string, { triangles }: TriangleMesh, keys: Pose): Shape {
  const { toDomain } = placementOf(keys);
  const surface = new Float64Array(triangles);
  for (let at = 0; at < surface.length; at += 3) {
    const point = [surface[at], surface[at + 1], surface[at + 2]];
    toDomain(point);
    surface.set(point, at);
  }
  const bounds = boundsOf(surface);
  const { isClosed, isOriented } = inspect(triangles);
  const leak = `${place} is not watertight: some edges belong to one triangle only, so its inside is a guess. Look at it in the picture, or mend the file.`;
  return {
    sample: (points) => sampleSurface(points, surface, bounds, isOriented),
    bounds: bounds.slice(0, domain.cells.length),
    warnings: [...(isClosed ? [] : [leak]), ...roundingWarnings(domain, place, triangles, keys)],
  };
}
