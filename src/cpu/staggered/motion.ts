import { memoisedWeakly } from '../../common/memoised';
import { SPRING_VECTORS } from '../../model/bodies';
import type { StaggeredState } from '../../model/fields';
import type { Model } from '../../model/model';
import { posesAt, shiftedPose, sprungBodies } from '../../model/motion';
import { LOADS } from '../../model/records';
import { addedMassOf } from '../../scheme/springs';

const addedMassesOf = memoisedWeakly((model: Model) => sprungBodies(model).map((mover) => addedMassOf(model, mover)));

/** The `SPRING_VECTORS` of the body on springs of this number. */
function vectorsOf({ grid: { cells } }: Model, springs: Float64Array, number: number): number[][] {
  return Array.from({ length: SPRING_VECTORS }, (_, k) =>
    cells.map((_, axis) => springs[(number * SPRING_VECTORS + k) * cells.length + axis]),
  );
}

/** How the bodies move in one step: see src/scheme/springs.ts. */
export class Motion {
  /** Of each body on springs. It is the same throughout the step. */
  private readonly accelerations: number[][];

  constructor(
    private readonly model: Model,
    private readonly springs: Float64Array,
    private readonly time: number,
    private readonly dt: number,
  ) {
    this.accelerations = sprungBodies(model).map(({ spring }, number) => {
      const { mass, stiffness, damping } = spring!;
      const addedMass = addedMassesOf(model)[number];
      const [displacement, velocity, load, missed] = vectorsOf(model, springs, number);
      return stiffness.map((k, axis) => {
        if (k === null) return 0;
        const pull = k * (displacement[axis] + (dt * velocity[axis]) / 2) + damping[axis] * velocity[axis];
        const inertia = mass + addedMass[axis] + (dt * damping[axis]) / 2 + (dt ** 2 * k) / 4;
        return (load[axis] + (dt && missed[axis] / dt) - pull) / inertia;
      });
    });
  }

  /** Of all movers, after this share of the step. */
  posesAfter(share: number): Float64Array {
    const { model, time, dt } = this;
    const poses = model.movers.flatMap((mover) =>
      mover.motion
        ? posesAt(model, mover, Float64Array.of(time + share * dt)).map(([value]) => value)
        : shiftedPose(...this.stateAfter(sprungBodies(model).indexOf(mover), share)),
    );
    return Float64Array.from(poses);
  }

  /** Given the step's `loads`: the springs at its end, and their displacements alone. */
  finish(loads: number[]): { springs: Float64Array; displacements: number[] } {
    const vectors = sprungBodies(this.model).map(({ body, about: { length } }, number) => {
      const addedMass = addedMassesOf(this.model)[number];
      const acceleration = this.accelerations[number];
      const load = acceleration.map((own, axis) => loads[body * LOADS.length * length + axis] + addedMass[axis] * own);
      const missed = vectorsOf(this.model, this.springs, number)[2].map(
        (before, axis) => (load[axis] - before) * this.dt,
      );
      return [...this.stateAfter(number, 1), load, missed];
    });
    return { springs: Float64Array.from(vectors.flat(2)), displacements: vectors.flatMap(([first]) => first) };
  }

  private stateAfter(number: number, share: number): [displacement: number[], velocity: number[]] {
    const [displacement, velocity] = vectorsOf(this.model, this.springs, number);
    const span = share * this.dt;
    const reached = velocity.map((own, axis) => own + span * this.accelerations[number][axis]);
    return [displacement.map((own, axis) => own + (span * (velocity[axis] + reached[axis])) / 2), reached];
  }
}

/** Bodies on springs start at rest. */
export function firstMotion(model: Model, time: number): Pick<StaggeredState<Float64Array>, 'springs' | 'poses'> {
  const springs = Float64Array.from(
    sprungBodies(model).flatMap(({ spring }) => {
      const { displacement } = spring!;
      return Array.from({ length: SPRING_VECTORS * displacement.length }, (_, i) => displacement[i] ?? 0);
    }),
  );
  return { springs, poses: new Motion(model, springs, time, 0).posesAfter(0) };
}
