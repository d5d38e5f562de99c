import type { Field } from '../common/field';
import { GivenSides } from '../model/balance';
import { variesInTime } from '../model/formulas';
import { threeAxes } from '../model/grid';
import { openFaceCount } from '../model/openings';
import { lookingDistances, OUTFLOW_CONSTANTS, samplingStep, sideMoments } from '../scheme/open-sides';
import type { Problem } from '../scheme/problem';
import type { Queue } from './device/queue';
import { encodeStructs, structOf } from './device/struct';
import { readFields, writeFields } from './device/transfer';
import type { Dispatch, Workspace } from './device/workspace';

/** The buffers and the dispatch of shaders/geometry/openings.wgsl. What the sides are given is evaluated on the host, in f64. */
export class OpeningKernel {
  private readonly given: GivenSides;
  private readonly faceCount: number;
  private readonly shares: number[];
  private readonly isUnsteady: boolean;
  private readonly buffers: Record<'faces' | 'given' | 'memory', GPUBuffer>;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
  ) {
    this.given = new GivenSides(problem);
    this.faceCount = openFaceCount(problem);
    this.shares = sideMoments(problem);
    this.isUnsteady = this.given.sides.some(({ opening }) => variesInTime(opening.formulas));
    const faces = this.given.sides.flatMap((side) => {
      const { opening, axis, upper, cells, firstFace } = side;
      const farthest = opening.absorbs && problem.gas.mach > 0 ? lookingDistances(problem, side) : undefined;
      const ofSide = {
        axis,
        outwards: 2 * upper - 1,
        isInflow: Number(opening.kind === 'inflow'),
        givesVelocity: Number(opening.motionForm === 'velocity'),
        givesDensity: Number(opening.densityForm !== undefined),
        firstFace,
        faceCount: cells.length,
        samplingStep: samplingStep(cells.length),
      };
      return cells.map((cell, face) => ({ ...ofSide, cell, farthest: farthest?.[face] ?? 0 }));
    });
    this.buffers = {
      faces: workspace.upload('open faces', encodeStructs(structOf('geometry/openings', 'Face'), faces)),
      given: workspace.allocate('given', this.momentBytes * (this.isUnsteady ? this.shares.length : 1)),
      memory: workspace.allocate('side memory', 2 * 8 * this.faceCount),
    };
    if (!this.isUnsteady) this.writeGiven(0, 0);
  }

  /** For the next step, from the state in `stage`, when `steps` have been taken. */
  dispatch(stage: GPUBuffer, steps: number): Dispatch {
    return this.workspace.dispatch({
      shader: 'geometry/openings',
      invocations: this.faceCount,
      constants: {
        ...OUTFLOW_CONSTANTS,
        FACES: this.faceCount,
        MOMENTS: this.shares.length,
        UNSTEADY: this.isUnsteady,
      },
      bindings: { ...this.buffers, stage, turn: { shares: this.shares, half: steps % 2 } },
    });
  }

  /** Brings what varies in time up to date for the step from `time`. */
  update(time: number, dt: number): void {
    if (this.isUnsteady) this.shares.forEach((share, moment) => this.writeGiven(moment, time + share * dt));
  }

  writeMemory(memory: Field, steps: number): void {
    writeFields(this.workspace.device, this.buffers.memory, [memory], 8 * this.faceCount * (steps % 2));
  }

  async readMemory(queue: Queue, steps: number): Promise<Float32Array> {
    return (await readFields(queue, this.buffers.memory, 2 * this.faceCount, 1, 8 * this.faceCount * (steps % 2)))[0];
  }

  private get momentBytes(): number {
    return 4 * (4 + this.problem.tracers.length) * this.faceCount;
  }

  private writeGiven(moment: number, time: number): void {
    this.given.at(time).forEach(({ motion, sigma, tracers }, i) => {
      const fields = [...threeAxes(motion, new Float64Array(sigma.length)), sigma, ...tracers];
      const offset = moment * this.momentBytes + 4 * fields.length * this.given.sides[i].firstFace;
      writeFields(this.workspace.device, this.buffers.given, fields, offset);
    });
  }
}
