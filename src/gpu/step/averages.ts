import type { Field } from '../../common/field';
import { averagedFieldCount, STEPS_PER_EMPTYING } from '../../model/averages';
import { cellCount } from '../../model/grid';
import type { Problem } from '../../scheme/problem';
import type { Queue } from '../device/queue';
import { readPlanes, writePlanes } from '../device/transfer';
import type { Tuning } from '../device/tuning';
import type { Dispatch, Workspace } from '../device/workspace';
import { cutIntoStrips } from './strips';

/** Of each of the two parts of the integrals. */
export function integralBytes(problem: Problem): number {
  return 4 * averagedFieldCount(problem) * cellCount(problem.grid);
}

/** The buffers and the dispatch of shaders/records/averages.wgsl. */
export class AverageKernel {
  private readonly parts: GPUBuffer[];

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly tuning: Tuning,
  ) {
    this.parts = [0, 1].map(() => workspace.allocate('integrals', integralBytes(problem)));
  }

  dispatch(start: GPUBuffer, finished: GPUBuffer, tracers: GPUBuffer | null): Dispatch {
    const { invocations, constants } = cutIntoStrips(this.problem, this.tuning, 'consecutive');
    const [recent, earlier] = this.parts;
    return this.workspace.dispatch({
      shader: 'records/averages',
      invocations,
      constants: { ...constants, STEPS_PER_EMPTYING },
      bindings: { start, finished, tracers, recent, earlier },
    });
  }

  write(integrals: Field[]): void {
    const count = averagedFieldCount(this.problem);
    this.parts.forEach((part, i) =>
      writePlanes(this.workspace.device, part, integrals.slice(i * count, (i + 1) * count), integrals[0].length),
    );
  }

  async read(queue: Queue): Promise<Float32Array[]> {
    const read = (part: GPUBuffer): Promise<Float32Array[]> =>
      readPlanes(queue, part, cellCount(this.problem.grid), averagedFieldCount(this.problem));
    return [...(await read(this.parts[0])), ...(await read(this.parts[1]))];
  }
}
