import type { Collocation } from '../../scheme/stencils';
import type { Tuning } from '../device/tuning';
import { WORKGROUP_SIZE, type Dispatch, type Workspace } from '../device/workspace';
import { cutIntoStrips, sublatticeCount } from './strips';

/** How many partial sums one invocation adds up, if it works alone. */
const FOLD = 128;

/** A controller adds up this many by itself sooner than another dispatch could start. */
const MOST_FINISHED_ALONE = 1200;

/** The host adds in f64, so the more it is left, the more digits the sum has. */
const MOST_FINISHED_BY_HOST = 2 ** 15;

/** A live plot needs fewer digits, and reads them in every frame. */
const MOST_FINISHED_BY_VIEW = 2 ** 7;

/** The invocations of a controller that finishes sums on a real GPU. */
export const FINISHERS = 128;

/** Who adds up the last of the sums. With `nobody`, the folds leave one for each sublattice. */
export type Finisher = 'controller' | 'host' | 'view' | 'nobody';

/** A controller on a real GPU can take them all, as workgroups have begun the job. */
function mostFor(finisher: Finisher, tuning: Tuning, sublattices: number): number {
  const controller = tuning.cooperates ? Infinity : MOST_FINISHED_ALONE;
  return { controller, host: MOST_FINISHED_BY_HOST, view: MOST_FINISHED_BY_VIEW, nobody: sublattices }[finisher];
}

/** One vec4f for each strip; or on a real GPU, for each sublattice of each workgroup. */
export function partialSumBytes(mesh: Collocation, tuning: Tuning): number {
  const { invocations } = cutIntoStrips(mesh, tuning, 'sublattice');
  return 16 * (tuning.cooperates ? Math.ceil(invocations / WORKGROUP_SIZE) * sublatticeCount(mesh) : invocations);
}

/** The partial sums that a pass over the grid leaves, and the passes that fold them until a controller can finish. */
export class Sums {
  readonly partial: GPUBuffer;
  readonly folds: Dispatch[] = [];
  /** What the folds leave, and how many. */
  readonly folded: GPUBuffer;
  readonly count: number;

  constructor(workspace: Workspace, mesh: Collocation, tuning: Tuning, finisher: Finisher = 'controller') {
    const sublattices = sublatticeCount(mesh);
    const mostLeft = mostFor(finisher, tuning, sublattices);
    this.partial = this.folded = workspace.allocate('partial sums', partialSumBytes(mesh, tuning));
    this.count = this.partial.size / 16;
    while (this.count > mostLeft) {
      const fewest: number = Math.ceil(this.count / FOLD / sublattices) * sublattices;
      const count: number = finisher === 'host' || finisher === 'view' ? Math.max(fewest, mostLeft) : fewest;
      const folded = workspace.allocate('folded sums', 16 * count);
      this.folds.push(
        workspace.dispatch({
          shader: 'reductions/fold',
          invocations: count,
          constants: { FROM_COUNT: this.count, TO_COUNT: count },
          bindings: { partialSums: this.folded, folded },
        }),
      );
      this.folded = folded;
      this.count = count;
    }
  }
}
