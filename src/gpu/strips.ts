import { cellCount, ringCount, threeAxes, type Grid } from '../model/grid';
import type { Tuning } from './device/tuning';
import type { Launch } from './device/workspace';

export type Runs = Required<Pick<Launch, 'invocations' | 'constants'>>;

/** Runs of `consecutive` cells, each on one `sublattice`, several `abreast`, or the long ones of a `scan`. */
export type RunKind = 'consecutive' | 'sublattice' | 'abreast' | 'scan';

/** On smaller grids, wider and more specialised kernels take longer to compile than they save. */
export const CELLS_WORTH_COMPILING_FOR = 2 ** 14;

export function sublatticeCount(grid: Grid): number {
  return cellCount({ cells: grid.cells.map((_, axis) => ringCount(grid, axis)) });
}

/** Cuts the grid into the runs of shaders/common/run.wgsl. */
export function cutIntoRuns(grid: Grid, tuning: Tuning, kind: RunKind): Runs {
  const scansAlongX = kind === 'scan' && tuning.scanLength > 0;
  const axis = scansAlongX ? 0 : grid.cells.length - 1;
  const step = kind === 'sublattice' ? ringCount(grid, axis) : 1;
  const affordable = Math.max(1, Math.floor(cellCount(grid) / tuning.fewestInvocations));
  const longest = Math.min(
    affordable,
    scansAlongX ? tuning.scanLength : kind === 'abreast' ? tuning.walkLength : tuning.longestRun,
  );
  const width = kind === 'abreast' && axis > 0 && cellCount(grid) >= CELLS_WORTH_COMPILING_FOR ? tuning.runWidth : 1;
  const count = Math.ceil(grid.cells[axis] / step / longest);
  const runs = grid.cells.with(0, Math.ceil(grid.cells[0] / width)).with(axis, count * step);
  const length = Math.ceil(grid.cells[axis] / step / count);
  return {
    invocations: cellCount({ cells: runs }),
    constants: { RUNS: threeAxes(runs, 1), RUN_AXIS: axis, RUN_STEP: step, RUN_LENGTH: length, RUN_WIDTH: width },
  };
}
