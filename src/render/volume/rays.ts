import type { Grid } from '../../model/grid';
import { halfSides, lensOf, type Lens } from '../plot/camera';
import type { Contents, VolumeView } from './contents';

/** The constants of march.ts and of shaders/view/march.wgsl. Colours are red, green and blue. */
export const SHADING = {
  BELOW_TINT: [0.3, 0.64, 0.96],
  ABOVE_TINT: [1, 0.64, 0.28],
  BODY_TINT: [0.62, 0.65, 0.7],
  /** The brightness of a surface that the light only grazes, and that of the highlight on one that faces it. */
  AMBIENT: 0.42,
  GLOSS: 0.22,
  /** How much darker the far corner of the domain is than the near one. */
  DIMMING: 0.22,
  /** A ray ends when less than this share of the light behind would come through. */
  OPAQUE: 0.02,
  /** In cells: half the distance over which the slope of a field is taken, and that of a body. */
  SLOPE_REACH: [0.75, 1.5],
};

/** In cells, and the most steps across a domain. */
const STRIDE = { length: 0.7, most: 768 };

/** The extinction of the thickest fog, in the space of the scene. */
const FOG = 14;

/** Surfaces often wrap a body, so they let some of it through. */
const OPACITY_ROUND_BODIES = 0.72;

/** All that a ray needs to know beside the field and its `Contents`: the struct `Rays` of shaders/view/march.wgsl. */
export interface Rays extends Lens {
  halfSides: number[];
  light: number[];
  stride: number;
  /** 0 for surfaces. */
  fog: number;
  opacity: number;
}

export function raysOf(grid: Grid, hasBodies: boolean, { kind, camera }: VolumeView, [width, height]: number[]): Rays {
  const lens = lensOf(camera, width, height);
  const half = halfSides(grid.upper.map((end, axis) => end - grid.lower[axis]));
  const light = lens.forward.map((part, axis) => -part + 0.5 * lens.up[axis] - 0.35 * lens.right[axis]);
  return {
    ...lens,
    halfSides: half,
    light: light.map((part) => part / Math.hypot(...light)),
    stride: Math.max(
      2 / STRIDE.most,
      STRIDE.length * Math.min(...half.map((side, axis) => (2 * side) / grid.cells[axis])),
    ),
    fog: kind === 'volume' ? FOG : 0,
    opacity: hasBodies ? OPACITY_ROUND_BODIES : 1,
  };
}

/** How far beyond the clear band the fog is thickest. */
export function fogDepth({ clear, scale }: Contents): number {
  const depth = Math.max(scale.highest - clear.highest, clear.lowest - scale.lowest);
  return depth > 0 ? depth : scale.highest - scale.lowest;
}
