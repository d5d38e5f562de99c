import { range } from 'd3-array';
import { cellCount, spacing, stretches, stride } from '../model/grid';
import { interiorCell, ruleAfter, type RuleOf } from '../model/sides';
import { inertias } from '../model/terrain';
import type { Problem } from '../scheme/problem';
import { difference, divergence } from './collocated/differences';

/** For each cell, the value in its neighbour along an axis; or NaN if that is in a body, or beyond an open side. */
function shifted(
  { grid, sides, solids }: Problem,
  field: Float64Array,
  axis: number,
  towards: number,
  ruleOf: RuleOf,
): Float64Array {
  const n = grid.cells[axis];
  const step = stride(grid, axis);
  const neighbours = range(towards, n + towards).map((place, i) => ({
    offset: step * (interiorCell(sides[axis], n, place) - i),
    ...ruleAfter(sides[axis], Math.floor(place / n), (side) => (side.opening ? { a: NaN, b: 0 } : ruleOf(side))),
  }));
  return field.map((_, cell) => {
    const { offset, a, b } = neighbours[Math.floor(cell / step) % n];
    return solids?.owner[cell + offset] ? NaN : a * field[cell + offset] + b;
  });
}

/** For a cell, the `stretches` along an axis of the one behind it, of itself, and of the one ahead. */
function stretchesRound(
  { grid, sides }: Problem,
  axis: number,
): (cell: number) => Record<'lower' | 'middle' | 'upper', number> {
  const n = grid.cells[axis];
  const step = stride(grid, axis);
  const own = stretches(grid, axis);
  const at = (place: number): number => own[interiorCell(sides[axis], n, place)];
  const threes = range(n).map((i) => ({ lower: at(i - 1), middle: at(i), upper: at(i + 1) }));
  return (cell) => threes[Math.floor(cell / step) % n];
}

/** The slope of a field along an axis, as it is shown to users: the scheme's D, and one-sided beside a body or an open side. */
export function shownSlope(problem: Problem, field: Float64Array, axis: number, ruleOf: RuleOf): Float64Array {
  if (!problem.isStaggered) return difference(problem, field, axis, ruleOf);
  const [behind, ahead] = [-1, 1].map((towards) => shifted(problem, field, axis, towards, ruleOf));
  const width = spacing(problem.grid)[axis];
  const round = stretchesRound(problem, axis);
  return field.map((own, cell) => {
    if (problem.solids?.owner[cell]) return 0;
    const before = own - behind[cell];
    const after = ahead[cell] - own;
    const { lower, middle, upper } = round(cell);
    const back = (lower + middle) / 2;
    const on = (middle + upper) / 2;
    return (
      (Number.isNaN(before) ? after / on || 0 : Number.isNaN(after) ? before / back : (before + after) / (back + on)) /
      width
    );
  });
}

/**
 * D·u as it is shown to users; over terrain D·(ρu)/ρ, which is what vanishes there with ε. A staggered velocity is a mean of
 * two faces, so each component is smoothed as much along the other axes. That gives a mean of the scheme's own divergence.
 * It is 0 beside bodies and open sides.
 */
export function shownDivergence(problem: Problem, velocity: Float64Array[], sigma: Float64Array): Float64Array {
  if (!problem.isStaggered) return divergence(problem, velocity, 'velocity');
  const widths = spacing(problem.grid);
  const sum = new Float64Array(cellCount(problem.grid));
  const densities = problem.rest ? inertias(problem, sigma) : undefined;
  velocity.forEach((component, axis) => {
    const part = widths.reduce(
      (field, width, along) => {
        const [behind, ahead] = [-1, 1].map((towards) =>
          shifted(problem, field, along, towards, (side) => side.velocity[axis]),
        );
        const round = stretchesRound(problem, along);
        return field.map((own, i) => {
          const { lower, middle, upper } = round(i);
          const part =
            along === axis
              ? (2 * (ahead[i] - behind[i])) / width
              : lower * behind[i] + 2 * middle * own + upper * ahead[i];
          return part / (lower + 2 * middle + upper);
        });
      },
      component.map((u, cell) => (problem.solids?.owner[cell] ? NaN : u * (densities?.[cell] ?? 1))),
    );
    part.forEach((value, cell) => (sum[cell] += value));
  });
  return sum.map((value, cell) =>
    problem.solids?.owner[cell] || (densities?.[cell] ?? Infinity) <= (problem.wetting?.film ?? 0)
      ? 0
      : value / (densities?.[cell] ?? 1) || 0,
  );
}
