import { addScaled, dot } from '../../common/field';
import { ELLIPTIC } from '../../scheme/elliptic';
import type { Multigrid } from './multigrid';

/** What the solver holds to its tolerance. */
export function largestResidual({ inverse }: Multigrid, residual: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < residual.length; i++) largest = Math.max(largest, Math.abs(residual[i]) * inverse[i]);
  return largest;
}

/** Solves the equation that `multigrid` has. `residual` is the right side, and becomes what is left. Undefined if it does not converge. */
export function conjugateGradients(
  multigrid: Multigrid,
  residual: Float64Array,
  allowed: number,
): { solution: Float64Array; cycles: number } | undefined {
  const solution = new Float64Array(residual.length);
  let direction: Float64Array = solution;
  let previous = Infinity;
  for (let cycles = 1; cycles <= ELLIPTIC.MOST_CYCLES; cycles++) {
    const search = multigrid.cycle(residual);
    const size = dot(residual, search);
    if (size <= 0) return { solution, cycles };
    addScaled(search, size / previous, direction);
    direction = search;
    previous = size;
    const product = multigrid.apply(direction);
    const length = size / dot(direction, product);
    addScaled(solution, length, direction);
    addScaled(residual, -length, product);
    if (largestResidual(multigrid, residual) <= allowed) return { solution, cycles };
  }
  return undefined;
}
