import { memoised } from '../common/memoised';
import type { Problem } from '../scheme/problem';
import type { Tuning } from './device/tuning';
import type { Dispatch, Workspace } from './device/workspace';
import { stateBytes } from './step';
import { cutIntoStrips } from './strips';

/** A state as users are to see it, and the dispatches that make it. */
export interface Shown {
  stage: GPUBuffer;
  dispatches: Dispatch[];
}

/** Prepares shaders/view/shown-state.wgsl, for the state in any buffer. `solidSigma` is the case's σ = 0 in the solver's terms. */
export function showing(
  workspace: Workspace,
  problem: Problem,
  tuning: Tuning,
  solidSigma: number,
): (stage: GPUBuffer, hasStepped: boolean) => Shown {
  const { grid, hidesStripes, solids } = problem;
  if (!hidesStripes && !solids) return (stage) => ({ stage, dispatches: [] });
  const axes = hidesStripes ? [...grid.cells.keys()] : [0];
  const copies = axes.slice(0, 2).map(() => workspace.allocate('shown state', stateBytes(grid)));
  const prepared = memoised((hasStepped: boolean) =>
    memoised((state: GPUBuffer) => ({
      stage: copies[(axes.length - 1) % 2],
      dispatches: axes.map((axis) =>
        workspace.dispatch({
          shader: 'view/shown-state',
          ...cutIntoStrips(problem, tuning, 'consecutive'),
          bindings: {
            stage: axis === 0 ? state : copies[(axis - 1) % 2],
            shown: copies[axis % 2],
            showing: { axis, filters: Number(hidesStripes && hasStepped), solidSigma },
          },
        }),
      ),
    })),
  );
  return (stage, hasStepped) => prepared(hasStepped)(stage);
}
