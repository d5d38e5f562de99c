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
 * always take energy.
 */
export const WALL_SHARES = [1.5, -0.5];

/** Whether a side mirrors the pressure as a wall does. */
export function hidesGradient({ wraps, pressure }: Side): boolean {
  return !wraps && pressure.a === 1;
}

/** For each axis, the largest acceleration of the sources that push across its walls. 0 if it has none. */
export function accelerationsAcrossWalls(problem: Problem): number[] {
  return problem.grid.cells.map((_, axis) => {
    const size = problem.sources.reduce((sum, source) => sum + (boundOf(source).acceleration?.[axis] ?? 0), 0);
    return problem.sides[axis].some(hidesGradient) ? size : 0;
  });
}
