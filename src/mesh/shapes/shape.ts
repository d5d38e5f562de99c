import type { Extent, Field } from '../../common/field';
import { cellCount, threeAxes } from '../../model/grid';
import { rotationOf } from '../../model/turns';
import type { Points } from './points';

/** A straight path from one of some `Points`, by `share` of a step along an axis. */
export interface Segment {
  cell: number;
  axis: number;
  share: number;
}

/** A body as some `Points` see it. */
export interface Sampling {
  /** 1 for each point that is in the body, or on its surface. */
  inside: Uint8Array;
  /** The points outside it from which the body may be a cell or less away. */
  near: number[];
  /** For segments from those: how far each goes before it meets the body, in cells. Infinite if it does not. */
  reach(segments: Segment[]): Float64Array;
}

/** What the mesh needs to know of one body, however it was given. */
export interface Shape {
  sample(points: Points): Sampling;
  /** Where it lies, if that is known. An outline has no bounds along z. */
  bounds?: Extent[];
  /** Of a wing section: x and y of its leading and its trailing edge. */
  chord?: number[][];
  /** Whether each of its bends is known to be an edge, as on a building. */
  isAngular?: boolean;
  warnings: string[];
}

export const NO_SHAPE: Shape = {
  sample: (points) => ({ inside: new Uint8Array(cellCount(points)), near: [], reach: () => new Float64Array() }),
  warnings: [],
};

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

/** One body in a plane. A ring within another is a hole. */
export interface Outline {
  rings: number[][][];
  /** As of a `Shape`, if it is a wing section or looks like one. */
  chord?: number[][];
  /** Whether its file is made for sections. */
  isSection: boolean;
}

export type BodyFile = TriangleMesh | Silhouette | Footprints | Outline;

/** A body is scaled about its `origin`, then turned about x, y and z in that order, and then moved. One angle is about z. */
export interface Pose {
  origin?: number[];
  scale?: number;
  rotate?: number[];
  translate?: number[];
}

/** Both directions work in place. */
export interface Placement {
  toDomain(point: number[]): void;
  toBody(point: number[]): void;
}

export function placementOf({ origin = [], scale = 1, rotate = [0], translate = [] }: Pose): Placement {
  const from = threeAxes(origin, 0);
  const shift = threeAxes(translate, 0);
  const { forth, back } = rotationOf(rotate);
  return {
    toDomain(point) {
      for (let axis = 0; axis < 3; axis++) point[axis] -= from[axis];
      forth(point);
      for (let axis = 0; axis < 3; axis++) point[axis] = scale * point[axis] + shift[axis];
    },
    toBody(point) {
      for (let axis = 0; axis < 3; axis++) point[axis] = (point[axis] - shift[axis]) / scale;
      back(point);
      for (let axis = 0; axis < 3; axis++) point[axis] += from[axis];
    },
  };
}
