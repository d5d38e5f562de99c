import { median, min } from 'd3-array';
import { extent, meanOf } from '../common/field';
import { fillClosed, inFluid } from '../model/cover';
import { fluidBeside, type Domain } from '../model/domain';
import { ROUNDING } from '../model/fields';
import { spacing } from '../model/grid';
import { onFaces, openSides, type OpenSide } from '../model/openings';
import type { Water } from '../model/terrain';
import { gravityOf } from './equations';
import { groundOf, type Ground } from './ground';
import type { InitialWater } from './initial-water';
import { crestsOf } from './levees';
import type { LoadedCase } from './schema';
import { isStaggered } from './scheme-choice';

/**
 * The surface rests at its median height, which is that of the water round a wave, unless that would leave some cell
 * less than this share of its depth. And σ counts from that level unless some cell has less than this share of its depth at rest.
 */
const LEAST_SHARE = 0.1;

/** Where all is dry, the typical depth is taken for this share of a cell's width. */
const DRY_ASPECT = 0.1;

/** Over the level. A lake that is level but for the rounding of its formulas is taken for level. */
export function riseOf(surface: Float64Array, { level, bed }: Pick<Water, 'level' | 'bed'>): Float64Array {
  return surface.map((height, cell) =>
    height > bed[cell] && Math.abs(height - level) <= ROUNDING * (Math.abs(level) + Math.abs(bed[cell]))
      ? 0
      : height - level,
  );
}

function levelOf(surface: Float64Array, bed: Float64Array): number {
  const middle = median(surface)!;
  const isCovered = bed.every((height, i) => middle - height > LEAST_SHARE * (surface[i] - height));
  return isCovered ? middle : extent(surface).highest;
}

/** The rise of the surface on the faces of a side. It goes on with its slope, but not with that of a bank. */
function edgesOn(domain: Domain, side: OpenSide, rise: Float64Array, depths: Float64Array): number[] {
  const inwards = (cell: number): number => fluidBeside(domain, cell, side.axis, 1 - 2 * side.upper) ?? cell;
  return onFaces(domain, side, rise).map((edge, face) => {
    const cell = side.cells[face];
    return [cell, inwards(cell), inwards(inwards(cell))].every((each) => depths[each] > 0) ? edge : rise[cell];
  });
}

/** `domain` has the land among its solids. */
export function waterGround(
  definition: LoadedCase,
  domain: Domain,
  { bed, outside, hasFronts, ...given }: InitialWater,
): Ground {
  const isWet = (cell: number): boolean => given.surface[cell] > bed[cell] && domain.solids?.fraction[cell] !== 0;
  const inWater = (field: Float64Array): Float64Array => field.filter((_, cell) => isWet(cell));
  const depths = fillClosed(
    domain,
    given.surface.map((height, cell) => height - bed[cell]),
  );
  const isDry = !depths.some(Boolean);
  const level = isDry ? min(inFluid(domain, bed))! : levelOf(inWater(given.surface), inWater(bed));
  const typical = isDry ? DRY_ASPECT * Math.min(...spacing(domain.grid)) : meanOf(inWater(depths));
  const rise = fillClosed(domain, riseOf(given.surface, { level, bed }));
  const rest = bed.map((height) => level - height);

  const sides = openSides(domain);
  const isFar = (cell: number): boolean =>
    domain.solids?.fraction[cell] !== 0 && depths[cell] <= LEAST_SHARE * Math.abs(rest[cell]);
  const isLifted =
    isStaggered(definition, domain.solids !== undefined || hasFronts) &&
    (rest.some((_, cell) => isFar(cell)) || sides.some(({ opening }) => opening.isFree));
  return {
    ...(isLifted
      ? { referenceDensity: typical, solids: domain.solids, rest: fillClosed(domain, rest, typical) }
      : groundOf(rest, typical, domain.solids)),
    water: {
      gravity: gravityOf(definition),
      level,
      bed,
      edges: sides.flatMap((side) => edgesOn(domain, side, rise, depths)),
      ...(hasFronts && { hasFronts }),
      ...definition.terrain,
      crests: crestsOf(definition, domain, bed),
      outside,
      lift: isLifted ? rise : undefined,
    },
  };
}
