import { meshOf, type Mesh } from '../../mesh/mesh';
import { resolvedWidths, type Model } from '../../model/model';
import { gravityIn } from '../../model/wetting';
import { WETTING_CONSTANTS } from '../../scheme/staggered';

const { KINEMATIC_CELLS, POOL_RATIO, SLOWED_FILMS } = WETTING_CONSTANTS;

type Water = Record<'enthalpy' | 'density', Float64Array>;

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
 * The higher of two cells, if water falls from it into a pool whose surface is below its bed. Then only that water has the
 * face's velocity. With the pool's mass in its box, nothing would check the speed that the fall gives.
 */
export function brinkOf(model: Model, { enthalpy, density }: Water, lower: number, upper: number): number | undefined {
  const rise = riseBetween(meshOf(model), enthalpy, lower, upper) / gravityIn(model.gas);
  const [high, low] = rise > 0 ? [upper, lower] : [lower, upper];
  const isFall = Math.abs(rise) > density[high] && density[low] > POOL_RATIO * density[high];
  return isFall && density[high] > model.wetting!.film ? high : undefined;
}

/** From 0 for a crest that is nothing beside the water over it, to 1 for a weir. */
const blockage = (crest: number, depth: number): number => Math.min(1, (2 * crest) / depth);

/** A `section` that must pass a crest under this `head`. Over a weir it is critical, unless the water beyond drowns it. */
export function overCrest(section: number, crest: number, head: number, rise: number): number {
  const [free, weir] = [Math.min(section, 2 * head), Math.max((2 / 3) * head, head - Math.abs(rise))];
  return free + blockage(crest, head) * (weir - free);
}

/** The friction over its speed on a face of this `depth`: of a bed of this Manning's n, of a film, and of a weir. */
export function quadraticDrag(
  model: Model,
  { enthalpy, density }: Water,
  [axis, face]: [number, number],
  { depth, roughness, isUpwards }: { depth: number; roughness: number; isUpwards: boolean },
): number {
  const [mesh, gravity, lower] = [meshOf(model), gravityIn(model.gas), meshOf(model).below[axis][face]];
  const fall = Math.abs(riseBetween(mesh, enthalpy, lower, face)) / gravity;
  // Drowned, a weir takes the energy of the speed. Free, it takes all that would make the flow faster than critical.
  const ofWeir = blockage(mesh.crests[axis][face], depth) ** 2 * Math.max(0.5, fall / depth);
  // Deep water that just tops the next bed is no film. Slowing it would hold back a front.
  const ofFilm = ((SLOWED_FILMS * model.wetting!.film) / Math.max(depth, density[isUpwards ? lower : face])) ** 4;
  return (gravity * roughness ** 2) / depth ** (4 / 3) + (ofWeir + ofFilm) / resolvedWidths(model)[axis];
}

/** Manning's n on a face, from that in the cells of the grid. */
export function roughnessOn(
  { cellOf, below }: Mesh,
  field: Float64Array | undefined,
  axis: number,
  face: number,
): number {
  const [lower, upper] = [cellOf[below[axis][face]], cellOf[face]];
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
