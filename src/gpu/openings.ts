import type { Field } from '../common/field';
import { GivenSides } from '../model/balance';
import { variesInTime } from '../model/formulas';
import { threeAxes } from '../model/grid';
import { openFaceCount, type OpenSide } from '../model/openings';
import { lookingDistances, OUTFLOW_CONSTANTS, samplingStep, sideMoments } from '../scheme/open-sides';
import type { Problem } from '../scheme/problem';
import type { Queue } from './device/queue';
import { encodeStructs, structOf } from './device/struct';
import { readFields, writeFields } from './device/transfer';
import type { Dispatch, Workspace } from './device/workspace';
import type { Clock } from './formulas/clock';
import { FormulaKernel } from './formulas/kernel';
import { openingTask } from './formulas/side-tasks';

/** The buffers and the dispatch of shaders/geometry/openings.wgsl. */
export class OpeningKernel {
  private readonly given: GivenSides;
  private readonly faceCount: number;
  private readonly shares: number[];
  private readonly isUnsteady: boolean;
  /** For the sides that vary in time, unless the host must evaluate them. */
  private readonly formulas: { side: OpenSide; kernel: FormulaKernel }[] = [];
  private readonly buffers: Record<'faces' | 'given' | 'memory', GPUBuffer>;

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    clock: Clock,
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
    for (const moment of this.isUnsteady ? this.shares.keys() : [0]) this.writeGiven(moment, 0);

    const unsteady = this.given.sides.filter(({ opening }) => variesInTime(opening.formulas));
    const hasFunction = unsteady.some(({ opening }) =>
      opening.formulas.components.some(({ given }) => typeof given === 'function'),
    );
    if (this.isUnsteady && (hasFunction || this.given.mayMend))
      clock.hostUpdates.push((time, dt) =>
        this.shares.forEach((share, moment) => this.writeGiven(moment, time + share * dt)),
      );
    else
      this.formulas = unsteady.map((side) => ({
        side,
        kernel: new FormulaKernel(workspace, problem, clock, openingTask(problem, side)),
      }));
  }

  /** For the next step, from the state in `stage`, when `steps` have been taken. */
  dispatches(stage: GPUBuffer, steps: number): Dispatch[] {
    const evaluations = this.formulas.map(({ side, kernel }) => {
      const startOf = (moment: number): number =>
        (moment * this.faceCount + side.firstFace) * (4 + this.problem.tracers.length);
      return kernel.evaluate(
        this.shares.map((share, moment) => ({ share, start: startOf(moment) })),
        this.buffers.given,
      );
    });
    const rules = this.workspace.dispatch({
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
    return [...evaluations, rules];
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
