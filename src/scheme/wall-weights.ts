import { interiorCell, type Side } from '../model/sides';
import { boundOf } from '../model/sources';
import type { Problem } from './problem';
import type { Mesh } from './stencils';

/**
 * The pressure is even in a wall, so in the cells beside one D sees only a part of a gradient: half of it, at second
 * order. A force that was taken whole there could not be held by any pressure, and would stir fluid at rest. So the
 * same part of the force on the wall, (3 F₀ − F₁)/2 from the two nearest cells, is left out.
 *
 * For each side of an axis, this gives the share to add in each cell, from the side inwards.
 */
export function wallWeights(
  { grid, sides, stencil: { derivative } }: Mesh,
  axis: number,
): [lower: number[], upper: number[]] {
  const n = grid.cells[axis];
  const weightsAt = ({ wraps, pressure }: Side): number[] =>
    derivative.map((_, i) => {
      if (wraps || pressure.a !== 1 || i >= n) return 0;
      // What D loses of the gradient of the straight line π = i, by reading mirror images for its ghosts.
      return derivative.reduce(
        (sum, weight, j) => sum + weight * (j < i ? 0 : i - 1 - j - interiorCell(sides[axis], n, i - 1 - j)),
        0,
      );
    });
  return [weightsAt(sides[axis][0]), weightsAt(sides[axis][1])];
}

/** For each axis, the largest acceleration of the sources that push across its walls. 0 if it has none. */
export function accelerationsAcrossWalls(problem: Problem): number[] {
  return problem.grid.cells.map((_, axis) => {
    const hasWall = wallWeights(problem, axis).flat().some(Boolean);
    return hasWall ? problem.sources.reduce((sum, source) => sum + (boundOf(source).acceleration?.[axis] ?? 0), 0) : 0;
  });
}
