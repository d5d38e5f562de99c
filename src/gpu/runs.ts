import { cellCount, ringCount, type Grid } from '../scheme/grid';
import type { Tuning } from './tuning';
import type { Launch } from './workspace';

export function threeAxes<Value>(values: Value[], missing: Value): Value[] {
  return [0, 1, 2].map((axis) => values[axis] ?? missing);
}

export function sublatticeCount(grid: Grid): number {
  return cellCount({ cells: grid.cells.map((_, axis) => ringCount(grid, axis)) });
}

/** Cuts the grid into the runs of shaders/common/run.wgsl: of consecutive cells, or each on one sublattice. */
export function cutIntoRuns(
  grid: Grid,
  tuning: Tuning,
  kind: 'consecutive' | 'sublattice',
): Required<Pick<Launch, 'invocations' | 'constants'>> {
  const last = grid.cells.length - 1;
  const step = kind === 'sublattice' ? ringCount(grid, last) : 1;
  const longest = Math.max(1, Math.min(tuning.longestRun, Math.floor(cellCount(grid) / tuning.fewestInvocations)));
  const count = Math.ceil(grid.cells[last] / step / longest);
  const runs = grid.cells.with(last, count * step);
  return {
    invocations: cellCount({ cells: runs }),
    constants: { RUNS: threeAxes(runs, 1), RUN_STEP: step, RUN_LENGTH: Math.ceil(grid.cells[last] / step / count) },
  };
}
