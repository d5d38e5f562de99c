import { apertureOf, FACE_MARKS, meshOf } from '../../mesh/mesh';
import { stiffnessAt } from '../../model/enthalpy';
import { resolvedWidths } from '../../model/model';
import { dampsShocks, type Problem } from '../../scheme/problem';
import { STAGGERED_CONSTANTS } from '../../scheme/staggered';
import { steadyRates, type Pace } from '../../scheme/step-control';
import type { Flow } from './flow';
import { gradientAt } from './momentum';
import { bulkViscosity } from './shocks';

const { BULK_RATE, TRACER_RATE } = STAGGERED_CONSTANTS;

/** What bounds the step from a flow. */
export function paceOf(problem: Problem, flow: Flow): Omit<Pace, 'law'> {
  const [mesh, widths, { gas }] = [meshOf(problem), resolvedWidths(problem), problem];
  const bulk = dampsShocks(problem) ? bulkViscosity(problem, flow).rate : undefined;
  const most = { crossingRate: 0, advectionRate: 0, acceleration: 0, sound: 0, shockSwitch: 0 };
  let [highest, lowest, softness] = [0, 0, 0];
  for (const i of mesh.indexOf) {
    if (mesh.fraction[i] === 0) continue;
    // The rates at which the flow crosses the cell, and at which it drains it.
    let [crossing, draining, speedSquared] = [0, 0, 0];
    for (let axis = 0; axis < widths.length; axis++) {
      let [speed, given] = [0, 0];
      for (let upper = 0; upper < 2; upper++) {
        const face = upper ? mesh.above[axis][i] : i;
        const [code, u] = [mesh.codes[axis][face], flow.velocity[axis][face]];
        if (!(code & FACE_MARKS.PASSABLE)) continue;
        const leaving = (flow.sections[axis][face] * Math.max(0, upper ? u : -u)) / flow.density[i];
        speed = Math.max(speed, Math.abs(u));
        given += leaving;
        draining += (apertureOf(code) * leaving) / (mesh.fraction[i] * widths[axis]);
        const slope = code & FACE_MARKS.SOLVED ? gradientAt(mesh, flow.enthalpy, axis, face, widths[axis]) : 0;
        most.acceleration = Math.max(most.acceleration, Math.abs(slope) / widths[axis]);
      }
      crossing += Math.max(speed, given) / widths[axis];
      speedSquared += speed ** 2;
      most.crossingRate = Math.max(most.crossingRate, speed / widths[axis]);
    }
    const stiffness = stiffnessAt(gas, flow.density[i]);
    // A cut cell carries its density explicitly, which matters as much as the flow is compressible.
    const weight = problem.tracers.length > 0 ? TRACER_RATE : Math.min(1, (gas.mach ** 2 * speedSquared) / stiffness);
    most.advectionRate = Math.max(
      most.advectionRate,
      Math.max(crossing, weight * draining) + BULK_RATE * (bulk?.[i] ?? 0),
    );
    most.sound = Math.max(most.sound, Math.sqrt(stiffness));
    softness = Math.max(softness, 1 / Math.sqrt(stiffness));
    [highest, lowest] = [Math.max(highest, flow.enthalpy[i]), Math.min(lowest, flow.enthalpy[i])];
  }
  return {
    ...most,
    advectionRate: Math.max(
      most.advectionRate,
      (problem.tracers.length > 0 ? TRACER_RATE : 1) * steadyRates(problem).sideRate,
    ),
    acousticRate: (gas.mach * softness * (highest - lowest)) / Math.min(...widths),
  };
}
