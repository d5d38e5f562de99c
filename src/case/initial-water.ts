import { extent } from '../common/field';
import type { Cover } from '../model/cover';
import { fluidBeside, type Domain } from '../model/domain';
import { ROUNDING } from '../model/fields';
import { describeCell, stride } from '../model/grid';
import { gravityOf } from './equations';
import { sampleKeys, type Samples } from './formulas';
import { refuseIf } from './refusals';
import type { Case, Flow } from './schema';

/** Water that stands this share of its depth above the land beside it would flood that. */
const FLOODING_SHARE = 0.5;

/** From one cell to the next, a jump is a change of the surface by this share of the depth, or of the velocity by this share of the waves' speed. */
const JUMP_SHARE = 0.5;

/** The initial state of shallow water, before its land is cut out of the grid. */
export interface InitialWater {
  bed: Float64Array;
  /** Where the ground is dry, that of the bed. */
  surface: Float64Array;
  /** 1 in the cells that never flood, and in those of them that have no bed. */
  land: Uint8Array;
  outside?: Uint8Array;
  hasFronts: boolean;
}

/** The height of the surface, from whichever of its two forms is given. It is nowhere below the bed. */
export function surfaceFrom({ surface, depth }: Samples<keyof Flow>, bed: Float64Array): Float64Array | undefined {
  return (surface?.[0] ?? depth?.[0].map((value, cell) => value + bed[cell]))?.map((height, cell) =>
    height - bed[cell] > ROUNDING * Math.abs(bed[cell]) ? height : bed[cell],
  );
}

/** The initial motion need hold only where there is water. */
export function wetCover(depths: Float64Array): Cover {
  return {
    owner: new Uint8Array(depths.length),
    fraction: new Float32Array(depths.length).map((_, cell) => Number(depths[cell] > 0)),
  };
}

function isFed({ rain, springs = {}, sides = {} }: Case): boolean {
  const givesWater = (side: (typeof sides)['xLower']): boolean =>
    typeof side === 'object' && (side.type === 'inflow' || (side.surface ?? side.depth) !== undefined);
  return Boolean(rain) || Object.keys(springs).length > 0 || Object.values(sides).some(givesWater);
}

/** A case that has chosen its own scheme, or asked for shocks, has seen to its jumps. */
function hasJump(definition: Case, surface: Float64Array, depths: Float64Array): boolean {
  const { grid, scheme } = definition;
  const gravity = gravityOf(definition);
  if (scheme.shocks || scheme.preset || scheme.method === 'explicit' || scheme.grid === 'collocated') return false;
  const samples = sampleKeys(definition, 'initial.', definition.initial, 0, wetCover(depths));
  return grid.cells.some((n, axis) => {
    const step = stride(grid, axis);
    const speedIn = (cell: number): number =>
      samples.velocity?.[axis][cell] ?? samples.momentum![axis][cell] / depths[cell];
    return depths.some((_, cell) => {
      const least = Math.floor(cell / step) % n > 0 && Math.min(depths[cell], depths[cell - step]);
      return (
        least &&
        (Math.abs(surface[cell] - surface[cell - step]) > JUMP_SHARE * least ||
          Math.abs(speedIn(cell) - speedIn(cell - step)) > JUMP_SHARE * Math.sqrt(gravity * least))
      );
    });
  });
}

/** A cell of an array that has no data, NaN, is land as high as anything else. */
export function initialWater(definition: Case, bodies: Cover): InitialWater {
  const { bed: given = 0, dryDepth, initial } = definition;
  const outside = bodies.owner.map((_, cell) => Number(typeof given === 'object' && Number.isNaN(given[cell])));
  const without = (cover: Cover): Cover => ({
    ...cover,
    fraction: cover.fraction.map((share, cell) => (outside[cell] ? 0 : share)),
  });
  const everywhere = without({ ...bodies, fraction: bodies.fraction.map(() => 1) });
  const [bed] = sampleKeys(definition, '', { bed: given }, 0, everywhere).bed!;
  const known = without(bodies);
  const amounts = { surface: initial.surface, depth: initial.depth };
  const surface = surfaceFrom(sampleKeys(definition, 'initial.', amounts, 0, known), bed)!;

  const isLand = (cell: number): boolean =>
    outside[cell] === 1 || surface[cell] - bed[cell] <= dryDepth! + ROUNDING * Math.abs(bed[cell]);
  const land = bodies.owner.map((_, cell) => Number(bodies.fraction[cell] > 0 && isLand(cell)));
  const isOpen = (cell: number): boolean => bodies.fraction[cell] > 0 && !land[cell];
  const depths = surface.map((height, cell) => (isOpen(cell) ? height - bed[cell] : 0));
  refuseIf(!outside.includes(0), 'bed has no data anywhere on the grid');
  refuseIf(
    dryDepth !== undefined && isFed(definition) && !depths.some(Boolean),
    'dryDepth makes a wall of all ground that starts dry, and here that is all of it. Leave dryDepth out, and it can flood',
  );
  refuseIf(
    !isFed(definition) && !depths.some((depth, cell) => depth > 0 && !bodies.owner[cell]),
    `There is no water: the initial surface is nowhere ${dryDepth ? 'more than dryDepth ' : ''}above the bed, and none comes in. The bed is a height, so a sea floor is negative`,
  );
  const top = extent(
    bed.map((height, cell) => (outside[cell] ? -Infinity : known.fraction[cell] ? surface[cell] : height)),
  ).highest;
  return {
    bed: bed.map((height, cell) => (outside[cell] ? top : height)),
    surface,
    land,
    outside: outside.includes(1) ? outside : undefined,
    hasFronts: depths.some((depth, cell) => depth === 0 && isOpen(cell)) || hasJump(definition, surface, depths),
  };
}

/** Of a case that sets `dryDepth`. */
export function landWarnings(domain: Domain, { bed, surface, land, outside }: InitialWater, dryDepth = 0): string[] {
  const floods = (cell: number): boolean =>
    domain.sides.some((_, axis) =>
      [-1, 1].some((towards) => {
        const wet = fluidBeside(domain, cell, axis, towards);
        return wet !== undefined && surface[wet] - bed[cell] > dryDepth + FLOODING_SHARE * (surface[wet] - bed[wet]);
      }),
    );
  const low = land.findIndex((isLand, cell) => isLand === 1 && !outside?.[cell] && floods(cell));
  return low < 0
    ? []
    : [
        `The dry land in ${describeCell(domain.grid, low)} lies below the water beside it, but does not flood: with dryDepth, land that starts dry is a wall. To let the water in, leave dryDepth out.`,
      ];
}
