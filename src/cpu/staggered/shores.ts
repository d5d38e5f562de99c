import { median } from '../../common/field';
import { meshOf, type Mesh } from '../../mesh/mesh';
import type { Model } from '../../model/model';
import { gravityIn } from '../../model/wetting';
import { WETTING_CONSTANTS } from '../../scheme/staggered';

const { KINEMATIC_CELLS, POOL_RATIO, SLOWED_FILMS } = WETTING_CONSTANTS;

interface Water {
  enthalpy: Float64Array;
  density: Float64Array;
  velocity: Float64Array[];
}

/** The rise of ψ, with its lift, from one cell to another. Each pair is taken apart first, to keep the digits. */
export function riseBetween({ lift }: Mesh, enthalpy: Float64Array, from: number, to: number): number {
  return enthalpy[to] - enthalpy[from] + (lift[to] - lift[from]);
}

/** The depth of the higher surface over the higher bed, for two cells whose surfaces differ by `rise`. */
export function depthOverSill(lower: number, upper: number, rise: number): number {
  return rise > 0 ? Math.min(upper, lower + rise) : Math.min(lower, upper - rise);
}

/** From 0 where the surface is nearly level beside the depth, as in a lake, to 1 in a sheet that runs down a slope. */
export function steepness(rise: number, depth: number): number {
  return Math.min(1, (KINEMATIC_CELLS * Math.abs(rise)) / depth);
}

/**
 * The shares of its lower and its upper cell in the mass of a face's box, which are mostly those of their widths.
 * Water that falls into a pool is alone in it, or nothing would check the speed that the fall gives. Water that climbs
 * a ledge has the harmonic mean of the depths, which keeps its energy, as Bernoulli's law does.
 */
export function boxShares(
  model: Model,
  { enthalpy, density, velocity }: Water,
  axis: number,
  face: number,
): [number, number] {
  const mesh = meshOf(model);
  const lower = mesh.below[axis][face];
  const ledge = mesh.ledges[axis][face];
  const rise = riseBetween(mesh, enthalpy, lower, face) / gravityIn(model.gas);
  const [high, low] = rise > 0 ? [density[face], density[lower]] : [density[lower], density[face]];
  if (Math.abs(rise) > high && low > POOL_RATIO * high && high > model.wetting!.film) return rise > 0 ? [0, 1] : [1, 0];
  const shoaling = ledge * velocity[axis][face] > 0 ? median(0, ledge, density[lower] - density[face]) : 0;
  const shift = shoaling && shoaling ** 2 / (2 * (density[lower] ** 2 - density[face] ** 2));
  const plain = mesh.metric.boxMean(axis, face, 0, 1);
  const share = plain + 2 * shift * (shift > 0 ? 1 - plain : plain);
  return [1 - share, share];
}

/** From 0 for a crest that is nothing beside the water over it, to 1 for a weir. */
const blockage = (crest: number, depth: number): number => Math.min(1, (2 * crest) / depth);

/**
 * A `section` under this `head`. On a slope the face lies lower than the higher bed, but water that pours over a ledge has only its head. Over a crest the flow
 * is critical, unless the water beyond drowns it.
 */
export function overSill(section: number, head: number, rise: number, crest: number, ledge: number): number {
  const free = Math.min(section, 2 * head - steepness(2 * rise, head) * Math.min(head, Math.abs(ledge)));
  const weir = Math.max((2 / 3) * head, head - Math.abs(rise));
  return free + blockage(crest, head) * (weir - free);
}

/** The friction over its speed on a face of this `depth`: of a bed of this Manning's n, of a film, of a weir and of a drop. */
export function quadraticDrag(
  model: Model,
  { enthalpy, density, velocity }: Water,
  [axis, face]: [number, number],
  { depth, roughness, isUpwards }: { depth: number; roughness: number; isUpwards: boolean },
): number {
  const mesh = meshOf(model);
  const gravity = gravityIn(model.gas);
  const lower = mesh.below[axis][face];
  const sign = isUpwards ? 1 : -1;
  const fall = Math.abs(riseBetween(mesh, enthalpy, lower, face)) / gravity;
  const upstream = Math.max(depth, density[isUpwards ? lower : face]);
  // Drowned, a weir takes the energy of the speed. Free, it takes all that would make the flow faster than critical.
  const ofWeir = blockage(mesh.crests[axis][face], depth) ** 2 * Math.max(0.5, fall / depth);
  // Water leaves a ledge as fast as its waves, or as it came, however far it then drops.
  const approach = Math.max(0, sign * velocity[axis][isUpwards ? lower : mesh.above[axis][face]]);
  const drop = Math.max(0, Math.min(fall - upstream / 2, -sign * mesh.ledges[axis][face]));
  const ofDrop = drop / Math.max(upstream, approach ** 2 / gravity);
  // Deep water that just tops the next bed is no film. Slowing it would hold back a front.
  const ofFilm = ((SLOWED_FILMS * model.wetting!.film) / upstream) ** 4;
  return (
    (gravity * roughness ** 2) / depth ** (4 / 3) + (Math.max(ofWeir, ofDrop) + ofFilm) / mesh.metric.reach(axis, face)
  );
}

/** Manning's n on a face, from that in the cells of the grid. */
export function roughnessOn(
  { cellOf, below }: Mesh,
  field: Float64Array | undefined,
  axis: number,
  face: number,
): number {
  const lower = cellOf[below[axis][face]];
  const upper = cellOf[face];
  return field ? (field[lower < 0 ? upper : lower] + field[upper < 0 ? lower : upper]) / 2 : 0;
}

/**
 * The speed |u| for which u (1 + `drag` |u|) = `free` along a face's normal, with the velocity `across` it as it is.
 * A speed from the stage before would make a stiff friction swing from stage to stage.
 */
export function speedUnderDrag(free: number, across: number, drag: number): number {
  let along = Math.min(
    (2 * Math.abs(free)) / (1 + Math.sqrt(1 + 4 * drag * Math.abs(free))),
    Math.abs(free) / (1 + drag * Math.abs(across)),
  );
  const speed = Math.hypot(along, across);
  if (speed > 0) along -= (along * (1 + drag * speed) - Math.abs(free)) / (1 + drag * (speed + along ** 2 / speed));
  return Math.hypot(along, across);
}
