import { cellCount } from '../../model/grid';
import type { Problem } from '../../scheme/problem';
import { CLIPPING_SWEEPS } from '../../scheme/stencils';
import type { Tuning } from '../device/tuning';
import type { Bindings, Dispatch, Workspace } from '../device/workspace';
import { repeated } from '../step/budget';
import type { Stepper } from '../step/stepper';
import { cutIntoStrips } from '../step/strips';
import { Sums } from '../step/sums';

/** φⁿ and φⁿ⁺¹, and then φ of each stage but the first. The bounds need one such block. */
export function tracerBlocks({ tableau }: Problem): number {
  return Math.max(3, tableau.explicit.b.length + 1);
}

/** The dispatches of shaders/collocated/tracers.wgsl and tracer-bounds.wgsl. */
export class TracerKernels {
  private readonly sums: Sums;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly tuning: Tuning,
    private readonly stepper: Stepper,
  ) {
    this.sums = new Sums(workspace, problem, tuning, 'nobody');
  }

  /** The part of stage `number` in the next step, when `steps` have been taken. `bindings` has that stage and what the walls hold in it. */
  move(steps: number, number: number, bindings: Bindings): Dispatch[] {
    const { tracers, tableau, diffusivities } = this.problem;
    const finished = this.stepper.stateAfter(steps + 1);
    const { explicit, implicit } = tableau;
    const strips = cutIntoStrips(this.problem, this.tuning, 'consecutive');
    const turn = {
      number,
      startBlock: steps % 2,
      explicitWeight: explicit.b[number],
      implicitWeight: implicit.b[number],
      laterWeights: explicit.a.map((row) => row[number]),
    };
    const moving = this.workspace.dispatch({
      shader: 'collocated/tracers',
      invocations: strips.invocations,
      constants: { ...strips.constants, DIFFUSES: diffusivities.some(Boolean), STAGES: explicit.b.length },
      bindings: { ...bindings, finished, tracers: this.stepper.tracers, turn },
    });
    const isLast = number === explicit.b.length - 1;
    return [moving, ...(isLast ? tracers.flatMap((_, i) => this.keepWithinBounds(i, steps + 1, finished)) : [])];
  }

  private keepWithinBounds(tracer: number, steps: number, stage: GPUBuffer): Dispatch[] {
    const { partial, folds, folded } = this.sums;
    // The stages' blocks are free by now.
    const start = this.stepper.tracerStart(steps, tracer);
    const spare = 2 * this.problem.tracers.length * cellCount(this.problem.grid);
    const { invocations, constants } = cutIntoStrips(this.problem, this.tuning, 'sublattice');
    const overGrid = (entryPoint: string, from = start, swept = spare): Dispatch =>
      this.workspace.dispatch({
        shader: 'collocated/tracer-bounds',
        entryPoint,
        invocations,
        constants: { ...constants, FACES: 2 * this.problem.grid.cells.length },
        bindings: {
          ...{ stage, tracers: this.stepper.tracers, partialSums: partial, totals: folded },
          bounds: { ...this.problem.tracerBounds[tracer], start: from, swept },
        },
      });
    const sweeps = repeated([overGrid('pass_on'), overGrid('pass_on', spare, start)], CLIPPING_SWEEPS / 2);
    return [...sweeps, overGrid('cut'), ...folds, overGrid('restore')];
  }
}
