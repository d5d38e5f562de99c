import type { Field } from '../../common/field';
import { MARK_FIELDS, MARKED_FILMS, MARKS } from '../../model/flood-marks';
import { cellCount } from '../../model/grid';
import { hasSupplies } from '../../model/model';
import { openFaceCount } from '../../model/openings';
import type { Problem } from '../../scheme/problem';
import type { Queue } from '../device/queue';
import { readPlanes, writePlanes } from '../device/transfer';
import type { Tuning } from '../device/tuning';
import type { Dispatch, Workspace } from '../device/workspace';
import { cutIntoStrips } from './strips';

/** Whether any water can come into the domain, or leave it. */
export function exchanges(problem: Problem): boolean {
  return problem.wetting !== undefined && (hasSupplies(problem) || openFaceCount(problem) > 0);
}

/** Of the marks, and of what a step has exchanged. */
export function markSizes(problem: Problem): number[] {
  const cells = problem.water ? cellCount(problem.grid) : 0;
  return [4 * MARK_FIELDS * cells, exchanges(problem) ? 8 * cells : 16];
}

/** The buffers and the dispatch of shaders/records/marks.wgsl. */
export class MarkKernel {
  readonly exchanged: GPUBuffer;
  private readonly marks: GPUBuffer;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    private readonly tuning: Tuning,
  ) {
    [this.marks, this.exchanged] = markSizes(problem).map((bytes) => workspace.allocate('marks', bytes));
  }

  dispatch(start: GPUBuffer, finished: GPUBuffer): Dispatch {
    const { invocations, constants } = cutIntoStrips(this.problem, this.tuning, 'consecutive');
    const { maxDepth: MAX_DEPTH, maxSpeed: MAX_SPEED, maxHazard: MAX_HAZARD, waited: WAITED, in: IN, out: OUT } = MARKS;
    const fields = { MAX_DEPTH, MAX_SPEED, MAX_HAZARD, WAITED, IN, OUT };
    return this.workspace.dispatch({
      shader: 'records/marks',
      invocations,
      constants: { ...constants, ...fields, MARKED_FILMS, EXCHANGES: exchanges(this.problem) },
      bindings: { start, finished, marks: this.marks, exchanged: this.exchanged },
    });
  }

  write(marks: Field[]): void {
    writePlanes(this.workspace.device, this.marks, marks, marks[0].length);
  }

  read(queue: Queue): Promise<Float32Array[]> {
    return readPlanes(queue, this.marks, cellCount(this.problem.grid), MARK_FIELDS);
  }
}
