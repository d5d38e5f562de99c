import type { Cover } from './cover';
import { stride, type Grid } from './grid';
import { indicesOf, type Layout } from './layout';
import { isPeriodic, type SidePair } from './sides';

/** The most bodies that `Solids.owner` can tell apart. */
export const MOST_BODIES = 255;

/** The faces that a body closes in whole or in part, or whose fluid it drags. Each array has one entry a face. */
export interface Walls {
  /** Its axis times `Layout.count`, plus its index. */
  faces: Int32Array;
  /** From 0. */
  bodies: Uint8Array;
  /** Times the viscosity, the rate at which a no-slip surface draws the face's velocity to its own, which is `sliding`. */
  friction: Float32Array;
  sliding: Float32Array;
  /** The fluid beside it that belongs to no open face, as a share of a cell. Its weight rests on the body. */
  resting: Float32Array;
  /** 1 for a closed face at a sharp edge, and 2 at the trailing edge of a wing. It is found only for a fluid without viscosity. */
  sharp: Float32Array;
}

/** How the bodies, and dry land, cut the grid: see src/mesh/cut-cells.ts. */
export interface Solids extends Cover {
  layout: Layout;
  /** For each axis, the open share of each face. */
  apertures: Float32Array[];
  walls: Walls;
  /** For pictures: how deep each centre lies in a body, in cells, from −1 in the fluid to 1. */
  depths: Float32Array;
}

/** The space that the fluid has. */
export interface Domain {
  grid: Grid;
  /** One pair an axis. */
  sides: SidePair[];
  /** Undefined if there are no bodies, or they have not been placed yet. */
  solids?: Solids;
}

/**
 * The cell next to `cell` along an axis, upwards if `towards` is 1 and downwards if it is −1. Undefined if there is none,
 * if its centre is in a body, or if a wall parts it from the fluid of `cell`.
 */
export function fluidBeside(
  { grid, sides, solids }: Domain,
  cell: number,
  axis: number,
  towards: number,
): number | undefined {
  const n = grid.cells[axis];
  const step = stride(grid, axis);
  const i = Math.floor(cell / step) % n;
  if (!isPeriodic(sides[axis]) && (i + towards < 0 || i + towards === n)) return undefined;
  const next = cell + step * (((i + towards + n) % n) - i);
  if (!solids) return next;
  const isParted = solids.apertures[axis][indicesOf(solids.layout).indexOf[towards > 0 ? next : cell]] === 0;
  return solids.owner[next] || (isParted && !solids.owner[cell]) ? undefined : next;
}
