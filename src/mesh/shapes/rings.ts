import { range, sum } from 'd3-array';
import { extent, type Extent } from '../../common/field';

/** The corners of a closed line in a plane, each as [x, y]. The first is not repeated. */
export type Ring = number[][];

export const distanceBetween = (a: number[], b: number[]): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

export const boundsOfRing = (ring: Ring): Extent[] =>
  [0, 1].map((axis) => extent(Float64Array.from(ring, (point) => point[axis])));

/** Twice the area of a triangle: positive if its corners go anticlockwise. */
export const turnOf = (a: number[], b: number[], c: number[]): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** Positive if it goes anticlockwise. */
export const areaOf = (ring: Ring): number => sum(ring, (point, i) => turnOf(ring[0], ring.at(i - 1)!, point)) / 2;

/** The points at which some rings cross or touch themselves, or each other. */
export function* meetingsOf(rings: Ring[]): Generator<number[]> {
  const edges = rings
    .flatMap((ring) => ring.map((to, i) => [ring.at(i - 1)!, to]))
    .map(([from, to]) => ({
      from,
      to,
      lower: [0, 1].map((axis) => Math.min(from[axis], to[axis])),
      upper: [0, 1].map((axis) => Math.max(from[axis], to[axis])),
    }))
    .sort((a, b) => a.lower[0] - b.lower[0]);
  for (const [i, a] of edges.entries()) {
    for (let j = i + 1; j < edges.length && edges[j].lower[0] <= a.upper[0]; j++) {
      const b = edges[j];
      if (a.from === b.to || a.to === b.from || b.lower[1] > a.upper[1] || b.upper[1] < a.lower[1]) continue;
      const before = turnOf(b.from, b.to, a.from);
      const after = turnOf(b.from, b.to, a.to);
      if (before * after > 0 || turnOf(a.from, a.to, b.from) * turnOf(a.from, a.to, b.to) > 0) continue;
      const share = before / (before - after);
      yield before === after ? b.lower : a.from.map((start, axis) => start + share * (a.to[axis] - start));
    }
  }
}

/** Cuts a ring into triangles by clipping its ears, and returns the numbers of their corners. Each of its edges is an edge of one. */
export function trianglesOf(ring: Ring): number[][] {
  const left = range(ring.length);
  const way = Math.sign(areaOf(ring));
  const triangles: number[][] = [];
  const cornersAt = (i: number): number[] => [left.at(i - 1)!, left[i], left[(i + 1) % left.length]];
  const isEar = (i: number): boolean => {
    const corners = cornersAt(i).map((corner) => ring[corner]);
    const isCovered = (point: number[]): boolean =>
      corners.every((corner, k) => way * turnOf(corners.at(k - 1)!, corner, point) >= 0) &&
      corners.every((corner) => distanceBetween(corner, point) > 0);
    return way * turnOf(corners[0], corners[1], corners[2]) > 0 && !left.some((other) => isCovered(ring[other]));
  };
  while (left.length >= 3) {
    // What has no ear has no area either, and may be cut anywhere.
    const ear = Math.max(
      0,
      left.findIndex((_, i) => isEar(i)),
    );
    triangles.push(cornersAt(ear));
    left.splice(ear, 1);
  }
  return triangles;
}
