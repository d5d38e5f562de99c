import { apertureOf, FACE_MARKS, meshOf } from '../../mesh/mesh';
import { continuedPressure } from '../../model/gas';
import { cellVolume } from '../../model/grid';
import type { Model } from '../../model/model';
import { LOADS } from '../../model/records';
import type { Flow } from './flow';
import { RotationalForm } from './slipping';
import type { StageWork } from './stage';

/** A force along one axis, with its part by friction. */
export interface Load {
  axis: number;
  force: number;
  friction: number;
  /** For each axis, the force times its lever along that. */
  leverage: number[];
}

/** To the `LOADS` of a body. */
export function addLoad(loads: number[], body: number, { axis, force, friction, leverage }: Load): void {
  const { length } = leverage;
  const first = body * LOADS.length * length;
  loads[first + axis] += force;
  loads[first + length + axis] += friction;
  leverage.forEach((moment, along) => {
    if (along === axis) return;
    loads[first + 2 * length + (length === 3 ? 3 - along - axis : 0)] += axis === (along + 1) % 3 ? moment : -moment;
  });
}

/**
 * Adds a stage's part to the loads on each body: the pressure of its new `flow` on what the body closes of each
 * face, and the friction. The last stage adds what the step's explicit terms give: by advection, and by the weight of resting fluid.
 */
export function addForces(
  model: Model,
  loads: number[],
  { stage, latest }: StageWork,
  flow: Flow,
  force?: Float64Array[],
): void {
  const { bodyFaces, codes, below, cellOf, fraction, rest, friction, sliding, metric } = meshOf(model);
  const rotational = new RotationalForm(model, latest);
  for (const { body, axis, face, resting, lever, couple } of bodyFaces) {
    const lower = below[axis][face];
    const aperture = apertureOf(codes[axis][face]);
    const pressureIn = (i: number): number =>
      fraction[i] > 0 ? continuedPressure(model.gas, flow.sigma[i], rest[i]) : 0;
    const pushed = ((1 - aperture) * (pressureIn(lower) - pressureIn(face))) / metric.reach(axis, face);
    const momentum = flow.sections[axis][face] * (flow.velocity[axis][face] - sliding[axis][face]);
    const dragged = aperture * friction[axis][face] * momentum;
    const beside = [lower, face].filter((i) => fraction[i] > 0);
    const load =
      force && stage.isLast
        ? beside.reduce((sum, i) => sum + (flow.density[i] * force[axis][cellOf[i]]) / beside.length, 0)
        : 0;
    const withheld = stage.isLast && codes[axis][face] & FACE_MARKS.SLIPPING ? rotational.withheldFrom(axis, face) : 0;
    const volume = cellVolume(model.grid) * metric.boxSize(axis, face);
    const whole = stage.weight * (pushed + dragged) + withheld + resting * load;
    const leverage = lever.map((arm, along) => volume * (arm * whole + stage.weight * couple[along] * momentum));
    addLoad(loads, body, { axis, force: volume * whole, friction: volume * stage.weight * dragged, leverage });
  }
}
