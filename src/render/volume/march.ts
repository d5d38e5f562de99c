import type { Extent, Field } from '../../common/field';
import { colouring } from '../plot/colours';
import type { Contents } from './contents';
import { fogDepth, SHADING, type Rays } from './rays';

const { BELOW_TINT, ABOVE_TINT, BODY_TINT, AMBIENT, GLOSS, DIMMING, OPAQUE, SLOPE_REACH } = SHADING;

/** A field with NaN in its bodies, and their `depthInBodies`. */
export interface Volume {
  cells: number[];
  values: Field;
  depths?: Field;
}

/** The side of the blocks of cells that a ray crosses in one go if there is nothing to see in them. */
const BLOCK = 4;

/** Whether each block, with the first centres of the next ones, has a body or a value outside the clear band. */
function blocksInSight({ cells, values }: Volume, { lowest, highest }: Extent, blocks: number[]): Uint8Array {
  const inSight = new Uint8Array(blocks[0] * blocks[1] * blocks[2]);
  const first = (i: number): number => (Math.max(0, i - 1) / BLOCK) | 0;
  for (let z = 0, cell = 0; z < cells[2]; z++)
    for (let y = 0; y < cells[1]; y++)
      for (let x = 0; x < cells[0]; x++, cell++) {
        if (values[cell] >= lowest && values[cell] <= highest) continue;
        for (let k = first(z); k * BLOCK <= z; k++)
          for (let j = first(y); j * BLOCK <= y; j++)
            for (let i = first(x); i * BLOCK <= x; i++) inSight[i + blocks[0] * (j + blocks[1] * k)] = 1;
      }
  return inSight;
}

/**
 * Takes one ray after another through a field, as shaders/view/march.wgsl does. Places are in cells from the first centre.
 * Its inner loops make no arrays, as the command waits for them.
 */
class Marcher {
  /** At the place last sampled. The depth is −1 away from bodies, where it is not looked up. */
  private value = 0;
  private depth = -1;
  /** What the ray has gathered: red, green and blue, and the share of the light behind that still comes through. */
  private readonly seen = new Float64Array(4);
  private readonly cellsPerUnit: number[];
  private readonly eye: number[];
  private readonly way = new Float64Array(3);
  private readonly blocks: number[];
  private readonly inSight: Uint8Array;
  private readonly eyeDistance: number;
  private readonly colourOf: (value: number) => number;

  constructor(
    private readonly volume: Volume,
    private readonly rays: Rays,
    private readonly contents: Contents,
  ) {
    this.cellsPerUnit = volume.cells.map((n, axis) => n / (2 * rays.halfSides[axis]));
    this.eye = rays.eye.map((part, axis) => (part + rays.halfSides[axis]) * this.cellsPerUnit[axis] - 0.5);
    this.colourOf = colouring(contents.scale);
    this.eyeDistance = Math.hypot(...rays.eye);
    this.blocks = volume.cells.map((n) => Math.ceil(n / BLOCK));
    this.inSight = blocksInSight(volume, contents.clear, this.blocks);
  }

  /** The RGBA bytes of the pixel at this distance from the middle of the picture. */
  colourAt(across: number, upwards: number): number {
    const { eye, forward, right, up, pixel, halfSides } = this.rays;
    const ray = this.way;
    for (let axis = 0; axis < 3; axis++)
      ray[axis] = forward[axis] + pixel * (across * right[axis] + upwards * up[axis]);
    const length = Math.sqrt(ray[0] ** 2 + ray[1] ** 2 + ray[2] ** 2);
    let enter = 0;
    let leave = Infinity;
    let face = 0;
    for (let axis = 0; axis < 3; axis++) {
      const part = ray[axis] / length || 1e-20;
      const middle = -eye[axis] / part;
      const half = Math.abs(halfSides[axis] / part);
      if (middle - half > enter) face = axis;
      enter = Math.max(enter, middle - half);
      leave = Math.min(leave, middle + half);
      this.way[axis] = part * this.cellsPerUnit[axis];
    }
    if (enter >= leave) return 0;
    const { seen } = this;
    seen[0] = seen[1] = seen[2] = 0;
    seen[3] = 1;
    this.march(enter, leave, face);
    seen[3] = 1 - seen[3];
    let bytes = 0;
    for (let channel = 0; channel < 4; channel++)
      bytes |= Math.round(255 * Math.min(seen[channel], seen[3])) << (8 * channel);
    return bytes;
  }

  /** The distance at which the ray next meets a block with something to see, if that is before `leave`. */
  private clearUntil(distance: number, leave: number): number {
    const { eye, way, blocks, inSight } = this;
    while (distance < leave) {
      let index = 0;
      let exit = Infinity;
      for (let axis = 2; axis >= 0; axis--) {
        const block = Math.max(0, Math.min(blocks[axis] - 1, ((eye[axis] + distance * way[axis]) / BLOCK) | 0));
        const edge = way[axis] > 0 ? block + 1 : block;
        index = index * blocks[axis] + block;
        if (edge > 0 && edge < blocks[axis]) exit = Math.min(exit, (edge * BLOCK - eye[axis]) / way[axis]);
      }
      if (inSight[index]) break;
      distance = exit + 1e-9;
    }
    return distance;
  }

