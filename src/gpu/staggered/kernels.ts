import { layoutOf } from '../../model/layout';
import type { Problem } from '../../scheme/problem';
import type { Tuning } from '../device/tuning';
import type { Constants } from '../device/wgsl';
import type { Bindings, Dispatch, Workspace } from '../device/workspace';
import { cutIntoStrips } from '../step/strips';
import type { List } from './lists';

/** What a kernel over the grid takes, by its layers of ghost cells along an axis: the cells, their faces, or all that the layout has. */
export const CELLS = 0;
export const FACES = 1;
export const EVERYTHING = 2;

/** Dispatches the kernels of shaders/staggered. */
export class Kernels {
  constructor(
    readonly workspace: Workspace,
    private readonly problem: Problem,
    readonly tuning: Tuning,
  ) {}

  /** A kernel is named as `file` or `file:entry_point`. An empty list needs none. */
  over(ghosts: number, kernel: string, bindings: Bindings, own?: Constants): Dispatch;
  over(list: List, kernel: string, bindings: Bindings, own?: Constants): Dispatch[];
  over(taken: number | List, kernel: string, bindings: Bindings, own?: Constants): Dispatch | Dispatch[] {
    const { problem, workspace } = this;
    const [file, entryPoint] = kernel.split(':');
    const launch = { shader: `staggered/${file}`, entryPoint };
    if (typeof taken === 'number') {
      const { cells, ghosts } = layoutOf(problem);
      const grid = { ...problem.grid, cells: cells.map((n, axis) => n + taken * ghosts[axis]) };
      const { invocations, constants } = cutIntoStrips({ ...problem, grid }, this.tuning, 'consecutive');
      return workspace.dispatch({ ...launch, invocations, constants: { ...constants, ...own }, bindings });
    }
    const { invocations } = taken;
    if (invocations === 0) return [];
    const { constants } = cutIntoStrips(problem, this.tuning, 'consecutive');
    return [
      workspace.dispatch({
        ...launch,
        invocations,
        constants: { ...constants, ...own },
        bindings: { ...taken.bindings, ...bindings },
      }),
    ];
  }
}
