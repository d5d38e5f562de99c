import { sum } from 'd3-array';
import { median, minmod } from '../../common/field';
import { apertureOf, FACE_MARKS, meshOf, type Mesh } from '../../mesh/mesh';
import { sigmaOf } from '../../model/enthalpy';
import type { StaggeredState, State } from '../../model/fields';
import { inertia } from '../../model/gas';
import { viscosityOf, type Model } from '../../model/model';
import { depthOf, gravityIn } from '../../model/wetting';
import { STAGGERED_CONSTANTS, WETTING_CONSTANTS } from '../../scheme/staggered';
import { immersionOf, type Immersion } from './immersion';
import { depthOverSill, overSill, riseBetween, steepness } from './shores';
import { koren } from './upwind';

/** The unknowns of a stage. */
export type Unknowns = Pick<StaggeredState<Float64Array>, 'velocity' | 'enthalpy' | 'poses'>;

/** Those with what follows from them. */
export interface Flow extends Unknowns {
  sigma: Float64Array;
  density: Float64Array;
  /** For each axis, the density that a face carries. It is 0 where no fluid can pass, and on a dry face. */
  sections: Float64Array[];
  immersion?: Immersion;
}

/**
 * A face carries the mean density of its two cells, corrected towards upstream. A slow stream keeps its surface over the ground
 * and a fast one its depth, so the correction is the smaller of those that σ and ρ call for. Over a step the face has at most
 * twice what lies above that. And it carries less out of a cell that is far thinner than the one ahead.
 */
function sectionsAlong(
  model: Model,
  { velocity, enthalpy, sigma, density }: Omit<Flow, 'sections'>,
  axis: number,
): Float64Array {
  const mesh = meshOf(model);
  const { gas, wetting } = model;
  const { cellOf } = mesh;
  const codes = mesh.codes[axis];
  const below = mesh.below[axis];
  const above = mesh.above[axis];
  const u = velocity[axis];
  const sections = new Float64Array(codes.length);
  const film = wetting?.film ?? -Infinity;
  // Of ε²σ, or of the surface.
  const riseOf = (from: number, to: number): number =>
    wetting ? riseBetween(mesh, enthalpy, from, to) / gravityIn(gas) : gas.compressibility * (sigma[to] - sigma[from]);
  for (let face = 0; face < codes.length; face++) {
    if (!(codes[face] & FACE_MARKS.PASSABLE)) continue;
    const lower = below[face];
    const isCarried = u[face] !== 0 && density[u[face] > 0 ? lower : face] > film;
    const isUpwards = isCarried ? u[face] > 0 : riseBetween(mesh, enthalpy, lower, face) <= 0;
    const from = isUpwards ? lower : face;
    const to = isUpwards ? face : lower;
    const rise = riseOf(from, to);
    const crest = mesh.crests[axis][face];
    const head = depthOverSill(density[from], density[to], rise) - crest;
    if (head <= film && codes[face] & FACE_MARKS.SOLVED) continue;
    if (cellOf[from] < 0 || cellOf[to] < 0) {
      const [side, inside] = cellOf[from] < 0 ? [density[from], density[to]] : [density[to], density[from]];
      const leaves = cellOf[to] < 0 && codes[face] & FACE_MARKS.SOLVED;
      const { MOST_LEAVING, LEAST_ON_SIDE } = STAGGERED_CONSTANTS;
      sections[face] = Math.max(LEAST_ON_SIDE * inside, leaves ? Math.min(side, MOST_LEAVING * inside) : side);
      continue;
    }
    const behind = isUpwards ? below[from] : above[from];
    // A side is half a cell away.
    const nearness = codes[isUpwards ? from : behind] & FACE_MARKS.PASSABLE ? (cellOf[behind] < 0 ? 2 : 1) : 0;
    const correction = (before: number, ahead: number): number => koren(nearness * before, ahead) - ahead / 2;
    const mean = (density[from] + density[to]) / 2;
    // What lies below a ledge, as a river does below its bank, says nothing of the water on top.
    const climbed = wetting ? Math.max(0, isUpwards ? mesh.ledges[axis][from] : -mesh.ledges[axis][behind]) : 0;
    const deepening = density[from] - density[behind];
    const ofDepth = correction(median(0, deepening, deepening + climbed), density[to] - density[from]);
    const least = minmod(ofDepth, correction(riseOf(behind, from), rise));
    const carried = mean + least + (wetting ? steepness(rise, mean) * (ofDepth - least) : 0);
    if (carried <= film) continue;
    const atGoal = density[from] + Math.max(0, rise);
    sections[face] =
      overSill(carried, head, rise, crest, wetting ? mesh.ledges[axis][face] : 0) *
      Math.min(1, (STAGGERED_CONSTANTS.STEEPEST_CLIMB * density[from]) / atGoal);
  }
  return sections;
}

