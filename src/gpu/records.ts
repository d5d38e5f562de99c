import { groups, sum } from 'd3-array';
import { closedFaces } from '../model/domain';
import { spacing } from '../model/grid';
import { recordLength, tapsOf } from '../model/probes';
import { pushesExplicitly, type Problem } from '../scheme/problem';
import { wallWeights } from '../scheme/wall-weights';
import { encodeStructs, structOf } from './device/struct';
import type { Bindings, Dispatch, Launch, Workspace } from './device/workspace';
import { Segments, spansOf, uploadSpans } from './segments';

export const MOST_STEPS_PER_BATCH = 1024;

/** One invocation adds up so many forces sooner than another dispatch could start. */
const MOST_FORCES_LEFT = 512;

/** The buffers and the dispatches of shaders/records/forces.wgsl and write.wgsl. They run when the stages of a step are done. */
export class RecordKernels {
  /** The records of a batch, without their times. */
  readonly buffer: GPUBuffer;
  /** The values in each. */
  readonly length: number;
  private readonly forces: Segments;
  private readonly faces?: GPUBuffer;
  private readonly tables: Bindings;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
  ) {
    const { bodies, probes, stencil } = problem;
    this.length = recordLength(problem) - 1;
    this.buffer = workspace.allocate('records', 4 * this.length * MOST_STEPS_PER_BATCH);
    const byBody = new Map(groups(closedFaces(problem), ({ body }) => body));
    const faces = bodies.map((_, body) =>
      (byBody.get(body) ?? []).map((face) => ({ ...face, wallShare: sum(wallWeights(stencil, face.count)) })),
    );
    if (faces.flat().length > 0)
      this.faces = workspace.upload(
        'closed faces',
        encodeStructs(structOf('records/forces', 'ClosedFace'), faces.flat()),
      );
    this.forces = new Segments(
      workspace,
      faces.map(({ length }) => length),
      MOST_FORCES_LEFT,
    );

    const taps = probes.map((probe) => tapsOf(problem, probe).map((tap) => ({ ...tap })));
    this.tables = {
      spans: uploadSpans(workspace, [...this.forces.spans, ...spansOf(taps.map(({ length }) => length))]),
      taps:
        probes.length > 0
          ? workspace.upload('taps', encodeStructs(structOf('records/write', 'Tap'), taps.flat()))
          : null,
    };
  }

  /** `stages` has the bindings of each stage and of its sources. `finished` is the new state, whose tracers start at `tracerStart`. */
  dispatches(
    stages: Pick<Launch, 'generated' | 'bindings'>[],
    finished: GPUBuffer,
    tracers: GPUBuffer | null,
    tracerStart: number,
  ): Dispatch[] {
    const { workspace, problem, faces, forces } = this;
    const { explicit, implicit } = problem.tableau;
    const counting = [...stages.keys()].filter((k) => faces && (explicit.b[k] !== 0 || implicit.b[k] !== 0));
    const ofStages = counting.map((k, i) =>
      workspace.dispatch({
        shader: 'records/forces',
        invocations: forces.partial.size / 16,
        generated: stages[k].generated,
        bindings: {
          ...stages[k].bindings,
          faces: faces!,
          faceForces: forces.partial,
          weights: {
            ofExplicit: explicit.b[k],
            ofPressure: (pushesExplicitly(problem) ? explicit : implicit).b[k],
            starts: Number(i === 0),
          },
        },
      }),
    );
    const write = workspace.dispatch({
      shader: 'records/write',
      invocations: problem.bodies.length + problem.probes.length,
      constants: { BODIES: problem.bodies.length, PROBES: problem.probes.length },
      bindings: {
        ...this.tables,
        stage: finished,
        tracers,
        forces: forces.folded,
        records: this.buffer,
        turn: { tracerStart },
      },
    });
    return [...ofStages, ...forces.folds, write];
  }

  /** The record of one step of a batch, from the values of `buffer`. The kernels give forces for each unit of a cell's volume. */
  recordOf(values: Float32Array, step: number, time: number): number[] {
    const { grid, bodies } = this.problem;
    const volume = spacing(grid).reduce((product, width) => product * width);
    const own = [...values.subarray(step * this.length, (step + 1) * this.length)];
    return [time, ...own.map((value, i) => (i < bodies.length * grid.cells.length ? value * volume : value))];
  }
}
