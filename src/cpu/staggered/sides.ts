import { sum } from 'd3-array';
import { GivenSides } from '../../mesh/balance';
import { apertureOf, meshOf, type MeshSide } from '../../mesh/mesh';
import { inductionOf } from '../../model/induced';
import { openFaceCount, type SideValues } from '../../model/openings';
import { LOADS } from '../../model/records';
import { driftField, tallyField } from '../../model/side-memory';
import type { Problem } from '../../scheme/problem';
import type { Grip } from './characteristics';
import { sharesOn, type Shares } from './discharges';
import { FarSide } from './farfield';
import type { Flow } from './flow';
import { imposeInflow } from './inflow';
import { imposeOutflow } from './outflow';
import type { StageWork } from './stage';

/** What the sides do in each stage. An open side holds only what its characteristics, in the flow as it is now, bring in. */
export class Sides {
  readonly given: GivenSides;
  /** For each side that shares out a discharge, those of the step in hand, or for a rating curve of the stage. */
  private readonly shares = new Map<string, Shares>();
  private readonly far: (FarSide | undefined)[];

  constructor(private readonly problem: Problem) {
    this.given = new GivenSides(problem);
    this.far = this.given.sides.map((side) => (side.opening.isFar ? new FarSide(problem, side) : undefined));
  }

  /** `given` has the values of the open sides at the start and in each stage. Returns the memory for the next step. */
  impose(work: StageWork, given: SideValues[][], memory: Float64Array): Float64Array {
    const nextMemory = memory.slice();
    for (const side of meshOf(this.problem).sides) {
      const number = this.given.sides.findIndex(({ name }) => name === side.name);
      const moments = given.map((values) => values[number]);
      this.mirror(work, side, number < 0 ? undefined : this.open(work, side, number, moments, nextMemory));
    }
    return nextMemory;
  }

  /** Adds to the tallies in `memory` what passes the outflows in a step from this flow. They serve only a warning, so first order will do. */
  tally({ velocity, sections }: Flow, tracers: Float64Array[], dt: number, memory: Float64Array): void {
    const { problem } = this;
    const { sides, codes, metric } = meshOf(this.problem);
    const count = openFaceCount(this.problem);
    for (const { name, axis, upper, cells, firstFace, opening } of tracers.length > 0 ? this.given.sides : []) {
      if (opening.kind === 'inflow') continue;
      sides
        .find((side) => side.name === name)!
        .faces.forEach((face, i) => {
          const passage = (apertureOf(codes[axis][face]) * metric.area(axis, face)) / metric.spacing[axis];
          const left = (upper ? dt : -dt) * passage * sections[axis][face] * velocity[axis][face];
          [1, ...tracers.map((tracer) => tracer[cells[i]])].forEach(
            (value, k) =>
              (memory[(tallyField(problem, left > 0) + k) * count + firstFace + i] += Math.abs(left) * value),
          );
        });
    }
  }

  /** Draws the velocity that the bodies induce, in `memory`, towards that of their `loads` in a step. */
  follow(loads: number[], dt: number, memory: Float64Array): void {
    const { problem } = this;
    const induction = inductionOf(this.problem);
    if (!induction) return;
    const [x, y] = [0, 1].map((axis) => sum(problem.bodies, (_, body) => loads[2 * LOADS.length * body + axis]));
    const share = (induction.rate * dt) / (1 + induction.rate * dt);
    induction.influences.forEach((influence, face) => {
      for (const axis of [0, 1]) {
        const slot = (driftField(problem) + 1 + axis) * induction.influences.length + face;
        memory[slot] += share * (x * influence[axis] + y * influence[2 + axis] - memory[slot]);
      }
    });
  }

  /** Gives the faces of the open side of this number their conditions. */
  private open(
    work: StageWork,
    side: MeshSide,
    number: number,
    moments: SideValues[],
    memory: Float64Array,
  ): Grip | undefined {
    const { problem } = this;
    const { opening, firstFace } = this.given.sides[number];
    const far = this.far[number];
    const own = memory.subarray(firstFace);
    if (far) return far.impose(work, moments, own);
    if (opening.isShared && (work.stage.number === 1 || opening.rating))
      this.shares.set(side.name, sharesOn(problem, work, side, moments));
    if (opening.kind === 'inflow')
      return { velocity: imposeInflow(problem, work, side, moments, own, this.shares.get(side.name)) };
    imposeOutflow(problem, work, side, moments[work.stage.number], own);
    return undefined;
  }

  /** Gives the faces along the side their images in its ghost cells. */
  private mirror({ latest }: StageWork, { side, axis, upper, inner }: MeshSide, grip?: Grip): void {
    const { below, above, cellOf } = meshOf(this.problem);
    const beyond = (upper ? above : below)[axis];
    const numbers = new Map(grip && inner.map((index, i) => [index, i]));
    latest.velocity.forEach((u, along) => {
      if (along === axis) return;
      const { a, b } = side.viscousVelocity[along];
      const onSide = (i: number, own: number): number => {
        const free = grip?.free?.[i] ?? 0;
        return grip ? (1 - free) * grip.velocity[along][i] + free * own : 0;
      };
      const reflect = (face: number, before: number, after: number): void => {
        u[beyond[face]] = a * u[face] + b + onSide(after, u[face]) + onSide(before, u[face]);
      };
      inner.forEach((index, i) => {
        reflect(index, numbers.get(below[along][index]) ?? i, i);
        if (cellOf[above[along][index]] < 0) reflect(above[along][index], i, i);
      });
    });
  }
}
