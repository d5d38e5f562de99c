import { apertureOf, FACE_MARKS, meshOf } from '../../mesh/mesh';
import { continuedPressure } from '../../model/gas';
import { spacing } from '../../model/grid';
import type { Model } from '../../model/model';
import type { Flow } from './flow';
import { RotationalForm } from './slipping';
import type { StageWork } from './stage';

/**
 * Adds a stage's part to the force on each body along each axis: the pressure of its new `flow` on what the body closes of each
 * face, and the friction. The last stage adds what the step's explicit terms give: by advection, and by the weight of resting fluid.
 */
export function addForces(
  model: Model,
  forces: number[],
  { stage, latest }: StageWork,
  flow: Flow,
  force?: Float64Array[],
): void {
  const [{ bodyFaces, codes, below, cellOf, fraction, rest, friction, sliding }, widths] = [
    meshOf(model),
    spacing(model.grid),
  ];
  const [volume, rotational] = [widths.reduce((product, width) => product * width), new RotationalForm(model, latest)];
  for (const { body, axis, face, resting } of bodyFaces) {
    const [lower, aperture] = [below[axis][face], apertureOf(codes[axis][face])];
    const pressureIn = (i: number): number =>
      fraction[i] > 0 ? continuedPressure(model.gas, flow.sigma[i], rest[i]) : 0;
    const pushed = ((1 - aperture) * (pressureIn(lower) - pressureIn(face))) / widths[axis];
    const dragged =
      aperture * flow.sections[axis][face] * friction[axis][face] * (flow.velocity[axis][face] - sliding[axis][face]);
    const beside = [lower, face].filter((i) => fraction[i] > 0);
    const load =
      force && stage.isLast
        ? beside.reduce((sum, i) => sum + (flow.density[i] * force[axis][cellOf[i]]) / beside.length, 0)
        : 0;
    const withheld = stage.isLast && codes[axis][face] & FACE_MARKS.SLIPPING ? rotational.withheldFrom(axis, face) : 0;
    forces[body * widths.length + axis] += volume * (stage.weight * (pushed + dragged) + withheld + resting * load);
  }
}