export function flowOf(model: Model, { velocity, enthalpy, poses }: Unknowns): Flow {
  const { rest } = meshOf(model);
  const { gas, wetting } = model;
  const sigma = enthalpy.map((psi, i) => sigmaOf(gas, psi, rest[i]));
  const density = sigma.map((value, i) => (wetting ? depthOf : inertia)(gas, value, rest[i]));
  const flow = { velocity, enthalpy, poses, sigma, density, immersion: immersionOf(model, poses) };
  return { ...flow, sections: velocity.map((_, axis) => sectionsAlong(model, flow, axis)) };
}

/** ρu on a face. One that a body or a wall closes counts with this `density`, as it may have the velocity of that surface. */
export function fluxOn({ codes }: Mesh, flow: Flow, axis: number, face: number, density: number): number {
  return (codes[axis][face] & FACE_MARKS.PASSABLE ? flow.sections[axis][face] : density) * flow.velocity[axis][face];
}

/**
 * Where a slanted wall that the fluid slips along closes one face of a cell, the flux towards that face is not 0. This adds to
 * the cell's `momentum` half of what lets the fluid follow the wall.
 */
function followWall(model: Model, index: number, momentum: number[]): number[] {
  const { above, codes, metric } = meshOf(model);
  const apertures = codes.map((own, axis) => [own[index], own[above[axis][index]]].map(apertureOf));
  if (apertures.flat().filter((aperture) => aperture === 0).length !== 1) return momentum;
  const normal = apertures.map(([lower, upper], axis) => (upper - lower) / metric.width(axis, index));
  const closed = apertures.findIndex((pair) => pair.includes(0));
  const along = sum(normal, (part, axis) => (axis === closed ? 0 : part * momentum[axis]));
  return momentum.with(closed, momentum[closed] - along / (2 * normal[closed]));
}

/** At the centres of the grid. A cell's momentum is the mean of its faces' fluxes, with which a rotation does no work. */
export function centred(model: Model, flow: Flow): State<Float64Array> {
  const mesh = meshOf(model);
  const { solids, wetting } = model;
  const { velocity, sigma, density } = flow;
  const { indexOf, above, fraction } = mesh;
  const inCells = (valueAt: (index: number) => number): Float64Array => {
    const values = new Float64Array(indexOf.length);
    indexOf.forEach((index, cell) => fraction[index] > 0 && (values[cell] = valueAt(index)));
    return values;
  };
  const momentum = velocity.map((u, axis) =>
    inCells((index) => {
      const lower = fluxOn(mesh, flow, axis, index, density[index]);
      const upper = fluxOn(mesh, flow, axis, above[axis][index], density[index]);
      const speed = Math.max(Math.abs(u[index]), Math.abs(u[above[axis][index]]));
      const most = wetting ? WETTING_CONSTANTS.MOST_CENTRE_SPEED * density[index] * speed : Infinity;
      return Math.max(-most, Math.min(most, (lower + upper) / 2));
    }),
  );
  if (solids && viscosityOf(model) === 0)
    indexOf.forEach((index, cell) => {
      if (solids.owner[cell] || fraction[index] === 1) return;
      followWall(
        model,
        index,
        momentum.map((q) => q[cell]),
      ).forEach((q, axis) => (momentum[axis][cell] = q));
    });
  return { sigma: inCells((index) => sigma[index]), momentum };
}
