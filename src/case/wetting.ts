import { InputError } from '../common/errors';
import type { Domain } from '../model/domain';
import { cellVolume, describeCell, stride, type Grid } from '../model/grid';
import type { Water } from '../model/terrain';
import type { Units } from '../model/units';
import type { Culvert, Wetting } from '../model/wetting';
import { checkNames, checkPoint } from './body-checks';
import { inCells, lineInCells } from './lines';
import { refuseIf } from './refusals';
import type { Case } from './schema';

/** A film has this share of the typical depth. Manning's n and rain imply metres or feet, and then it is at most this share of one. */
const FILM_SHARE = 1e-5;

/** Of an orifice with sharp edges. */
const CULVERT_COEFFICIENT = 0.6;

const MOST_ENTRIES = 256;

/** The cell that holds a point, which must be open to water. */
function cellAt({ grid, solids }: Domain, place: string, point: number[]): number {
  checkPoint(grid, place, point);
  const cell = inCells(grid, point).reduce(
    (sum, along, axis) => sum + stride(grid, axis) * Math.min(grid.cells[axis] - 1, Math.floor(along)),
    0,
  );
  if (solids?.owner[cell])
    throw new InputError(
      `${place} is in ${describeCell(grid, cell)}, which a body covers, or which has no data, or is land by dryDepth`,
    );
  return cell;
}

function culvertsOf({ culverts = {} }: Case, domain: Domain): Culvert[] {
  const { grid } = domain;
  const taken = new Map<number, string>();
  const cellArea = cellVolume(grid);
  return Object.entries(culverts).map(([name, { from, to, area, coefficient = CULVERT_COEFFICIENT }]) => {
    const [first, second] = Object.entries({ from, to }).map(([end, point]) => {
      const place = `culverts.${name}.${end}`;
      const cell = cellAt(domain, `culverts.${name}.${end}`, point);
      refuseIf(
        taken.has(cell),
        `${place} and ${taken.get(cell)} are both in ${describeCell(grid, cell)}. Move one, or refine the grid; pipes side by side are one culvert with the sum of their areas`,
      );
      taken.set(cell, place);
      return cell;
    });
    return {
      name,
      cells: [first, second],
      area: area / cellArea,
      height: area ** (1 / grid.cells.length),
      length: Math.hypot(...from.map((value, axis) => to[axis] - value)),
      coefficient,
    };
  });
}

function sectionsOf({ sections = {}, grid }: Case): Wetting['sections'] {
  return Object.entries(sections).map(([name, given]) => ({
    name,
    points: lineInCells(grid, `sections.${name}`, given),
  }));
}

/** In the terms of the case. */
export function wettingOf(definition: Case, domain: Domain, typicalDepth: number): Wetting {
  const { manning, rain, springs = {} } = definition;
  for (const key of ['springs', 'culverts', 'sections', 'levees'] as const)
    checkNames(key, Object.keys(definition[key] ?? {}), MOST_ENTRIES);
  return {
    film: FILM_SHARE * Math.min(typicalDepth, manning || rain ? 1 : Infinity),
    springs: Object.entries(springs).map(([name, { at }]) => cellAt(domain, `springs.${name}.at`, at)),
    culverts: culvertsOf(definition, domain),
    sections: sectionsOf(definition),
  };
}

/** The same as a solver gets it. */
export function solverWetting(
  wetting: Wetting,
  { lift, crests, bed }: Water,
  grid: Grid,
  { density, length }: Units,
): Wetting {
  return {
    ...wetting,
    film: wetting.film / density,
    lift: lift?.map((height) => height / density),
    crests: crests?.map((heights, axis) =>
      heights.map(
        (height, cell) => Math.max(0, height - Math.max(bed[cell], bed[cell - stride(grid, axis)])) / density || 0,
      ),
    ),
    culverts: wetting.culverts.map((culvert) => ({
      ...culvert,
      area: (culvert.area * length) / density,
      height: culvert.height / density,
      length: culvert.length / length,
    })),
  };
}
