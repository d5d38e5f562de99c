import { apertureOf, meshOf } from '../../mesh/mesh';
import { continuedPressure } from '../../model/gas';
import { spacing } from '../../model/grid';
import type { Model } from '../../model/model';
import type { Flow } from './flow';

/**
 * Adds a stage's part, by its `weight`, to the force on each body along each axis: the pressure on what it closes of each face,
 * and the friction. With `force`, it also adds the weight of the fluid that rests on it.
 */
export function addForces(model: Model, forces: number[], flow: Flow, weight: number, force?: Float64Array[]): void {
  const [{ layout, codes, below, cellOf, fraction, rest, friction, sliding }, widths] = [
    meshOf(model),
    spacing(model.grid),
  ];
  const [{ gas, bodies, solids }, volume] = [model, widths.reduce((product, width) => product * width)];
  solids?.walls.faces.forEach((number, wall) => {
    const [body, axis, face] = [solids.walls.bodies[wall], Math.floor(number / layout.count), number % layout.count];
    if (body >= bodies.length) return;
    const [lower, aperture] = [below[axis][face], apertureOf(codes[axis][face])];
    const pressureIn = (i: number): number => (fraction[i] > 0 ? continuedPressure(gas, flow.sigma[i], rest[i]) : 0);
    const pushed = ((1 - aperture) * (pressureIn(lower) - pressureIn(face))) / widths[axis];
    const dragged =
      aperture * flow.sections[axis][face] * friction[axis][face] * (flow.velocity[axis][face] - sliding[axis][face]);
    const beside = [lower, face].filter((i) => fraction[i] > 0);
    const load = force
      ? beside.reduce((sum, i) => sum + (flow.density[i] * force[axis][cellOf[i]]) / beside.length, 0)
      : 0;
    forces[body * widths.length + axis] += volume * (weight * (pushed + dragged) + solids.walls.resting[wall] * load);
  });
}
