import type { Field } from '../../common/field';
import { threeAxes, type Grid } from '../../model/grid';

/** A straight path from the centre of a cell, by `share` of Δx along an axis. */
export interface Segment {
  cell: number;
  axis: number;
  share: number;
}

/** A body as the centres of one grid see it. */
export interface Sampling {
  /** 1 for each centre that is in the body, or on its surface. */
  inside: Uint8Array;
  /** The centres outside it from which the body may be a cell or less away. */
  near: number[];
  /** For segments from those: how far each goes before it meets the body, in cells. Infinite if it does not. */
  reach(segments: Segment[]): ArrayLike<number>;
}

/** What the mesh needs to know of one body, however it was given. */
export interface Shape {
  sample(grid: Grid): Sampling;
  /** Where it lies, for a message, if that is known. */
  whereabouts?: string;
  /** Whether each of its bends is known to be an edge, as on a building. */
  isAngular?: boolean;
  warnings: string[];
}

/** The triangles of a surface: nine coordinates each, with as many bits as their file has. */
export interface TriangleMesh {
  triangles: Field;
}

/** For each pixel, from 0 for white to 1 for black. The rows go downwards. */
export interface Silhouette {
  darkness: Float32Array;
  width: number;
}

/** Outlines in a plane, as of buildings. Each polygon has its outer ring and its holes, and each ring its points as [x, y]. */
export interface Footprints {
  polygons: number[][][][];
}

export type BodyFile = TriangleMesh | Silhouette | Footprints;

/** A body is scaled, then turned about x, y and z in that order, and then moved. One angle is about z. */
export interface Pose {
  scale?: number;
  rotate?: number[];
  translate?: number[];
}

/** Both directions work in place. */
export interface Placement {
  toDomain(point: number[]): void;
  toBody(point: number[]): void;
}

export function placementOf({ scale = 1, rotate = [0], translate = [] }: Pose): Placement {
  const shift = threeAxes(translate, 0);
  // Right angles are exact, so that a face which lies along the grid stays so.
  const turns = (rotate.length === 1 ? [0, 0, ...rotate] : rotate).flatMap((degrees, axis) => {
    const [cos, sin] = [Math.cos, Math.sin]
      .map((wave) => wave((degrees * Math.PI) / 180))
      .map((value) => (degrees % 90 === 0 ? Math.round(value) : value));
    return degrees === 0 ? [] : [{ cos, sin, first: (axis + 1) % 3, second: (axis + 2) % 3 }];
  });
  const turn = (point: number[], { cos, sin, first, second }: (typeof turns)[number], way: number): void => {
    const [a, b] = [point[first], point[second]];
    point[first] = cos * a - way * sin * b;
    point[second] = way * sin * a + cos * b;
  };
  return {
    toDomain(point) {
      for (const each of turns) turn(point, each, 1);
      for (let axis = 0; axis < 3; axis++) point[axis] = scale * point[axis] + shift[axis];
    },
    toBody(point) {
      for (let axis = 0; axis < 3; axis++) point[axis] = (point[axis] - shift[axis]) / scale;
      for (let i = turns.length - 1; i >= 0; i--) turn(point, turns[i], -1);
    },
  };
}
