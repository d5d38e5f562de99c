import type { Problem } from '../../scheme/problem';
import type { Tuning } from '../device/tuning';
import type { Bindings, Dispatch, Workspace } from '../device/workspace';
import type { Stepper } from '../step/stepper';
import { cutIntoStrips } from '../step/strips';
import { Sums } from '../step/sums';

/** φⁿ and φⁿ⁺¹, and then φ of each stage but the first. */
export function tracerBlocks({ tableau }: Problem): number {
  return tableau.explicit.b.length + 1;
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
    const [{ tracers, tableau, diffusivities }, finished] = [this.problem, this.stepper.stateAfter(steps + 1)];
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
    const bounds = { ...this.problem.tracerBounds[tracer], start: this.stepper.tracerStart(steps, tracer) };
    const [cut, restore] = ['cut', 'restore'].map((entryPoint) =>
      this.workspace.dispatch({
        shader: 'collocated/tracer-bounds',
        entryPoint,
        ...cutIntoStrips(this.problem, this.tuning, 'sublattice'),
        bindings: { stage, tracers: this.stepper.tracers, bounds, partialSums: partial, totals: folded },
      }),
    );
    return [cut, ...folds, restore];
  }
}
