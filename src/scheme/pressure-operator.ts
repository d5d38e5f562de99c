import { AXIS_NAMES, spacing } from '../model/grid';
import type { Side } from '../model/sides';
import type { Mesh } from './stencils';

/** 1 at a wall or an inflow, and −1 at an outflow. */
export type Mirrors = [lower: number, upper: number];

/**
 * What the solvers must know of D·D, the wide Laplacian in a stage's equation ε² σ(π) − τ² D·D π = known terms.
 *
 * D·D gives 0 on its null modes. In them the equation says only that mass is kept, and the rest of it is rounding,
 * which 1/ε² would blow up. So both solvers impose that mass directly, and solve for the other modes.
 *
 * All this is of the box without its bodies. With bodies or open sides the solve is iterative, and the box's own solve
 * only preconditions it: see src/scheme/iterative-solve.ts.
 */
export interface PressureOperator {
  /**
   * The null modes are the fields that are constant on each sublattice. Along an axis there are two of these, the even
   * and the odd cells, if it is periodic with an even count; otherwise there is one.
   */
  sublattices: number[];
  /** For each axis, the signs with which its two sides mirror the pressure. Undefined if it is periodic. */
  mirrors: (Mirrors | undefined)[];
  /** Of −D·D without its null modes: the lowest eigenvalue, and the middle of their range. */
  spectrum: { lowest: number; middle: number };
}

/** The eigenvalue of −D·D along an axis, for the wave that turns by `halfTurns`·π/n in a cell. Exactly 0 in a null mode. */
export function laplacianSymbol({ grid, stencil }: Mesh, axis: number, halfTurns: number): number {
  const n = grid.cells[axis];
  if (halfTurns % n === 0) return 0;
  const slope = stencil.derivative.reduce(
    (sum, weight, j) => sum + 2 * weight * Math.sin((Math.PI * (j + 1) * halfTurns) / n),
    0,
  );
  return (slope / spacing(grid)[axis]) ** 2;
}

/** Unlike mirrors repeat a line only with its sign turned, so its waves are shifted by half a turn. */
export function isAntiperiodic(mirrors?: Mirrors): boolean {
  return mirrors !== undefined && mirrors[0] !== mirrors[1];
}

/** The `halfTurns` of wave number `k` of a line of `n` cells: a cosine from an even mirror, or a sine from an odd one. */
export function halfTurnsOf(mirrors: Mirrors | undefined, n: number, k: number): number {
  if (!mirrors) return 2 * k;
  const shifted = isAntiperiodic(mirrors) ? k + 0.5 : k;
  return mirrors[0] === 1 ? shifted : n - shifted;
}

function spectrumOf(mesh: Mesh, mirrors: PressureOperator['mirrors']): PressureOperator['spectrum'] {
  const widths = spacing(mesh.grid);
  // The lowest is next to the constant or, on an odd periodic axis, next to the checkerboard.
  const slowest = mesh.grid.cells.map((n, axis) => {
    const waves = mirrors[axis] ? [isAntiperiodic(mirrors[axis]) ? 0.5 : 1] : n % 2 === 0 ? [2] : [2, n - 1];
    return Math.min(...waves.map((halfTurns) => laplacianSymbol(mesh, axis, halfTurns)));
  });
  // Where D·D vanishes altogether, any positive bound holds.
  if (slowest.every((value) => value === 0)) return { lowest: widths[0] ** -2, middle: widths[0] ** -2 };
  const lowest = Math.min(...slowest.filter((value) => value > 0));
  const highest = widths.reduce((sum, width, axis) => sum + (slowest[axis] > 0 ? width ** -2 : 0), 0);
  return { lowest, middle: (lowest + mesh.stencil.peakSymbol * highest) / 2 };
}

/** Whether a side holds either the flux of mass or the pressure, and mirrors the other. Only then is D·D symmetric. */
function isMirror({ wraps, pressure, momentum }: Side, axis: number): boolean {
  return !wraps && Math.abs(pressure.a) === 1 && momentum[axis].a === -pressure.a;
}

/** Whether the fast solve of a plain box may take it for a wall, through which no mass is gained. */
function isShut({ pressure, momentum }: Side, axis: number): boolean {
  return pressure.a === 1 && pressure.b === 0 && momentum[axis].b === 0;
}

/** Throws for sides whose null modes and transform it does not know, rather than take them for walls. */
export function pressureOperator(mesh: Mesh): PressureOperator {
  const mirrors = mesh.sides.map((sides, axis): Mirrors | undefined => {
    if (sides.every(({ wraps }) => wraps)) return undefined;
    if (sides.every((side) => isMirror(side, axis) && (side.opening || isShut(side, axis))))
      return [sides[0].pressure.a, sides[1].pressure.a];
    throw new Error(
      `The pressure operator knows no null modes and no transform for the sides along ${AXIS_NAMES[axis]}`,
    );
  });
  const sublattices = mesh.grid.cells.map((n, axis) => (!mirrors[axis] && n % 2 === 0 ? 2 : 1));
  return { sublattices, mirrors, spectrum: spectrumOf(mesh, mirrors) };
}
