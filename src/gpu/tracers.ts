import type { Field } from '../common/field';
import { cellCount } from '../model/grid';
import type { Problem } from '../scheme/problem';
import type { Queue } from './device/queue';
import { readFields, writeFields } from './device/transfer';
import type { Tuning } from './device/tuning';
import type { Bindings, Dispatch, Workspace } from './device/workspace';
import { Diffusion } from './diffusion';
import type { Clock } from './formulas/clock';
import { cutIntoStrips } from './strips';
import { Sums } from './sums';

export function tracerBytes({ grid, tracers, tableau }: Problem): number {
  return 4 * cellCount(grid) * tracers.length * (tableau.explicit.b.length + 1);
}

/** The buffer and the dispatches of shaders/step/tracers.wgsl and tracer-bounds.wgsl. */
export class TracerKernels {
  readonly buffer: GPUBuffer;
  readonly diffusion: Diffusion;
  private readonly sums: Sums;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly tuning: Tuning,
    clock: Clock,
  ) {
    this.diffusion = new Diffusion(workspace, problem, clock);
    this.buffer = workspace.allocate('tracers', tracerBytes(problem));
    this.sums = new Sums(workspace, problem, tuning, 'nobody');
  }

  /** The index in `buffer` at which a tracer starts when `steps` have been taken. */
  start(tracer: number, steps: number): number {
    return ((steps % 2) * this.problem.tracers.length + tracer) * cellCount(this.problem.grid);
  }

  /** The same for the first tracer in a stage of the next step. */
  startInStage(stage: number, steps: number): number {
    return stage === 0
      ? this.start(0, steps)
      : (stage + 1) * this.problem.tracers.length * cellCount(this.problem.grid);
  }

  write(tracers: Field[], steps: number): void {
    tracers.forEach((field, i) => writeFields(this.workspace.device, this.buffer, [field], 4 * this.start(i, steps)));
  }

  async read(queue: Queue, steps: number): Promise<Float32Array[]> {
    const fields: Float32Array[] = [];
    for (const i of this.problem.tracers.keys()) {
      fields.push(...(await readFields(queue, this.buffer, cellCount(this.problem.grid), 1, 4 * this.start(i, steps))));
    }
    return fields;
  }

  /** The part of stage `number` in the next step, when `steps` have been taken. The last stage needs the step's result, `finished`. */
  move(steps: number, number: number, stage: Bindings, finished: GPUBuffer): Dispatch[] {
    const { tracers, tableau } = this.problem;
    const { explicit, implicit } = tableau;
    const [strips, diffusion] = [
      cutIntoStrips(this.problem, this.tuning, 'consecutive'),
      this.diffusion.launch(number),
    ];
    const turn = {
      number,
      startBlock: steps % 2,
      explicitWeight: explicit.b[number],
      implicitWeight: implicit.b[number],
      laterWeights: explicit.a.map((row) => row[number]),
    };
    const moving = this.workspace.dispatch({
      shader: 'step/tracers',
      invocations: strips.invocations,
      constants: { ...strips.constants, ...diffusion.constants, STAGES: explicit.b.length },
      bindings: { ...stage, ...diffusion.bindings, finished, tracers: this.buffer, turn },
    });
    const isLast = number === explicit.b.length - 1;
    return [moving, ...(isLast ? tracers.flatMap((_, i) => this.keepWithinBounds(i, steps + 1, finished)) : [])];
  }

  private keepWithinBounds(tracer: number, steps: number, stage: GPUBuffer): Dispatch[] {
    const { partial, folds, folded } = this.sums;
    const bounds = { ...this.problem.tracerBounds[tracer], start: this.start(tracer, steps) };
    const [cut, restore] = ['cut', 'restore'].map((entryPoint) =>
      this.workspace.dispatch({
        shader: 'step/tracer-bounds',
        entryPoint,
        ...cutIntoStrips(this.problem, this.tuning, 'sublattice'),
        bindings: { stage, tracers: this.buffer, bounds, partialSums: partial, totals: folded },
      }),
    );
    return [cut, ...folds, restore];
  }
}
