import { cellCount, threeAxes } from '../../model/grid';
import { pressureOperator } from '../../scheme/pressure-operator';
import type { Collocation } from '../../scheme/stencils';
import type { Tuning } from '../device/tuning';
import type { Launch } from '../device/workspace';

export type Strips = Required<Pick<Launch, 'invocations' | 'constants'>>;

/**
 * A strip is the cells that one invocation of a kernel takes. They are `consecutive`; or all on one `sublattice`, for
 * the pressure solve; or several `abreast`, for advection; or a long `scan`, for a kernel that only reads.
 */
export type StripKind = 'consecutive' | 'sublattice' | 'abreast' | 'scan';

/** On smaller grids, wider and more specialised kernels take longer to compile than they save. */
export const CELLS_WORTH_COMPILING_FOR = 2 ** 14;

export function sublatticeCount(mesh: Collocation): number {
  return cellCount({ cells: pressureOperator(mesh).sublattices });
}

/** Cuts the grid into the strips of shaders/common/strip.wgsl. */
export function cutIntoStrips(mesh: Collocation & { isStaggered?: boolean }, tuning: Tuning, kind: StripKind): Strips {
  const { grid } = mesh;
  // The staggered scheme passes over dry ground by columns.
  const scansAlongX = (kind === 'scan' || (kind === 'sublattice' && !mesh.isStaggered)) && tuning.scanLength > 0;
  const axis = scansAlongX ? 0 : grid.cells.length - 1;
  const step = kind === 'sublattice' ? pressureOperator(mesh).sublattices[axis] : 1;
  const affordable = Math.max(1, Math.floor(cellCount(grid) / tuning.fewestInvocations));
  const longest = Math.min(
    affordable,
    scansAlongX ? tuning.scanLength : kind === 'abreast' ? tuning.walkLength : tuning.longestStrip,
  );
  const width =
    kind === 'abreast' && axis > 0 && (cellCount(grid) >= CELLS_WORTH_COMPILING_FOR || mesh.stencil.flux === 'skew')
      ? tuning.stripWidth
      : 1;
  const count = Math.ceil(grid.cells[axis] / step / longest);
  const strips = grid.cells.with(0, Math.ceil(grid.cells[0] / width)).with(axis, count * step);
  const length = Math.ceil(grid.cells[axis] / step / count);
  return {
    invocations: cellCount({ cells: strips }),
    constants: {
      STRIPS: threeAxes(strips, 1),
      STRIP_AXIS: axis,
      STRIP_BOUND: grid.cells[axis],
      STRIP_STEP: step,
      STRIP_LENGTH: length,
      STRIP_WIDTH: width,
    },
  };
}
