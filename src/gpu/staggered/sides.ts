import { sum } from 'd3-array';
import { memoised } from '../../common/memoised';
import type { Field } from '../../common/field';
import { GivenSides } from '../../mesh/balance';
import { LEAST_ROUGHNESS, LEVEL_ITERATIONS } from '../../mesh/conveyance';
import { meshOf } from '../../mesh/mesh';
import { hasFarSide, headsOn, surroundingsOf } from '../../model/farfield';
import { variesInTime } from '../../model/formulas';
import { cellVolume, threeAxes } from '../../model/grid';
import { inductionOf } from '../../model/induced';
import { openFaceCount, type OpenSide } from '../../model/openings';
import { LOADS } from '../../model/records';
import { sideMemoryFields } from '../../model/side-memory';
import type { Problem } from '../../scheme/problem';
import { FARFIELD_CONSTANTS } from '../../scheme/sides';
import { stagesOf, type Stage } from '../../scheme/stages';
import { samplingStep } from '../../scheme/staggered';
import { stageTimes } from '../../scheme/tableau';
import type { Queue } from '../device/queue';
import { encodeStructs, structOf } from '../device/struct';
import { readPlanes, writeFields, writePlanes } from '../device/transfer';
import type { Constants } from '../device/wgsl';
import { WORKGROUP_SIZE, type Bindings, type Dispatch, type Workspace } from '../device/workspace';
import type { Clock } from '../formulas/clock';
import { FormulaKernel } from '../formulas/kernel';
import { openingTask } from '../formulas/side-tasks';
import type { RecordKernels } from '../step/records';
import { listReaches } from './lists';

/** The fields of the kernel's own that come first in its `memory`. */
const FIRST_KEPT = 9;

/** The buffers and the dispatches of shaders/staggered/sides.wgsl and discharges.wgsl. */
export class SideKernel {
  private readonly given: GivenSides;
  private readonly openFaces: number;
  /** The moments of a step at which the open sides are given: only the first, if they are steady. */
  private readonly shares: number[];
  private readonly buffers: Record<'given' | 'memory', GPUBuffer>;
  /** For the sides that vary in time, unless the host must evaluate them. */
  private readonly formulas: { side: OpenSide; kernel: FormulaKernel }[] = [];

  private readonly table = memoised((parity: number) => {
    const sides = meshOf(this.problem).sides.map(
      ({ side: { opening, viscousVelocity }, name, axis, upper, firstFace, faces }) => ({
        ...{ axis, upper, firstFace, parity, faceCount: faces.length, samplingStep: samplingStep(faces.length) },
        a: viscousVelocity.map(({ a }) => a),
        b: viscousVelocity.map(({ b }) => b),
        firstOpenFace: this.given.sides.find((side) => side.name === name)?.firstFace ?? 0,
        isInflow: Number(opening?.kind === 'inflow'),
        givesVelocity: Number(opening?.motionForm === 'velocity'),
        givesDensity: Number(opening?.densityForm !== undefined),
        givesTracers: sum(opening?.givesTracers ?? [], (gives, i) => Number(gives) << i),
        isShared: Number(opening?.isShared === true),
        isFar: Number(opening?.isFar === true),
        isFlank: Number(surroundingsOf(this.problem, { axis }).isFlank),
        endsDuct: Number(surroundingsOf(this.problem, { axis }).endsDuct),
        length: this.problem.grid.upper[axis] - this.problem.grid.lower[axis],
        isFree: Number(opening?.isFree === true),
        absorbs: Number(opening?.absorbs === true && this.problem.gas.mach > 0),
      }),
    );
    return this.workspace.upload(
      'sides',
      encodeStructs(structOf('staggered/characteristics', 'Side'), sides),
      GPUBufferUsage.UNIFORM,
    );
  });

  private readonly reaches = memoised(() =>
    this.given.sides
      .filter(({ opening }) => opening.isShared)
      .map((side) => ({ isRated: Boolean(side.opening.rating), own: listReaches(this.workspace, this.problem, side) })),
  );

