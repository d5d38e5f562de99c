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

/** Where the edge from an open corner to a closed one meets the surface. */
interface Crossing {
  from: number;
  to: number;
  point: number[];
}

/**
 * The bodies as the corners of the cells see them. Each edge is cut where it meets a surface, and straight lines join those
 * points. A corner of a cell is numbered by bits, one an axis.
 */
export class Corners {
  private readonly lattice: Lattice;
  private readonly axes: number[];
  /** From a cell's lowest corner to each of its corners, in the lattice. */
  private readonly offsets: number[];
  /** Where each corner is, from the centre of its cell. */
  private readonly points: number[][];
  /** For each axis: the other axes, and the corners of the lower and of the upper face in their order round it. */
  private readonly faces: { across: number[]; rings: number[][] }[];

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
    this.points = this.offsets.map((_, corner) => this.axes.map((axis) => ((corner >> axis) & 1) - 0.5));
    this.faces = this.axes.map((axis) => {
      const across = this.axes.filter((other) => other !== axis);
      const lower = ROUND.slice(0, 2 ** across.length).map((bits) => sum(across, (other, i) => bits[i] << other));
      return { across, rings: [lower, lower.map((corner) => corner | (1 << axis))] };
    });
  }

  /** The body that holds all corners of a cell, or 0 if they are all outside and far from any. Otherwise it is undefined. */
  wholeOwner(cell: number): number | undefined {
    const { owner, bordering } = this.lattice;
    const first = this.lowestCorner(cell);
    let inside = 0;
    for (let corner = 0; corner < this.offsets.length; corner++) {
      const point = first + this.offsets[corner];
      if (owner[point]) inside++;
      else if (bordering[point]) return undefined;
    }
    return inside === 0 || inside === this.offsets.length ? owner[first] : undefined;
  }

  cut(cell: number): CutCell {
    const { axes, lattice, offsets } = this;
    const first = this.lowestCorner(cell);
    const isOpen = offsets.map((offset) => !lattice.owner[first + offset]);
    const crossings: Crossing[] = [];
    let body = 0;
    let isPierced = false;
    for (let from = 0; from < offsets.length; from++) {
      body = Math.max(body, lattice.owner[first + offsets[from]]);
      if (!isOpen[from]) continue;
      for (let axis = 0; axis < axes.length; axis++) {
        const to = from ^ (1 << axis);
        const towards = Math.sign(to - from);
        const hit = lattice.hit(first + offsets[from], axis, towards);
        body = Math.max(body, hit?.body ?? 0);
        // Beside a hole in an STL file, an edge may lead into the body and meet no surface.
        const place = towards * ((hit?.reach ?? 0.5) - 0.5);
        if (isOpen[to]) isPierced ||= hit !== undefined;
        else crossings.push({ from, to, point: this.points[from].with(axis, place) });
      }
    }
    const faces = this.faces.map(({ across, rings }) =>
      rings.map((ring) => measure(this.openPartOf(ring, isOpen, crossings), across, axes)),
    );

    const point = axes.map((axis) => mean(crossings, (crossing) => crossing.point[axis]) ?? 0);
    const area = faces.map(([lower, upper]) => upper.aperture - lower.aperture);
    // The fluid is made of pyramids, one on each face, whose tips meet on the surface.
    const pyramids = faces.map(
      ([lower, upper], axis) => (lower.aperture + upper.aperture) / 2 - point[axis] * area[axis],
    );
    const facet = crossings.length > 0 ? { point, area } : undefined;
    return { faces, volume: mean(pyramids)!, facet, isSplit: isPierced || !this.areJoined(isOpen), body };
  }

  /** The open corners of a ring, and the points at which its edges are cut. */
  private openPartOf(ring: number[], isOpen: boolean[], crossings: Crossing[]): number[][] {
    const outline: number[][] = [];
    for (let i = 0; i < ring.length; i++) {
      const corner = ring[i];
      const next = ring[i + 1] ?? (ring.length > 2 ? ring[0] : corner);
      if (isOpen[corner]) outline.push(this.points[corner]);
      if (isOpen[corner] === isOpen[next]) continue;
      const open = isOpen[corner] ? corner : next;
      const closed = isOpen[corner] ? next : corner;
      outline.push(crossings.find(({ from, to }) => from === open && to === closed)!.point);
    }
    return outline;
  }

  /** Whether edges lead from any open corner to every other. */
  private areJoined(isOpen: boolean[]): boolean {
    const left = isOpen.slice();
    const visit = (corner: number): void => {
      if (!left[corner]) return;
      left[corner] = false;
      for (let axis = 0; axis < this.axes.length; axis++) visit(corner ^ (1 << axis));
    };
    visit(isOpen.indexOf(true));
    return !left.includes(true);
  }

  private lowestCorner(cell: number): number {
    const nx = this.grid.cells[0];
    const ny = this.grid.cells[1] ?? 1;
    const row = Math.floor(cell / nx);
    return cell + row + Math.floor(row / ny) * (nx + 1);
  }
}

/** Of the polygon, the line or the point with these corners, which lies along the axes `across`. */
function measure(corners: number[][], across: number[], axes: number[]): OpenPart {
  const centroid = axes.map(() => 0);
  if (corners.length === 0 || across.length === 0) return { aperture: corners.length, centroid };
  const a = across[0];
  const b = across[1];
  if (b === undefined) {
    const from = corners[0][a];
    const to = corners[1][a];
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