  private march(enter: number, leave: number, face: number): void {
    const { rays, eye, way, seen, contents } = this;
    const { lowest, highest } = contents.clear;
    const steps = Math.ceil((leave - enter) / rays.stride);
    const thickest = fogDepth(contents);
    const stride = (leave - enter) / steps;
    let wasBelow = -1;
    let wasAbove = -1;
    let depthBefore = -1;
    for (let step = 0; step <= steps && seen[3] > OPAQUE; step++) {
      // On to the last place before there is something to see, from which its surface is found.
      if (wasBelow <= 0 && wasAbove <= 0) {
        const until = this.clearUntil(enter + step * stride, leave + stride);
        if (until > leave + stride) return;
        step = Math.max(step, Math.min(steps, Math.ceil((until - enter) / stride - 1 - 1e-6)));
      }
      const distance = enter + step * stride;
      this.sample(eye[0] + distance * way[0], eye[1] + distance * way[1], eye[2] + distance * way[2], false);
      const { value, depth } = this;
      const below = lowest - value;
      const above = value - highest;
      // A surface lies up to a stride back, but at the first place it is cut by the side of the domain.
      const back = step > 0 ? stride : 0;
      const cut = step > 0 ? -1 : face;
      if (depth > 0) return this.meet(distance - (back * depth) / (depth - depthBefore), cut, BODY_TINT, 1);
      if (rays.fog > 0) {
        const thickness = Math.min(1, Math.max(below, above) / thickest);
        if (thickness > 0) {
          const colour = this.colourOf(value);
          const tint = [(colour & 255) / 255, ((colour >> 8) & 255) / 255, ((colour >> 16) & 255) / 255];
          this.gather(tint, distance, 1 - Math.exp(-rays.fog * stride * thickness));
        }
      } else if (below > 0 !== wasBelow > 0) {
        this.meet(distance - (back * below) / (below - wasBelow), cut, BELOW_TINT, rays.opacity);
      } else if (above > 0 !== wasAbove > 0) {
        this.meet(distance - (back * above) / (above - wasAbove), cut, ABOVE_TINT, rays.opacity);
      }
      wasBelow = below;
      wasAbove = above;
      depthBefore = depth;
    }
  }

  /** Linear between the eight centres round a place; for the value, between those of them that are fluid. */
  private sample(x: number, y: number, z: number, needsDepth: boolean): void {
    const { cells, values, depths } = this.volume;
    x = Math.max(0, Math.min(cells[0] - 1, x));
    y = Math.max(0, Math.min(cells[1] - 1, y));
    z = Math.max(0, Math.min(cells[2] - 1, z));
    const first = (x | 0) + cells[0] * ((y | 0) + cells[1] * (z | 0));
    x -= x | 0;
    y -= y | 0;
    z -= z | 0;
    let sum = 0;
    let inFluid = 0;
    let depth = 0;
    let isNear = needsDepth;
    for (let corner = 0; corner < 8; corner++) {
      const weight = (corner & 1 ? x : 1 - x) * (corner & 2 ? y : 1 - y) * (corner & 4 ? z : 1 - z);
      if (weight === 0) continue;
      const cell = first + (corner & 1) + cells[0] * (((corner >> 1) & 1) + cells[1] * (corner >> 2));
      if (depths) depth += weight * depths[cell];
      if (Number.isNaN(values[cell])) {
        isNear = true;
      } else {
        sum += weight * values[cell];
        inFluid += weight;
      }
    }
    this.value = sum / Math.max(inFluid, 1e-9);
    this.depth = isNear ? depth : -1;
  }

  /** A surface; or where `face` is an axis, the cut through it at that side of the domain. */
  private meet(distance: number, face: number, tint: number[], opacity: number): void {
    const isBody = tint === BODY_TINT;
    const place = this.eye.map((part, axis) => part + distance * this.way[axis]);
    const normal = place.map((middle, axis) => {
      if (face >= 0) return Number(axis === face);
      const [behind, ahead] = [-1, 1].map((towards) => {
        const [x, y, z] = place.with(axis, middle + towards * SLOPE_REACH[Number(isBody)]);
        this.sample(x, y, z, isBody);
        return isBody ? this.depth : this.value;
      });
      return (ahead - behind) * this.cellsPerUnit[axis];
    });
    const lit =
      Math.abs(normal.reduce((sum, part, axis) => sum + part * this.rays.light[axis], 0)) / Math.hypot(...normal) || 0;
    const colour = tint.map((part) => part * (AMBIENT + (1 - AMBIENT) * lit) + GLOSS * lit ** 32);
    this.gather(colour, distance, opacity);
  }

  private gather(colour: number[], distance: number, opacity: number): void {
    const { seen } = this;
    const brightness = 1 - (DIMMING * (distance - this.eyeDistance + 1)) / 2;
    for (let channel = 0; channel < 3; channel++) seen[channel] += seen[3] * opacity * brightness * colour[channel];
    seen[3] *= 1 - opacity;
  }
}

/** RGBA bytes, row by row from the top. */
export function marchRays(volume: Volume, rays: Rays, contents: Contents, [width, height]: number[]): Uint32Array {
  const marcher = new Marcher(volume, rays, contents);
  return new Uint32Array(width * height).map((_, pixel) =>
    marcher.colourAt((pixel % width) + 0.5 - width / 2, height / 2 - Math.floor(pixel / width) - 0.5),
  );
}
