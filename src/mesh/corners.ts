import { mean, range, sum } from 'd3-array';
import { stride, type Grid } from '../model/grid';
import { Lattice } from './lattice';
import { cornersOf } from './shapes/points';
import type { Shape } from './shapes/shape';

/** The open part of a face: its share of the whole, and its centroid, in cells from the face's centre. */
export interface OpenPart {
  aperture: number;
  centroid: number[];
}

/** A piece of a body's surface, in cells: a point of it from a cell's centre, and its area times its normal into the fluid. */
export interface Facet {
  point: number[];
  area: number[];
}

/** A cell as its corners and its edges show it. */
export interface CutCell {
  /** Its lower and upper face along each axis. */
  faces: OpenPart[][];
  volume: number;
  facet?: Facet;
  /** Whether a thin body may part its fluid in two. */
  isSplit: boolean;
  /** One that touches it, from 1; or 0. */
  body: number;
}

/** The corners of a square in their order round it. */
const ROUND = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/**
 * The bodies as the corners of the cells see them. Each edge is cut where it meets a surface, and straight lines join those
 * points. A corner of a cell is numbered by bits, one an axis.
 */
export class Corners {
  private readonly lattice: Lattice;
  private readonly axes: number[];
  /** From a cell's lowest corner to each of its corners, in the lattice. */
  private readonly offsets: number[];

  constructor(
    private readonly grid: Grid,
    shapes: Shape[],
  ) {
    const corners = cornersOf(grid);
    this.lattice = new Lattice(corners, shapes);
    this.axes = range(grid.cells.length);
    this.offsets = range(2 ** grid.cells.length).map((corner) =>
      sum(this.axes, (axis) => ((corner >> axis) & 1) * stride(corners, axis)),
    );
  }

  /** The body that holds all corners of a cell, or 0 if they are all outside and far from any. Otherwise it is undefined. */
  wholeOwner(cell: number): number | undefined {
    const { owner, bordering } = this.lattice;
    const first = this.lowestCorner(cell);
    let inside = 0;
    for (const offset of this.offsets) {
      if (owner[first + offset]) inside++;
      else if (bordering.has(first + offset)) return undefined;
    }
    return inside === 0 || inside === this.offsets.length ? owner[first] : undefined;
  }

  cut(cell: number): CutCell {
    const { axes, lattice, offsets } = this;
    const first = this.lowestCorner(cell);
    const isOpen = (corner: number): boolean => !lattice.owner[first + offsets[corner]];
    const pointOf = (corner: number): number[] => axes.map((axis) => ((corner >> axis) & 1) - 0.5);
    const towards = (corner: number, axis: number): number => 1 - 2 * ((corner >> axis) & 1);
    const edges = range(offsets.length)
      .filter(isOpen)
      .flatMap((from) =>
        axes.map((axis) => {
          const hit = lattice.hit(first + offsets[from], axis, towards(from, axis));
          // Beside a hole in an STL file, an edge may lead into the body and meet no surface.
          const point = pointOf(from).with(axis, towards(from, axis) * ((hit?.reach ?? 0.5) - 0.5));
          return { from, to: from ^ (1 << axis), hit, point };
        }),
      );
    const crossings = edges.filter(({ to }) => !isOpen(to));
    /** The open corners of a ring, and the points at which its edges are cut. */
    const outline = (ring: number[]): number[][] =>
      ring.flatMap((corner, i) => {
        const ends = [corner, ring[i + 1] ?? (ring.length > 2 ? ring[0] : corner)];
        const crossing = crossings.find(({ from, to }) => ends.includes(from) && ends.includes(to));
        return [...(isOpen(corner) ? [pointOf(corner)] : []), ...(crossing ? [crossing.point] : [])];
      });
    const faces = axes.map((axis) => {
      const across = axes.filter((other) => other !== axis);
      const ring = ROUND.slice(0, 2 ** across.length).map((bits) => sum(across, (other, i) => bits[i] << other));
      return [0, 1].map((upper) => measure(outline(ring.map((corner) => corner | (upper << axis))), across, axes));
    });

    const point = axes.map((axis) => mean(crossings, (crossing) => crossing.point[axis]) ?? 0);
    const area = faces.map(([lower, upper]) => upper.aperture - lower.aperture);
    // The fluid is made of pyramids, one on each face, whose tips meet on the surface.
    const pyramids = faces.map(
      ([lower, upper], axis) => (lower.aperture + upper.aperture) / 2 - point[axis] * area[axis],
    );
    const reached = new Set(edges.slice(0, 1).map(({ from }) => from));
    for (const corner of reached) for (const { from, to } of edges) if (from === corner && isOpen(to)) reached.add(to);
    return {
      faces,
      volume: mean(pyramids)!,
      facet: crossings.length > 0 ? { point, area } : undefined,
      isSplit: edges.some(({ from, to, hit }) => !reached.has(from) || (hit && isOpen(to))),
      body: Math.max(
        ...offsets.map((offset) => lattice.owner[first + offset]),
        ...edges.map(({ hit }) => hit?.body ?? 0),
      ),
    };
  }

  private lowestCorner(cell: number): number {
    const [nx, ny = 1] = this.grid.cells;
    const row = Math.floor(cell / nx);
    return cell + row + Math.floor(row / ny) * (nx + 1);
  }
}

/** Of the polygon, the line or the point with these corners, which lies along the axes `across`. */
function measure(corners: number[][], across: number[], axes: number[]): OpenPart {
  const centroid = axes.map(() => 0);
  if (corners.length === 0 || across.length === 0) return { aperture: corners.length, centroid };
  const [a, b] = across;
  if (b === undefined) {
    const [from, to] = corners.map((corner) => corner[a]);
    return { aperture: to - from, centroid: centroid.with(a, (from + to) / 2) };
  }
  let aperture = 0;
  corners.forEach((corner, i) => {
    const next = corners[(i + 1) % corners.length];
    const triangle = (corner[a] * next[b] - next[a] * corner[b]) / 2;
    aperture += triangle;
    for (const axis of across) centroid[axis] += (triangle * (corner[axis] + next[axis])) / 3;
  });
  return { aperture, centroid: centroid.map((moment) => moment / (aperture || 1)) };
}