  private readonly influences = memoised(() => {
    const { influences } = inductionOf(this.problem)!;
    const volume = cellVolume(this.problem.grid);
    return this.workspace.upload('influences', Float32Array.from(influences.flat(), (own) => own * volume).buffer);
  });

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
    clock: Clock,
  ) {
    this.given = new GivenSides(problem);
    this.openFaces = openFaceCount(problem);
    const unsteady = this.given.sides.filter(({ opening }) => variesInTime(opening.formulas));
    this.shares = unsteady.length > 0 ? stageTimes(problem.tableau) : [0];
    this.buffers = {
      given: workspace.allocate('given', 4 + 4 * this.startOf(this.shares.length, 0)),
      memory: workspace.allocate('side memory', 4 + 4 * this.keptAt(2)),
    };
    this.writeGiven(0, 0);
    const hasFunction = unsteady.some(({ opening }) =>
      opening.formulas.components.some(({ given }) => typeof given === 'function'),
    );
    if (unsteady.length > 0 && (hasFunction || this.given.mayMend))
      clock.hostUpdates.push((time, dt) => this.writeGiven(time, dt));
    else
      this.formulas = unsteady.map((side) => ({
        side,
        kernel: new FormulaKernel(workspace, problem, clock, openingTask(problem, side)),
      }));
  }

  /** What must run at the start of a step. */
  evaluate(): Dispatch[] {
    return this.formulas.map(({ side, kernel }) =>
      kernel.evaluate(
        this.shares.map((share, moment) => ({ share, start: this.startOf(moment, side.firstFace) })),
        this.buffers.given,
      ),
    );
  }

  /** A given discharge is shared out once a step, and that of a rating curve in every stage. */
  shareOut({ number }: Stage, bindings: Bindings): Dispatch[] {
    const constants = { ...this.constants, LEVEL_ITERATIONS, LEAST_ROUGHNESS, MOMENTS: this.shares.length };
    return this.reaches()
      .filter(({ isRated }) => isRated || number === 1)
      .map(({ own }) =>
        this.workspace.dispatch({
          shader: 'staggered/discharges',
          invocations: WORKGROUP_SIZE,
          constants,
          bindings: { ...bindings, ...this.buffers, ...own },
        }),
      );
  }

  /** In a stage of the next step, when `steps` have been taken. */
  impose(steps: number, bindings: Bindings): Dispatch[] {
    const { sides } = meshOf(this.problem);
    if (sides.length === 0) return [];
    const constants = {
      ...this.constants,
      ...FARFIELD_CONSTANTS,
      HAS_FARFIELD: hasFarSide(this.problem),
      INDUCES: inductionOf(this.problem) !== undefined,
      SIDES: sides.length,
      EARLIER_WEIGHTS: stagesOf(this.problem).map(({ earlierWeight }) => earlierWeight),
    };
    const invocations = sum(sides, ({ faces }) => faces.length);
    return [
      this.workspace.dispatch({
        shader: 'staggered/sides',
        invocations,
        constants,
        bindings: { ...bindings, ...this.buffers, sides: this.table(steps % 2) },
      }),
    ];
  }

  /** Once the step's record is written: see src/model/induced.ts. */
  follow(steps: number, records?: RecordKernels): Dispatch[] {
    const { problem, workspace } = this;
    const induction = inductionOf(this.problem);
    if (!induction || !records) return [];
    const layout = { BODIES: problem.bodies.length, RECORD_LENGTH: records.length, LOADS_APART: 2 * LOADS.length };
    return [
      workspace.dispatch({
        shader: 'staggered/induction',
        invocations: this.openFaces,
        constants: { ...this.constants, ...layout },
        bindings: {
          ...this.buffers,
          records: records.buffer,
          influences: this.influences(),
          following: { rate: induction.rate, parity: steps % 2 },
        },
      }),
    ];
  }

  writeMemory(memory: Field): void {
    const { sides, friction, sliding } = meshOf(this.problem);
    const open = sides.filter(({ side }) => side.opening);
    const heads = this.given.sides.flatMap((side) => headsOn(this.problem, side));
    const fixed = [
      ...[friction, sliding].map((field) => open.flatMap(({ axis, faces }) => faces.map((face) => field[axis][face]))),
      open.flatMap(({ side, faces }) => faces.map((_, i) => Number(side.opening!.ground?.falls[i] === true))),
      ...[0, 1, 2].map((axis) => heads.map((head) => head[axis] ?? 0)),
    ];
    writePlanes(
      this.workspace.device,
      this.buffers.memory,
      fixed.map((values) => Float32Array.from(values)),
      this.openFaces,
    );
    writePlanes(this.workspace.device, this.buffers.memory, [memory, memory], memory.length, this.keptAt(0));
  }

  async readMemory(queue: Queue, steps: number): Promise<Float32Array> {
    return (
      await readPlanes(queue, this.buffers.memory, this.keptAt(1) - this.keptAt(0), 1, this.keptAt(steps % 2))
    )[0];
  }

  /** Those of shaders/staggered/side-memory.wgsl. */
  private get constants(): Constants {
    return {
      OPEN_FACES: this.openFaces,
      FIRST_KEPT,
      KEPT_FIELDS: sideMemoryFields(this.problem),
      IS_UNSTEADY: this.shares.length > 1,
    };
  }

  /** Where a copy of what is kept starts in `memory`. */
  private keptAt(copy: number): number {
    return (FIRST_KEPT + copy * sideMemoryFields(this.problem)) * this.openFaces;
  }

  /** In `given`. */
  private startOf(moment: number, face: number): number {
    return (moment * this.openFaces + face) * (4 + this.problem.tracers.length);
  }

  private writeGiven(time: number, dt: number): void {
    this.shares.forEach((share, moment) =>
      this.given.at(time + share * dt).forEach(({ motion, sigma, tracers }, i) => {
        const fields = [...threeAxes(motion, new Float64Array(sigma.length)), sigma, ...tracers];
        writeFields(
          this.workspace.device,
          this.buffers.given,
          fields,
          4 * this.startOf(moment, this.given.sides[i].firstFace),
        );
      }),
    );
  }
}
