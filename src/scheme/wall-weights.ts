import { closedFaces } from '../model/domain';
import { inertia } from '../model/gas';
import { mirroredCell, type Side } from '../model/sides';
import { boundOf } from '../model/sources';
import type { Problem } from './problem';
import type { Stencil } from './stencils';

/**
 * The pressure is even in a wall, so in the cells beside one D sees only a part of a gradient: half of it, at second
 * order. A force that was taken whole there could not be held by any pressure, and would stir fluid at rest. So the
 * same part of the force on the wall, (3 F₀ − F₁)/2 from the two nearest cells, is left out.
 *
 * This gives the share to add in each cell from a wall inwards, where `count` cells lie between it and the next.
 */
export function wallWeights({ derivative }: Stencil, count: number): number[] {
  // What D loses of the gradient of the straight line π = i, by reading mirror images for its ghosts.
  return derivative
    .slice(0, count)
    .map((_, i) =>
      derivative.reduce((sum, weight, j) => sum + weight * (j < i ? 0 : i - 1 - j - mirroredCell(count, i - 1 - j)), 0),
    );
}

/**
 * Those of the two nearest cells in the force on a wall. A force that depends on the flow feels the momentum across the wall
 * with the transposed weights: the same cells add these shares of Σ weight · q. Only so does a rotation do no work, and a drag
 * always take energy. An inflow is left out of that.
 */
export const WALL_SHARES = [1.5, -0.5];

/** Over terrain it is the force for each unit of mass that is smooth. So F is taken over this, on its way to the wall and back. */
export function wallDensity({ gas, rest }: Problem, sigma: Float64Array, cell: number): number {
  return rest ? inertia(gas, sigma[cell], rest[cell]) : 1;
}

/** The F on a wall, over `wallDensity`, from the `cells` that are nearest and next to it. */
export function heldOnWall(problem: Problem, sigma: Float64Array, term: Float64Array, cells: number[]): number {
  return cells.reduce((sum, cell, i) => sum + WALL_SHARES[i] * (term[cell] / wallDensity(problem, sigma, cell)), 0);
}

/** Whether a side mirrors the pressure as a wall does. */
export function hidesGradient({ wraps, pressure }: Side): boolean {
  return !wraps && pressure.a === 1;
}

/** For each axis, the largest acceleration of the sources that push across its walls. 0 if it has none. */
export function accelerationsAcrossWalls(problem: Problem): number[] {
  return problem.grid.cells.map((_, axis) => {
    const size = problem.sources.reduce((sum, source) => sum + (boundOf(source).acceleration?.[axis] ?? 0), 0);
    if (size === 0) return 0;
    const hasWall = problem.sides[axis].some(hidesGradient) || closedFaces(problem).some((face) => face.axis === axis);
    return hasWall ? size : 0;
  });
}
