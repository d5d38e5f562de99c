import { range, sum } from 'd3-array';
import { concatenated } from '../../common/field';
import { SPRING_VECTORS, springVelocityAt } from '../../model/bodies';
import type { StaggeredState } from '../../model/fields';
import { cellVolume, placeAt, spacing, threeAxes } from '../../model/grid';
import { poseLength, posesAt, sprungBodies } from '../../model/motion';
import { LOADS, recordLength, recordParts } from '../../model/records';
import type { Problem } from '../../scheme/problem';
import { addedMassOf } from '../../scheme/springs';
import { STAGES, type Stage } from '../../scheme/stages';
import type { Queue } from '../device/queue';
import { readPlanes, writePlanes } from '../device/transfer';
import type { Constants } from '../device/wgsl';
import type { Bindings, Dispatch } from '../device/workspace';
import type { Clock } from '../formulas/clock';
import type { Segments } from '../step/segments';
import { CELLS, EVERYTHING, FACES, type Kernels } from './kernels';
import { uploadList } from './lists';

type Kept<Values extends Float32Array | Float64Array = Float32Array | Float64Array> = Pick<
  StaggeredState<Values>,
  'springs' | 'poses'
>;

/** Two for the ends of steps, and one for each stage but the last. */
const MOMENTS = STAGES.length + 1;

/** The buffers and the dispatches for the bodies that move. There must be some. */
export class Movers {
  private readonly buffers: Record<'poses' | 'states', GPUBuffer> & Bindings;
  private readonly constants: Constants;
  private readonly lengths: Record<keyof Kept, number>;

  constructor(
    private readonly kernels: Kernels,
    private readonly problem: Problem,
    private readonly clock: Clock,
    /** The sums of the loads on all bodies. */
    private readonly loads: Segments,
  ) {
    const { workspace } = kernels;
    const { grid, movers } = problem;
    const sprung = sprungBodies(problem);
    const { length: dimensions } = grid.cells;
    this.lengths = {
      poses: movers.length * poseLength(dimensions),
      springs: sprung.length * SPRING_VECTORS * dimensions,
    };
    const tables = [
      ...grid.cells.map((n, axis) =>
        Float64Array.from(range(-1, n + 2), (i) => placeAt(grid, axis, i) - grid.lower[axis]),
      ),
      ...movers.map(({ distances }) => new Float64Array(distances.values)),
    ];
    const startOf = (table: number): number => sum(tables.slice(0, table), ({ length }) => length);
    const entries = movers.map((mover, i) => {
      const { about, body, motion, distances } = mover;
      return {
        ...{
          body,
          spring: sprung.indexOf(mover),
          firstValue: startOf(dimensions + i),
          cells: threeAxes(distances.grid.cells, 1),
        },
        about: about.map((place, axis) => place - grid.lower[axis]),
        corner: about.map((place, axis) => placeAt(distances.grid, axis, 0.5) - place),
        inverseSpacing: spacing(distances.grid).map((width) => 1 / width),
        firstSignal: motion ? clock.addReadings(poseLength(dimensions), (times) => posesAt(problem, mover, times)) : -1,
      };
    });
    const springs = sprung.map((mover) => {
      const { mass, stiffness, damping } = mover.spring!;
      return {
        ...{ addedMass: addedMassOf(problem, mover), mass, damping, cellVolume: cellVolume(grid) },
        stiffness: stiffness.map((own) => own ?? 0),
        isFree: stiffness.map((own) => Number(own !== null)),
      };
    });
    this.buffers = {
      movers: uploadList(workspace, 'poses', 'Mover', entries),
      springs: uploadList(workspace, 'motion', 'Spring', springs),
      tables: workspace.upload('distances', Float32Array.from(concatenated(tables)).buffer),
      poses: workspace.allocate('poses', 4 * MOMENTS * this.lengths.poses),
      states: workspace.allocate('springs', 4 + 8 * this.lengths.springs),
    };
    this.constants = { MOVERS: movers.length, FIRST_EDGES: threeAxes(range(dimensions).map(startOf), 0) };
  }

  /** Every moment gets the poses, as a body on springs writes only what changes. */
  write({ poses, springs }: Kept): void {
    const { device } = this.kernels.workspace;
    writePlanes(
      device,
      this.buffers.poses,
      range(MOMENTS).map(() => poses),
      poses.length,
    );
    writePlanes(device, this.buffers.states, [springs, springs], springs.length);
  }

  /** Of a body on springs, when `steps` have been taken. */
  setVelocity(steps: number, spring: number, velocity: number[]): void {
    const first = (steps % 2) * this.lengths.springs + springVelocityAt(spring, velocity.length);
    this.kernels.workspace.device.queue.writeBuffer(this.buffers.states, 4 * first, Float32Array.from(velocity));
  }

  async read(queue: Queue, steps: number): Promise<Kept<Float32Array>> {
    const readOwn = async (buffer: GPUBuffer, length: number): Promise<Float32Array> =>
      (await readPlanes(queue, buffer, length, 1, (steps % 2) * length))[0];
    return {
      poses: await readOwn(this.buffers.poses, this.lengths.poses),
      springs: await readOwn(this.buffers.states, this.lengths.springs),
    };
  }

  /** At the start of the next step, when `steps` have been taken; and when its record has its loads. */
  move(entryPoint: 'begin' | 'finish', steps: number, records: GPUBuffer): Dispatch[] {
    const { problem, clock } = this;
    const STAGE_SHARES = STAGES.map(({ share }) => share);
    if (entryPoint === 'finish' && this.lengths.springs === 0) return [];
    const bindings = { ...this.buffers, records, readings: clock.buffers().readings, turn: { parity: steps % 2 } };
    return this.kernels.over(
      { invocations: problem.movers.length, bindings },
      `motion:${entryPoint}`,
      {},
      {
        ...{ ...this.constants, SPRING_VECTORS, STAGE_SHARES, SIGNALS: clock.signalCount },
        STAGE_SLOTS: STAGE_SHARES.map((share) => clock.slotOf(share)),
        RECORD_LENGTH: recordLength(problem) - 1,
        FIRST_DISPLACEMENT: recordParts(problem).loads,
      },
    );
  }

  /** Gives them to the `flow` after so many steps. */
  immerse(flow: GPUBuffer, steps: number): Dispatch {
    return this.kernels.over(
      EVERYTHING,
      'immersion',
      { ...this.buffers, flow, moment: { number: steps % 2 } },
      this.constants,
    );
  }

  /** At the start of a stage. */
  place(steps: number, stage: Stage, bindings: Bindings): Dispatch[] {
    return [
      this.kernels.over(EVERYTHING, 'immersion', this.withPoses(steps, stage, bindings), this.constants),
      this.kernels.over(FACES, 'movers', bindings),
    ];
  }

  /** At its end. */
  addLoads(steps: number, stage: Stage, bindings: Bindings): Dispatch[] {
    return this.problem.movers.map(({ body }, mover) => {
      const [slot, end] = this.loads.lists[body * LOADS.length];
      const own = { partialSums: this.loads.partial, turn: { mover, slot, apart: end - slot } };
      return this.kernels.over(
        CELLS,
        'mover-loads',
        { ...this.withPoses(steps, stage, bindings), ...own },
        this.constants,
      );
    });
  }

  private withPoses(steps: number, { number, isLast }: Stage, bindings: Bindings): Bindings {
    return { ...bindings, ...this.buffers, moment: { number: isLast ? (steps + 1) % 2 : 1 + number } };
  }
}
