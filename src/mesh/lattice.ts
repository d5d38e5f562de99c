import { cellCount, stride } from '../model/grid';
import type { Points } from './shapes/points';
import type { Segment, Shape } from './shapes/shape';

/** Where a segment first meets a body: how far from its start in cells, and the number of that body, from 1. */
export interface Hit {
  reach: number;
  body: number;
}

/** The centres or the corners of a grid, with the segments between neighbours, and all that the bodies cover of both. */
export class Lattice {
  /** For each point, the first body that it is in, from 1; or 0. */
  readonly owner: Uint8Array;
  /** The points outside the bodies from which a segment meets one. */
  readonly bordering = new Set<number>();
  private readonly hits = new Map<number, Hit>();

  /** The segments from the outermost points go on outwards by `overhang`, in cells. */
  constructor(
    readonly points: Points,
    shapes: Shape[],
    overhang = 0,
  ) {
    this.owner = new Uint8Array(cellCount(points));
    const samplings = shapes.map((shape) => shape.sample(points));
    samplings.forEach(({ inside }, i) =>
      inside.forEach((isInside, point) => (this.owner[point] ||= isInside * (i + 1))),
    );
    samplings.forEach(({ near, reach }, i) => {
      const segments = near.flatMap((point) => (this.owner[point] ? [] : this.segmentsFrom(point, overhang)));
      Array.from(reach(segments)).forEach((own, k) => {
        const { cell, axis, share } = segments[k];
        if (!(own < (this.hit(cell, axis, share)?.reach ?? Infinity))) return;
        this.hits.set(6 * cell + 2 * axis + Number(share > 0), { reach: own, body: i + 1 });
        this.bordering.add(cell);
      });
    });
  }

  /** Of the segment from a point outside the bodies, upwards if `towards` is positive and else downwards. */
  hit(point: number, axis: number, towards: number): Hit | undefined {
    return this.hits.get(6 * point + 2 * axis + Number(towards > 0));
  }

  private segmentsFrom(cell: number, overhang: number): Segment[] {
    return this.points.cells.flatMap((n, axis) => {
      const i = Math.floor(cell / stride(this.points, axis)) % n;
      const shares = [i > 0 ? -1 : -overhang, i < n - 1 ? 1 : overhang];
      return shares.filter(Boolean).map((share) => ({ cell, axis, share }));
    });
  }
}
