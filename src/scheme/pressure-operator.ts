import { AXIS_NAMES, spacing } from '../model/grid';
import type { Side } from '../model/sides';
import type { Collocation } from './stencils';

/**
 * What the solvers must know of D·D, the wide Laplacian in a stage's equation ε² σ(π) − τ² D·D π = known terms.
 *
 * D·D gives 0 on its null modes. In them the equation says only that mass is kept, and the rest of it is rounding,
 * which 1/ε² would blow up. So both solvers impose that mass directly, and solve for the other modes.
 */
export interface PressureOperator {
  /**
   * The null modes are the fields that are constant on each sublattice. Along an axis there are two of these, the even
   * and the odd cells, if it is periodic with an even count; otherwise there is one.
   */
  sublattices: number[];
  /** For each axis, whether it ends in walls, which mirror the pressure. Otherwise it is periodic. */
  walls: boolean[];
  /** Of −D·D without its null modes: the lowest eigenvalue, and the middle of their range. */
  spectrum: { lowest: number; middle: number };
}

/** The eigenvalue of −D·D along an axis, for the wave that turns by `halfTurns`·π/n in a cell. Exactly 0 in a null mode. */
export function laplacianSymbol({ grid, stencil }: Collocation, axis: number, halfTurns: number): number {
  const n = grid.cells[axis];
  if (halfTurns % n === 0) return 0;
  const slope = stencil.derivative.reduce(
    (sum, weight, j) => sum + 2 * weight * Math.sin((Math.PI * (j + 1) * halfTurns) / n),
    0,
  );
  return (slope / spacing(grid)[axis]) ** 2;
}

/** The `halfTurns` of wave number `k` of a line: a cosine between walls, and else a whole wave. */
export function halfTurnsOf(hasWalls: boolean, k: number): number {
  return hasWalls ? k : 2 * k;
}

function spectrumOf(mesh: Collocation, walls: boolean[]): PressureOperator['spectrum'] {
  const widths = spacing(mesh.grid);
  // The lowest is next to the constant or, on an odd periodic axis, next to the checkerboard.
  const slowest = mesh.grid.cells.map((n, axis) => {
    const waves = walls[axis] ? [1] : n % 2 === 0 ? [2] : [2, n - 1];
    return Math.min(...waves.map((halfTurns) => laplacianSymbol(mesh, axis, halfTurns)));
  });
  // Where D·D vanishes altogether, any positive bound holds.
  if (slowest.every((value) => value === 0)) return { lowest: widths[0] ** -2, middle: widths[0] ** -2 };
  const lowest = Math.min(...slowest.filter((value) => value > 0));
  const highest = widths.reduce((sum, width, axis) => sum + (slowest[axis] > 0 ? width ** -2 : 0), 0);
  return { lowest, middle: (lowest + mesh.stencil.peakSymbol * highest) / 2 };
}

/** Whether it mirrors the pressure, and lets no mass through. What is shown of a result takes an open side for such a wall too. */
function isWall({ wraps, pressure, momentum, opening }: Side, axis: number): boolean {
  const isShut = momentum[axis].a === -1 && momentum[axis].b === 0;
  return !wraps && pressure.a === 1 && pressure.b === 0 && (isShut || opening !== undefined);
}

/** Throws for sides whose null modes and transform it does not know, rather than take them for walls. */
export function pressureOperator(mesh: Collocation): PressureOperator {
  const walls = mesh.sides.map((sides, axis) => {
    if (sides.every(({ wraps }) => wraps)) return false;
    if (sides.every((side) => isWall(side, axis))) return true;
    throw new Error(
      `The pressure operator knows no null modes and no transform for the sides along ${AXIS_NAMES[axis]}`,
    );
  });
  const sublattices = mesh.grid.cells.map((n, axis) => (!walls[axis] && n % 2 === 0 ? 2 : 1));
  return { sublattices, walls, spectrum: spectrumOf(mesh, walls) };
}
