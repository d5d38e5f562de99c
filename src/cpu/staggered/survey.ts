import { sum } from 'd3-array';
import { apertureOf, FACE_MARKS, meshOf } from '../../mesh/mesh';
import { soundOf, stiffnessAt } from '../../model/enthalpy';
import { gravityIn } from '../../model/wetting';
import { dampsOnlyBores, dampsShocks, type Problem } from '../../scheme/problem';
import { STAGGERED_CONSTANTS, WETTING_CONSTANTS } from '../../scheme/staggered';
import { cautionOf, steadyRates, type Pace } from '../../scheme/step-control';
import { rainSheet, rainSupply, supplyRate } from '../../scheme/supply-rates';
import { eddyViscosity } from './eddies';
import type { Flow } from './flow';
import { slopeAt } from './gradients';
import { boreJump, bulkViscosity } from './shocks';
import { quadraticDrag, roughnessOn, steepness } from './shores';

const { BULK_RATE, BULK_STEEP, EDDY_RATE, TRACER_RATE } = STAGGERED_CONSTANTS;
const { BORE_RATE, KINEMATIC_SPEED, WAVE_SPEED, WAVE_WEIGHT } = WETTING_CONSTANTS;

/**
 * Of water on a face, which is as deep as the `sheet` that a step of rain leaves, at least: how much faster than it its waves
 * run, and its acceleration. A friction caps that, so it counts as much as the speed at which the two would balance.
 */
function slidingOf(
  problem: Problem,
  flow: Flow,
  [axis, face]: [number, number],
  { sheet, roughness }: { sheet: number; roughness?: Float64Array },
): [factor: number, acceleration: number] {
  const mesh = meshOf(problem);
  const depth = Math.max(sheet, flow.sections[axis][face]);
  if (depth === 0 || !(mesh.codes[axis][face] & FACE_MARKS.SOLVED)) return [1, 0];
  const width = mesh.metric.reach(axis, face);
  const rise = slopeAt(mesh, flow.enthalpy, axis, face);
  const own = roughnessOn(mesh, roughness, axis, face);
  const slope = Math.abs(rise);
  const terminalSquared =
    slope / quadraticDrag(problem, flow, [axis, face], { depth, roughness: own, isUpwards: rise < 0 });
  const accelerationFor = (speedSquared: number): number =>
    speedSquared / (2 * cautionOf(problem) * problem.stepRule.cfl * width);
  const capped = accelerationFor(KINEMATIC_SPEED ** 2 * terminalSquared);
  const ofWaves = problem.water!.hasFronts
    ? Math.min(WAVE_WEIGHT * slope, accelerationFor(WAVE_SPEED ** 2 * gravityIn(problem.gas) * depth))
    : 0;
  const steep = own > 0 ? steepness((slope * width) / gravityIn(problem.gas), depth) : 0;
  return [1 + (KINEMATIC_SPEED - 1) * steep, Math.min(Math.max(slope, ofWaves), capped || 0)];
}

/** What bounds the step from a flow. `roughness` is Manning's n on the grid, if that never changes. */
export function paceOf(problem: Problem, flow: Flow, roughness?: Float64Array): Omit<Pace, 'law'> {
  const mesh = meshOf(problem);
  const { gas, wetting } = problem;
  const bulk = dampsShocks(problem) && !dampsOnlyBores(problem) ? bulkViscosity(problem, flow).rate : undefined;
  const eddies = problem.isTurbulent ? eddyViscosity(problem, flow) : undefined;
  const rain = rainSupply(problem);
  const sheet = rainSheet(problem);
  const most = { crossingRate: 0, advectionRate: 0, acceleration: 0, sound: 0, shockSwitch: 0 };
  let highest = 0;
  let lowest = 0;
  let softness = 0;
  const addHeight = (i: number): void => {
    const psi = flow.enthalpy[i] + mesh.lift[i];
    highest = Math.max(highest, psi);
    lowest = Math.min(lowest, psi);
  };
  for (const i of mesh.indexOf) {
    if (mesh.fraction[i] === 0) continue;
    const widths = mesh.metric.widths(i);
    // The rates at which the flow crosses the cell, and at which it drains it.
    let crossing = 0;
    let draining = 0;
    let speedSquared = 0;
    for (let axis = 0; axis < widths.length; axis++) {
      let speed = 0;
      let given = 0;
      for (let upper = 0; upper < 2; upper++) {
        const face = upper ? mesh.above[axis][i] : i;
        const code = mesh.codes[axis][face];
        const u = flow.velocity[axis][face];
        if (!(code & FACE_MARKS.PASSABLE)) continue;
        const slope = code & FACE_MARKS.SOLVED ? Math.abs(slopeAt(mesh, flow.enthalpy, axis, face)) : 0;
        const [factor, acceleration] = wetting
          ? slidingOf(problem, flow, [axis, face], { sheet, roughness })
          : [1, slope * (flow.immersion?.open[axis][face] ?? 1)];
        // Water that would leave faster than it moves is cut to what the cell has.
        const excess = wetting ? Math.sign(flow.sections[axis][face]) : flow.sections[axis][face] / flow.density[i];
        const leaving = excess * Math.max(0, upper ? u : -u);
        speed = Math.max(speed, flow.sections[axis][face] && factor * Math.abs(u));
        given += leaving;
        draining += (apertureOf(code) * leaving) / (mesh.fraction[i] * widths[axis]);
        most.acceleration = Math.max(most.acceleration, acceleration / widths[axis]);
        // The surface on a side counts too.
        if (wetting && acceleration > 0) addHeight(upper ? face : mesh.below[axis][face]);
      }
      crossing += Math.max(speed, given) / widths[axis];
      speedSquared += speed ** 2;
      most.crossingRate = Math.max(most.crossingRate, speed / widths[axis]);
    }
    const stiffness = stiffnessAt(gas, flow.density[i]);
    // A cut cell carries its density explicitly, which matters as much as the flow is compressible.
    const weight = problem.tracers.length > 0 ? TRACER_RATE : Math.min(1, (gas.mach ** 2 * speedSquared) / stiffness);
    const bore = dampsOnlyBores(problem)
      ? Math.min(BULK_STEEP * boreJump(problem, flow, i), soundOf(gas, flow.density[i]))
      : 0;
    most.advectionRate = Math.max(
      most.advectionRate,
      Math.max(crossing, weight * draining) +
        (eddies ? EDDY_RATE * eddies[i] * sum(widths, (width) => width ** -2) : 0) +
        BULK_RATE * (bulk?.[i] ?? 0) +
        (BORE_RATE * bore) / Math.min(...widths),
      supplyRate(problem, rain, flow.density[i]),
    );
    most.sound = Math.max(most.sound, Math.sqrt(stiffness));
    softness = Math.max(softness, 1 / Math.sqrt(stiffness));
    addHeight(i);
  }
  return {
    ...most,
    advectionRate: Math.max(
      most.advectionRate,
      (problem.tracers.length > 0 ? TRACER_RATE : 1) * steadyRates(problem).sideRate,
    ),
    acousticRate: (gas.mach * softness * (highest - lowest)) / Math.min(...mesh.metric.spacing),
  };
}
