import { cellVolume } from '../../model/grid';
import { tapsOf } from '../../model/probes';
import { recordLength, recordParts } from '../../model/records';
import type { Problem } from '../../scheme/problem';
import { encodeStructs, structOf } from '../device/struct';
import type { Bindings, Dispatch, Workspace } from '../device/workspace';
import { spansOf, uploadSpans, type Segments } from './segments';

export const MOST_STEPS_PER_BATCH = 1024;

/** Of the records of a batch, without their times. */
export function recordBytes(problem: Problem): number {
  return 4 * Math.max(0, recordLength(problem) - 1) * MOST_STEPS_PER_BATCH;
}

/** The buffers and the dispatches of shaders/records/write.wgsl. They run when the stages of a step are done. */
export class RecordKernels {
  /** The records of a batch, without their times. */
  readonly buffer: GPUBuffer;
  /** The values in each. */
  readonly length: number;
  private readonly tables: Bindings;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    /** On the faces of each body. */
    private readonly forces?: Segments,
  ) {
    const { probes } = problem;
    this.length = recordLength(problem) - 1;
    this.buffer = workspace.allocate('records', recordBytes(problem));
    const taps = probes.map((probe) => tapsOf(problem, probe).map((tap) => ({ ...tap })));
    this.tables = {
      spans: uploadSpans(workspace, [...(forces?.spans ?? []), ...spansOf(taps.map(({ length }) => length)), [0, 0]]),
      taps:
        probes.length > 0
          ? workspace.upload('taps', encodeStructs(structOf('records/write', 'Tap'), taps.flat()))
          : null,
    };
  }

  /** `finished` is the new state, whose tracers start at `tracerStart`. */
  dispatches(finished: GPUBuffer, tracers: GPUBuffer | null, tracerStart: number): Dispatch[] {
    const { workspace, problem, forces } = this;
    const { loads, springs } = recordParts(problem);
    const LOADS = forces?.spans.length ?? 0;
    const PROBES = problem.probes.length;
    if (LOADS + PROBES === 0) return [];
    const write = workspace.dispatch({
      shader: 'records/write',
      invocations: LOADS + PROBES,
      constants: { LOADS, PROBES, FIRST_PROBE: loads + springs, RECORD_LENGTH: this.length },
      bindings: {
        ...this.tables,
        stage: finished,
        tracers,
        forces: forces?.folded ?? null,
        records: this.buffer,
        turn: { tracerStart },
      },
    });
    return [...(forces?.folds ?? []), write];
  }

  /** The record of one step of a batch, from the values of `buffer`. The kernels give forces and discharges for each unit of a cell's volume. */
  recordOf(values: Float32Array, step: number, time: number): number[] {
    const { loads, discharges } = recordParts(this.problem);
    const volume = cellVolume(this.problem.grid);
    const own = [...values.subarray(step * this.length, (step + 1) * this.length)];
    return [time, ...own.map((value, i) => (i < loads || i >= this.length - discharges ? value * volume : value))];
  }
}
