import { sum } from 'd3-array';
import { apertureOf, meshOf } from '../../mesh/mesh';
import { continuedPressure } from '../../model/gas';
import { cellVolume } from '../../model/grid';
import { viscosityOf, type Model } from '../../model/model';
import type { Flow } from './flow';
import { addLoad } from './forces';
import {
  frictionOn,
  fromOutside,
  immersionOf,
  leverTo,
  opennessOf,
  surfaceVelocity,
  type Immersion,
} from './immersion';
import type { MoverWork, StageWork } from './stage';

/**
 * Puts the movers in the poses of `work.next`. A closed cell takes its ψ from outside, so that it has one when it opens. So does a
 * closed face its velocity, if the fluid slips.
 */
export function placeMovers(model: Model, { stage, dt, latest, next, earlier }: StageWork): MoverWork | undefined {
  const mesh = meshOf(model);
  const now = immersionOf(model, next.poses);
  const before = latest.immersion!;
  if (!now) return undefined;
  const onFaces = (valueOn: (axis: number, face: number) => number): Float64Array[] =>
    now.open.map((own, axis) => own.map((_, face) => valueOn(axis, face)));
  for (const i of mesh.indexOf)
    if (opennessOf(mesh, now, i) === 0)
      next.enthalpy[i] = fromOutside(mesh, now.centres, latest.enthalpy, i, latest.enthalpy[i]);
  return {
    ...now,
    friction: onFaces((axis, face) => viscosityOf(model) && frictionOn(model, now, axis, face)),
    targets: onFaces((axis, face) =>
      viscosityOf(model) > 0
        ? surfaceVelocity(mesh, now, axis, face)
        : fromOutside(mesh, now.distances[axis], latest.velocity[axis], face, now.velocity[axis][face]),
    ),
    swept: onFaces((axis, face) => {
      const passing = ({ open, velocity }: Immersion): number => (1 - open[axis][face]) * velocity[axis][face];
      earlier.swept[axis][face] += stage.earlierWeight * passing(before);
      const mean = stage.diagonal * passing(now) + (stage.isLast ? earlier.swept[axis][face] : 0);
      return (dt * mean * mesh.metric.area(axis, face)) / mesh.metric.spacing[axis];
    }),
  };
}

/** The volume that the movers give up to the fluid of a cell in a stage. */
export function vacatedIn(model: Model, { swept }: MoverWork, index: number): number {
  return sum(swept, (own, axis) => own[meshOf(model).above[axis][index]] - own[index]);
}

/** Adds a stage's part to the loads on the movers: the pressure of its new `flow` on what they close of each cell, and the friction. */
export function addMoverLoads(model: Model, loads: number[], { stage, movers }: StageWork, flow: Flow): void {
  if (!movers || stage.weight === 0) return;
  const { indexOf, below, above, codes, fraction, metric } = meshOf(model);
  const volume = stage.weight * cellVolume(model.grid);
  for (const i of indexOf.filter((index) => Math.abs(movers.centres[index]) < 3 && fraction[index] > 0)) {
    const mover = movers.owners[i];
    const pressure = continuedPressure(model.gas, flow.sigma[i]);
    const lever = leverTo(model, mover, flow.poses, i);
    movers.open.forEach((open, axis) => {
      const pushed = (pressure * (open[i] - open[above[axis][i]]) * metric.area(axis, i)) / metric.spacing[axis];
      const mass = apertureOf(codes[axis][i]) * open[i] * flow.sections[axis][i] * metric.boxSize(axis, i);
      const dragged = mass * movers.friction[axis][i] * (flow.velocity[axis][i] - movers.targets[axis][i]);
      // As for `BodyFace.couple`.
      const spin = viscosityOf(model) * flow.sections[axis][i] * flow.velocity[axis][i] * metric.boxSize(axis, i);
      const leverage = lever.map((arm, along) => {
        const [down, up] = [below, above].map((next) => Math.min(open[i], open[next[along][i]]));
        return volume * (arm * (pushed + dragged) + (spin * (down - up)) / metric.width(along, i));
      });
      const load = { axis, force: volume * (pushed + dragged), friction: volume * dragged, leverage };
      addLoad(loads, model.movers[mover].body, load);
    });
  }
}
