import { memoised } from '../../common/memoised';
import type { Problem } from '../../scheme/problem';
import type { Tuning } from '../device/tuning';
import type { Dispatch, Workspace } from '../device/workspace';
import { stateBytes } from '../step/state-layout';
import { cutIntoStrips } from '../step/strips';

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
): (stage: GPUBuffer) => Shown {
  if (!problem.solids) return (stage) => ({ stage, dispatches: [] });
  const shown = workspace.allocate('shown state', stateBytes(problem.grid, tuning));
  const strips = cutIntoStrips(problem, tuning, 'consecutive');
  return memoised((stage: GPUBuffer) => ({
    stage: shown,
    dispatches: [
      workspace.dispatch({
        shader: 'view/shown-state',
        ...strips,
        bindings: { stage, shown, showing: { solidSigma } },
      }),
    ],
  }));
}
