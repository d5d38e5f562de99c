import type { Dispatch, Workspace } from './device/workspace';

/** How many partial sums one invocation adds up. */
const FOLD = 128;

/** The partial sums that the strips leave, and the passes that fold them until one invocation can finish. */
export class Sums {
  readonly partial: GPUBuffer;
  readonly folds: Dispatch[] = [];
  /** What the folds leave, and how many. */
  readonly folded: GPUBuffer;
  readonly count: number;

  /** The folds go on until at most `mostLeft` sums are left. */
  constructor(workspace: Workspace, strips: number, sublattices: number, mostLeft = FOLD) {
    this.partial = this.folded = workspace.allocate('partial sums', 16 * strips);
    this.count = strips;
    while (this.count > mostLeft) {
      const count: number = Math.ceil(this.count / FOLD / sublattices) * sublattices;
      const folded = workspace.allocate('folded sums', 16 * count);
      this.folds.push(
        workspace.dispatch({
          shader: 'pressure/fold',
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
