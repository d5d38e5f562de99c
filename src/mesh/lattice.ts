import { marked } from '../common/field';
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
  /** 1 for each point outside the bodies from which a segment meets one. */
  readonly bordering: Uint8Array;
  private readonly hits = new Map<number, Hit>();

  /** The segments from the outermost points go on outwards by `overhang`, in cells. */
  constructor(
    readonly points: Points,
    shapes: Shape[],
    overhang = 0,
  ) {
    this.owner = new Uint8Array(cellCount(points));
    this.bordering = new Uint8Array(this.owner.length);
    const samplings = shapes.map((shape) => shape.sample(points));
    samplings.forEach(({ inside }, i) => {
      for (const point of marked(inside)) this.owner[point] ||= i + 1;
    });
    samplings.forEach(({ near, reach }, i) => {
      const segments = this.segmentsFrom(near, overhang);
      reach(segments).forEach((own, k) => {
        const { cell, axis, share } = segments[k];
        if (!(own < (this.hit(cell, axis, share)?.reach ?? Infinity))) return;
        this.hits.set(6 * cell + 2 * axis + Number(share > 0), { reach: own, body: i + 1 });
        this.bordering[cell] = 1;
      });
    });
  }

  /** Of the segment from a point outside the bodies, upwards if `towards` is positive and else downwards. */
  hit(point: number, axis: number, towards: number): Hit | undefined {
    return this.bordering[point] ? this.hits.get(6 * point + 2 * axis + Number(towards > 0)) : undefined;
  }

  /** Those from each of these points that is outside the bodies. */
  private segmentsFrom(near: number[], overhang: number): Segment[] {
    const { cells } = this.points;
    const strides = cells.map((_, axis) => stride(this.points, axis));
    const segments: Segment[] = [];
    for (const cell of near) {
      if (this.owner[cell]) continue;
      for (let axis = 0; axis < cells.length; axis++) {
        const i = Math.floor(cell / strides[axis]) % cells[axis];
        const down = i > 0 ? 1 : overhang;
        const up = i < cells[axis] - 1 ? 1 : overhang;
        if (down) segments.push({ cell, axis, share: -down });
        if (up) segments.push({ cell, axis, share: up });
      }
    }
    return segments;
  }
}
