import type { Field } from '../common/field';
import { averagedFieldCount, STEPS_PER_EMPTYING } from '../model/averages';
import { cellCount } from '../model/grid';
import type { Problem } from '../scheme/problem';
import type { Queue } from './device/queue';
import { readFields, writeFields } from './device/transfer';
import type { Tuning } from './device/tuning';
import type { Dispatch, Workspace } from './device/workspace';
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
    this.places.forEach(([buffer, offset], i) => writeFields(this.workspace.device, buffer, [integrals[i]], offset));
  }

  async read(queue: Queue): Promise<Float32Array[]> {
    const fields: Float32Array[] = [];
    for (const [buffer, offset] of this.places)
      fields.push(...(await readFields(queue, buffer, cellCount(this.problem.grid), 1, offset)));
    return fields;
  }

  /** The buffer of each field of the integrals, and the byte at which it starts. */
  private get places(): [GPUBuffer, number][] {
    const [length, bytes] = [averagedFieldCount(this.problem), 4 * cellCount(this.problem.grid)];
    return this.parts.flatMap((buffer) => Array.from({ length }, (_, i): [GPUBuffer, number] => [buffer, i * bytes]));
  }
}
