import { sum } from 'd3-array';
import { minmod } from '../../common/field';
import { apertureOf, FACE_MARKS, meshOf } from '../../mesh/mesh';
import { sigmaOf } from '../../model/enthalpy';
import type { StaggeredState, State } from '../../model/fields';
import { resolvedWidths, viscosityOf, type Model } from '../../model/model';
import { STAGGERED_CONSTANTS } from '../../scheme/staggered';
import { koren } from './upwind';

/** The unknowns of a stage. */
export type Unknowns = Pick<StaggeredState<Float64Array>, 'velocity' | 'enthalpy'>;

/** Those with what follows from them. */
export interface Flow extends Unknowns {
  sigma: Float64Array;
  density: Float64Array;
  /** For each axis, the density that a face carries. It is 0 where no fluid can pass. */
  sections: Float64Array[];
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
  const [mesh, { compressibility }] = [meshOf(model), model.gas];
  const { cellOf, rest } = mesh;
  const [codes, below, above, u] = [mesh.codes[axis], mesh.below[axis], mesh.above[axis], velocity[axis]];
  const sections = new Float64Array(codes.length);
  for (let face = 0; face < codes.length; face++) {
    if (!(codes[face] & FACE_MARKS.PASSABLE)) continue;
    const lower = below[face];
    const isUpwards = u[face] === 0 ? enthalpy[lower] >= enthalpy[face] : u[face] > 0;
    const from = isUpwards ? lower : face;
    const to = isUpwards ? face : lower;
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
    const correction = (field: Float64Array): number =>
      koren(nearness * (field[from] - field[behind]), field[to] - field[from]) - (field[to] - field[from]) / 2;
    const carried =
      (density[from] + density[to]) / 2 + minmod(correction(density), compressibility * correction(sigma));
    const overSill = Math.min(rest[from], rest[to]) + compressibility * Math.max(sigma[from], sigma[to]);
    const atGoal = density[from] + compressibility * Math.max(0, sigma[to] - sigma[from]);
    sections[face] =
      Math.min(carried, 2 * overSill) * Math.min(1, (STAGGERED_CONSTANTS.STEEPEST_CLIMB * density[from]) / atGoal);
  }
  return sections;
}

export function flowOf(model: Model, { velocity, enthalpy }: Unknowns): Flow {
  const [{ rest }, { gas }] = [meshOf(model), model];
  const sigma = enthalpy.map((psi, i) => sigmaOf(gas, psi, rest[i]));
  const flow = { velocity, enthalpy, sigma, density: sigma.map((value, i) => rest[i] + gas.compressibility * value) };
  return { ...flow, sections: velocity.map((_, axis) => sectionsAlong(model, flow, axis)) };
}

/**
 * Where a slanted wall that the fluid slips along closes one face of a cell, the flux towards that face is not 0. This adds to
 * the cell's `momentum` half of what lets the fluid follow the wall.
 */
function followWall(model: Model, index: number, momentum: number[]): number[] {
  const [{ above, codes }, widths] = [meshOf(model), resolvedWidths(model)];
  const apertures = codes.map((own, axis) => [own[index], own[above[axis][index]]].map(apertureOf));
  if (apertures.flat().filter((aperture) => aperture === 0).length !== 1) return momentum;
  const normal = apertures.map(([lower, upper], axis) => (upper - lower) / widths[axis]);
  const closed = apertures.findIndex((pair) => pair.includes(0));
  const along = sum(normal, (part, axis) => (axis === closed ? 0 : part * momentum[axis]));
  return momentum.with(closed, momentum[closed] - along / (2 * normal[closed]));
}

/** At the centres of the grid. A cell's momentum is the mean of its faces' fluxes, with which a rotation does no work. */
export function centred(model: Model, { velocity, sigma, density, sections }: Flow): State<Float64Array> {
  const [{ indexOf, above, fraction }, { solids }] = [meshOf(model), model];
  const inCells = (valueAt: (index: number) => number): Float64Array => {
    const values = new Float64Array(indexOf.length);
    indexOf.forEach((index, cell) => fraction[index] > 0 && (values[cell] = valueAt(index)));
    return values;
  };
  const momentum = velocity.map((u, axis) => {
    const flux = (face: number, index: number): number => (sections[axis][face] || density[index]) * u[face];
    return inCells((index) => (flux(index, index) + flux(above[axis][index], index)) / 2);
  });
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
