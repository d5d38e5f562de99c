import { median } from 'd3-array';
import { extent, meanOf } from '../common/field';
import { fillClosed, inFluid, type Cover } from '../model/cover';
import { fluidBeside, type Domain } from '../model/domain';
import { ROUNDING } from '../model/fields';
import { describeCell } from '../model/grid';
import { onFaces, openSides } from '../model/openings';
import type { Water } from '../model/terrain';
import { gravityOf } from './equations';
import { sampleKeys, type Samples } from './formulas';
import { groundOf, type Ground } from './ground';
import { refuseIf } from './refusals';
import type { Case, Flow } from './schema';

/**
 * The surface rests at its median height, which is that of the water round a wave,
 * unless that would leave some cell less than this share of its depth.
 */
const LEAST_DEPTH_AT_REST = 0.1;

/** Water that stands this share of its depth above the dry land beside it would flood that. */
const FLOODING_SHARE = 0.5;

/** The initial state of shallow water, before it is known where the land is. */
export interface Flood {
  bed: Float64Array;
  surface: Float64Array;
  /** 1 in the cells that start dry. */
  land: Uint8Array;
}

/** The height of the surface, from whichever of its two forms is given. */
export function surfaceFrom({ surface, depth }: Samples<keyof Flow>, bed: Float64Array): Float64Array | undefined {
  return surface?.[0] ?? depth?.[0].map((value, cell) => value + bed[cell]);
}

/** Over the level. A lake that is level but for the rounding of its formulas is taken for level. */
export function riseOf(surface: Float64Array, { level, bed }: Pick<Water, 'level' | 'bed'>): Float64Array {
  return surface.map((height, cell) =>
    Math.abs(height - level) <= ROUNDING * (Math.abs(level) + Math.abs(bed[cell])) ? 0 : height - level,
  );
}

/** A cell of an array that has no data, NaN, is land as high as anything else. */
export function floodOf(definition: Case, bodies: Cover): Flood {
  const { bed: given = 0, dryDepth = 0, initial } = definition;
  const isUnknown = (cell: number): boolean => typeof given === 'object' && Number.isNaN(given[cell]);
  const without = (cover: Cover): Cover => ({
    ...cover,
    fraction: cover.fraction.map((share, cell) => (isUnknown(cell) ? 0 : share)),
  });
  const [bed] = sampleKeys(
    definition,
    '',
    { bed: given },
    0,
    without({ ...bodies, fraction: bodies.fraction.map(() => 1) }),
  ).bed!;
  const known = without(bodies);
  const surface = surfaceFrom(
    sampleKeys(definition, 'initial.', { surface: initial.surface, depth: initial.depth }, 0, known),
    bed,
  )!;

  const isDry = (cell: number): boolean => surface[cell] - bed[cell] <= dryDepth + ROUNDING * Math.abs(bed[cell]);
  const land = bodies.owner.map((_, cell) => Number(bodies.fraction[cell] > 0 && (isUnknown(cell) || isDry(cell))));
  refuseIf(
    bodies.owner.every((body, cell) => body || land[cell]),
    `There is no water: the initial surface is nowhere ${dryDepth > 0 ? 'more than dryDepth ' : ''}above the bed. The bed is a height, so a sea floor is negative`,
  );
  const top = extent(
    bed.map((height, cell) =>
      isUnknown(cell) ? -Infinity : known.fraction[cell] ? Math.max(height, surface[cell]) : height,
    ),
  ).highest;
  return { bed: bed.map((height, cell) => (isUnknown(cell) ? top : height)), surface, land };
}

export function floodWarnings(domain: Domain, { bed, surface, land }: Flood, dryDepth = 0): string[] {
  const floods = (cell: number): boolean =>
    domain.sides.some((_, axis) =>
      [-1, 1].some((towards) => {
        const wet = fluidBeside(domain, cell, axis, towards);
        return wet !== undefined && surface[wet] - bed[cell] > dryDepth + FLOODING_SHARE * (surface[wet] - bed[wet]);
      }),
    );
  const low = land.findIndex((isLand, cell) => isLand === 1 && floods(cell));
  return low < 0
    ? []
    : [
        `The dry land in ${describeCell(domain.grid, low)} lies below the water beside it, but does not flood: land that starts dry is a wall. To let the water in, start it with a thin layer there.`,
      ];
}

/** `domain` has the land among its solids. */
export function waterGround(definition: Case, domain: Domain, { bed, surface }: Flood): Ground {
  const wet = inFluid(domain, surface);
  const middle = median(wet)!;
  const isCovered = inFluid(domain, bed).every(
    (height, i) => middle - height > LEAST_DEPTH_AT_REST * (wet[i] - height),
  );
  const level = isCovered ? middle : extent(wet).highest;
  const rise = fillClosed(domain, riseOf(surface, { level, bed }));
  const depths = inFluid(
    domain,
    surface.map((height, cell) => height - bed[cell]),
  );
  return {
    ...groundOf(
      bed.map((height) => level - height),
      meanOf(depths),
      domain.solids,
    ),
    water: {
      gravity: gravityOf(definition),
      level,
      bed,
      edges: openSides(domain).flatMap((side) => onFaces(domain, side, rise)),
    },
  };
}
