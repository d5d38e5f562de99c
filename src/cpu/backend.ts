import { InputError } from '../common/errors';
import { formatBytes, formatCells } from '../common/format';
import { averagedFieldCount } from '../model/averages';
import { cellCount, largestThatFits, type Grid } from '../model/grid';
import type { Problem } from '../scheme/problem';
import type { Backend } from '../scheme/solver';
import { CpuSolver } from './solver';

/** An estimate: each stage keeps three vectors, three scalars and the tracers, and a solve has some twenty fields in flight. */
function bytesNeeded(problem: Problem, grid: Grid): number {
  const { tableau, sources, tracers } = problem;
  const perStage = 3 * (grid.cells.length + 1) + tracers.length;
  const ofSources = sources.reduce((sum, { field }) => sum + (field?.components.length ?? 0), 0);
  return (
    8 *
    cellCount(grid) *
    (perStage * (tableau.implicit.b.length + 1) + ofSources + 4 * averagedFieldCount(problem) + 20)
  );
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
