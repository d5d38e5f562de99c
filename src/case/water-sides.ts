import { min, pairs, range, sum } from 'd3-array';
import { formatNumber } from '../common/format';
import { fluidBeside, type Domain } from '../model/domain';
import { ROUNDING } from '../model/fields';
import { AXIS_NAMES, cellsUpTo, stretches, type Grid } from '../model/grid';
import { onFaces, openSides, type OpenSide } from '../model/openings';
import { SIDE_NAMES, type Opening, type SidePair } from '../model/sides';
import type { Water } from '../model/terrain';
import { refuseIf } from './refusals';
import type { Case, SideKeys } from './schema';
import { dischargeFormulas } from './sources';

/** The slope of the bed at a free outflow is that over so many cells, as real ground is rough. */
const SLOPE_CELLS = 8;

/** The faces whose centres lie `between` two places along a side; or the nearest one. */
function spanOf(grid: Grid, axis: number, place: string, between: number[]): Opening['span'] {
  refuseIf(grid.cells.length < 2, `${place} needs a grid of two axes`);
  const along = 1 - axis;
  const lower = grid.lower[along];
  const upper = grid.upper[along];
  const count = grid.cells[along];
  const from = Math.min(...between);
  const to = Math.max(...between);
  refuseIf(
    from === to || to <= lower || from >= upper,
    `${place} is from ${from} to ${to}, which is no part of the side: its ${AXIS_NAMES[along]} runs from ${lower} to ${upper}`,
  );
  const [start, end] = [from, to].map((value) => Math.min(count, Math.max(0, cellsUpTo(grid, along, value))));
  const first = Math.ceil(start - 0.5);
  const last = Math.floor(end - 0.5);
  const middle = Math.floor((start + end) / 2);
  return first <= last ? [first, last] : [middle, middle];
}

/** What the keys that only water has make of an opening, on the side of this number. */
export function waterOpening(definition: Case, side: number, keys: SideKeys, opening: Opening): Opening {
  const { grid } = definition;
  const axis = side >> 1;
  const place = `sides.${SIDE_NAMES[side]}`;
  const { discharge, rating, free, between, velocity, momentum, surface, depth, absorb } = keys;
  const rivals =
    opening.kind === 'inflow'
      ? { discharge, velocity, momentum }
      : { free, rating, ...(free || rating ? { surface, depth, absorb } : {}) };
  const given = Object.entries(rivals).flatMap(([key, value]) => (value === undefined || value === false ? [] : key));
  refuseIf(given.length > 1, `${place} has both ${given[0]} and ${given[1]}; give only one`);

  const own = { ...opening, span: between && spanOf(grid, axis, `${place}.between`, between), isFree: free };
  if (discharge === undefined && !rating) return own;
  const width = grid.cells.length > 1 ? grid.upper[1 - axis] - grid.lower[1 - axis] : 1;
  const [total] = dischargeFormulas(
    definition,
    `${place}.`,
    { discharge: discharge ?? 0 },
    (side % 2 ? -1 : 1) / width,
  ).components;
  return {
    ...own,
    // To the solver a rating curve is an inflow whose discharge is negative.
    kind: 'inflow',
    motionForm: 'momentum',
    densityForm: rating ? undefined : opening.densityForm,
    formulas: { ...opening.formulas, components: opening.formulas.components.with(axis, total) },
    isShared: true,
    rating: Array.isArray(rating) ? rating.map(([height, passed]) => [height, passed / width]) : undefined,
  };
}

/** By how much the bed falls over the last half cell before each face of a side, or 0 if it does not. */
function fallsOn(domain: Domain, { axis, upper, cells }: OpenSide, bed: Float64Array): number[] {
  const widths = upper ? stretches(domain.grid, axis).reverse() : stretches(domain.grid, axis);
  return cells.map((cell) => {
    const row = [cell];
    for (const k of range(SLOPE_CELLS)) row.push(fluidBeside(domain, row[k], axis, 1 - 2 * upper) ?? row[k]);
    const fall = bed[row.at(-1)!] - bed[cell];
    const run = sum(pairs(widths.subarray(0, new Set(row).size), (outer, inner) => (outer + inner) / 2));
    return fall > ROUNDING * Math.abs(bed[cell]) ? (fall * widths[0]) / (2 * run) : 0;
  });
}

/** The sides of shallow water, with `Opening.ground` and `datum`. One that names neither depth nor surface has the initial surface. */
export function withDatums(definition: Case, domain: Domain, { level, bed, edges, lift }: Water): SidePair[] {
  const sides = domain.sides.map((pair): SidePair => [...pair]);
  for (const side of openSides(domain)) {
    const { name, axis, upper, opening, firstFace, cells } = side;
    const keys = definition.sides![name as (typeof SIDE_NAMES)[number]];
    const { depth, surface } = typeof keys === 'object' ? keys : ({} as SideKeys);
    const falls = opening.isFree ? fallsOn(domain, side, bed) : cells.map(() => 0);
    const faces = onFaces(domain, side, bed).map((height, face) => {
      const cell = cells[face];
      const edge = edges[firstFace + face];
      if (!lift) return { rest: level - height, lift: 0, initial: edge };
      const inside = level - bed[cell] + lift[cell];
      if (falls[face] > 0) return { rest: inside, lift: lift[cell] - falls[face], initial: 0 };
      return inside > 0
        ? { rest: level - height + edge, lift: edge, initial: 0 }
        : { rest: 0, lift: height - level, initial: 0 };
    });
    const datum = faces.map((face) =>
      depth !== undefined ? face.rest : surface !== undefined ? level + face.lift : -face.initial,
    );
    const ground = {
      rest: faces.map(({ rest }) => rest),
      lift: faces.map((face) => face.lift),
      falls: falls.map(Boolean),
    };
    const top = opening.rating?.at(-1)![0];
    const lowest = min(cells, (cell) => bed[cell])!;
    refuseIf(
      top !== undefined && top <= lowest,
      `sides.${name}.rating ends at a surface of ${top}, below the bed of that side, which is at ${formatNumber(lowest, 6)} or higher. Its first column is a height over the datum of the bed, and not a depth`,
    );
    const rating = opening.rating?.map(([height, passed]) => [height - level, passed]);
    sides[axis][upper] = { ...sides[axis][upper], opening: { ...opening, datum, ground, rating } };
  }
  return sides;
}
