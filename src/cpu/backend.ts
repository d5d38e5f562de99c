import { InputError } from '../common/errors';
import { formatBytes, formatCells } from '../common/format';
import { cellCount, largestThatFits, type Grid } from '../model/grid';
import type { Backend, Problem } from '../scheme/solver';
import { CpuSolver } from './solver';

/** An estimate: each stage keeps three vectors and three scalars, and a solve has some twenty fields in flight. */
function bytesNeeded({ tableau }: Problem, grid: Grid): number {
  return 8 * cellCount(grid) * (3 * (grid.cells.length + 1) * (tableau.implicit.b.length + 1) + 20);
}

/** `memory` is what the host can spare, in bytes. */
export function cpuBackend(memory = 2 ** 33): Backend {
  return {
    kind: 'cpu',
    adapter: 'CPU reference (f64, one thread)',
    smallestBatch: 1,
    checkSize(problem) {
      const fits = (grid: Grid): boolean => bytesNeeded(problem, grid) <= memory;
      if (fits(problem.grid)) return;
      throw new InputError(
        `A grid of ${formatCells(problem.grid.cells)} cells is too big for the CPU reference: it needs about ` +
          `${formatBytes(bytesNeeded(problem, problem.grid))} of memory, and there are ${formatBytes(memory)}. ` +
          `The largest that fits is ${formatCells(largestThatFits(problem.grid, fits))}.`,
      );
    },
    createSolver: async (problem, initial, progress) => new CpuSolver(problem, initial, progress),
  };
}
