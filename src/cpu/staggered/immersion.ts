import { sum } from 'd3-array';
import { median } from '../../common/field';
import { memoisedWeakly } from '../../common/memoised';
import { meshOf, type Mesh } from '../../mesh/mesh';
import { placeAt } from '../../model/grid';
import { placeAlong } from '../../model/layout';
import { viscosityOf, type Model } from '../../model/model';
import { poseLength } from '../../model/motion';
import { distanceAt } from '../../model/positions';
import { IMMERSION_CONSTANTS } from '../../scheme/staggered';

const { LEAST_OPEN, FAR, MOST_BEND } = IMMERSION_CONSTANTS;

/**
 * The bodies that move, at one time. They are not cut out of the mesh: each face has a share that they leave open, which
 * changes smoothly as they pass. Distances are in the finest cells.
 */
export interface Immersion {
  /** Of each centre from the nearest of them, and that one's number among the movers. */
  centres: Float64Array;
  owners: Uint8Array;
  /** For each axis: the distance of each face, its open share, and the velocity of the body there. */
  distances: Float64Array[];
  open: Float64Array[];
  velocity: Float64Array[];
}

/** It rises over two cells, with no kink. A sharp cut would treble the noise of the forces, and gain no accuracy. */
function openAt(distance: number): number {
  const way = median(0, 1, (distance + 1) / 2);
  const share = way ** 2 * (3 - 2 * way);
  return share < LEAST_OPEN ? 0 : share;
}

/** The distance from the surface of what is open of a face. */
const clearanceAt = (distance: number): number => (distance < 1 ? Math.max(0, distance + 1) ** 2 / 4 : distance);

/** From the pivot of a mover in this `pose` to the centre of a cell, or of its lower face along `axis`. */
export function leverTo(model: Model, mover: number, poses: Float64Array, index: number, axis = -1): number[] {
  const { about } = model.movers[mover];
  const { layout } = meshOf(model);
  return about.map(
    (pivot, along) =>
      placeAt(model.grid, along, placeAlong(layout, index, along) + (along === axis ? 0 : 0.5)) -
      pivot -
      poses[mover * poseLength(about.length) + along],
  );
}

function immerse(model: Model, poses: Float64Array): Immersion {
  const { layout, metric } = meshOf(model);
  const { length } = model.grid.cells;
  const fields = (): Float64Array[] => layout.cells.map(() => new Float64Array(layout.count));
  const width = Math.min(...metric.spacing);
  const centres = new Float64Array(layout.count).fill(FAR);
  const owners = new Uint8Array(layout.count);
  const distances = fields();
  const velocity = fields();
  for (const own of distances) own.fill(FAR);
  model.movers.forEach(({ distances: table, about }, mover) => {
    const frame = poses.subarray(mover * poseLength(length));
    const rates = frame.subarray(poseLength(length) / 2);
    const armOf = (lever: number[]): number[] =>
      lever.map((_, turned) => sum(lever, (part, along) => part * frame[(1 + turned) * length + along]));
    const distanceOf = (arm: number[]): number =>
      distanceAt(
        table,
        arm.map((part, along) => about[along] + part),
      ) / width;
    for (let i = 0; i < layout.count; i++) {
      const centre = distanceOf(armOf(leverTo(model, mover, poses, i)));
      if (centre >= FAR) continue;
      if (centre < centres[i]) {
        centres[i] = centre;
        owners[i] = mover;
      }
      for (let axis = 0; axis < length; axis++) {
        const arm = armOf(leverTo(model, mover, poses, i, axis));
        const distance = distanceOf(arm);
        if (distance >= distances[axis][i]) continue;
        distances[axis][i] = distance;
        velocity[axis][i] = rates[axis] + sum(arm, (part, turned) => part * rates[(1 + turned) * length + axis]);
      }
    }
  });
  const open = distances.map((own) => own.map(openAt));
  return { centres, owners, distances, open, velocity };
}

const immersionsIn = memoisedWeakly((model: Model) => memoisedWeakly((poses: Float64Array) => immerse(model, poses)));

/** Undefined if no body moves. */
export function immersionOf(model: Model, poses: Float64Array): Immersion | undefined {
  return model.movers.length > 0 ? immersionsIn(model)(poses) : undefined;
}

/** The mean open share of a cell's faces. */
export function opennessOf({ above }: Mesh, { open }: Immersion, index: number): number {
  return sum(open, (own, axis) => own[index] + own[above[axis][index]]) / (2 * open.length);
}

/** The mean of the `values` of those neighbours that lie further out of the body, or `otherwise` if there are none. */
export function fromOutside(
  mesh: Mesh,
  distances: Float64Array,
  values: Float64Array,
  index: number,
  otherwise: number,
): number {
  let total = 0;
  let weights = 0;
  for (const next of [...mesh.below, ...mesh.above]) {
    const weight = mesh.cellOf[next[index]] < 0 ? 0 : Math.max(0, distances[next[index]] - distances[index] - 0.01);
    total = total + weight * values[next[index]];
    weights = weights + weight;
  }
  return weights > 0 ? total / weights : otherwise;
}

/** The velocity of the body at the nearest point of its surface. Deep in it, where that has no meaning, it fades to that on the face. */
export function surfaceVelocity(
  { below, above, metric }: Mesh,
  { distances, velocity }: Immersion,
  axis: number,
  face: number,
): number {
  const slopeOf = (field: Float64Array, along: number): number =>
    (field[above[along][face]] - field[below[along][face]]) / (2 * metric.boxWidth(axis, face, along));
  const distance = distances[axis][face];
  const height = distance > 2 ? 0 : Math.max(distance, Math.min(0, -2 - distance));
  const shear = height && sum(below, (_, along) => slopeOf(distances[axis], along) * slopeOf(velocity[axis], along));
  return velocity[axis][face] - height * Math.min(...metric.spacing) ** 2 * shear;
}

/** As in src/mesh/walls.ts, the friction that makes the viscous term exact for a velocity that grows with the distance from the surface. */
export function frictionOn(model: Model, { distances, open }: Immersion, axis: number, face: number): number {
  const { below, above, metric } = meshOf(model);
  const own = distances[axis];
  const shares = open[axis];
  if (shares[face] === 0 || own[face] > 2) return 0;
  let rate = 0;
  let isNear = shares[face] < 1;
  below.forEach((_, along) => {
    const others = [below[along][face], above[along][face]];
    const rise = sum(
      others,
      (other) => Math.min(1, shares[other] / shares[face]) * (clearanceAt(own[other]) - clearanceAt(own[face])),
    );
    // A curved surface bends the distance itself.
    const bend = median(
      -MOST_BEND,
      MOST_BEND,
      sum(others, (other) => own[other] - own[face]),
    );
    rate += (rise - bend) / metric.boxWidth(axis, face, along) ** 2;
    isNear ||= others.some((other) => shares[other] < 1);
  });
  return isNear ? (viscosityOf(model) * Math.max(0, rate)) / clearanceAt(own[face]) : 0;
}
