import { descending, mean, range, sum } from 'd3-array';
import { marked } from '../common/field';
import { inner, unit } from '../common/vector';
import type { Solids } from '../model/domain';
import { placeAt, type Grid } from '../model/grid';
import { indicesOf, placeAlong } from '../model/layout';
import type { Model } from '../model/model';

/** The flat piece of a surface in one cell, in the units of the grid. */
export interface Facet {
  cell: number;
  /** Its area times its normal, which points into the fluid. */
  area: number[];
  point: number[];
  /** Where it meets the edges of the cell. */
  corners: number[][];
  /** Those of the cell. */
  widths: number[];
}

export type Cuts = Pick<Solids, 'layout' | 'apertures' | 'fraction'>;

const BISECTIONS = 24;

/** In cells. */
const ROUNDING = 1e-6;

/** The share of a face, about its centre, on which a plane with these two slopes along it lies above `level`. */
function shareAbove(steep: number, gentle: number, level: number): number {
  if (gentle < ROUNDING) return steep < ROUNDING ? Number(level < 0) : Math.min(1, Math.max(0, 0.5 - level / steep));
  const corner = (reach: number): number => Math.max(0, reach / 2 - level) ** 2;
  const area = corner(steep + gentle) - corner(steep - gentle) - corner(gentle - steep) + corner(-steep - gentle);
  return area / (2 * steep * gentle);
}

/** How far from the centre of a unit cell a plane must lie, to leave so much of its faces `open` in all. */
function offsetOf(normal: number[], open: number): number {
  const slopes = normal.map((_, axis) => [...normal.toSpliced(axis, 1).map(Math.abs), 0, 0].sort(descending));
  let reach = sum(normal, Math.abs) / 2;
  let offset = 0;
  for (let i = 0; i < BISECTIONS; i++) {
    let left = 0;
    for (let axis = 0; axis < normal.length; axis++) {
      const { 0: steep, 1: gentle } = slopes[axis];
      const half = normal[axis] / 2;
      left += shareAbove(steep, gentle, offset + half) + shareAbove(steep, gentle, offset - half);
    }
    offset += (reach /= 2) * (left > open ? 1 : -1);
  }
  return offset;
}

/** Where that plane meets the edges of the cell. */
function cornersOf(normal: number[], offset: number): number[][] {
  return range(2 ** normal.length).flatMap((number) => {
    const corner = normal.map((_, axis) => ((number >> axis) & 1) - 0.5);
    return normal.flatMap((part, axis) => {
      const share = (offset - inner(normal, corner)) / part;
      return corner[axis] < 0 && Math.abs(share - 0.5) <= 0.5 ? [corner.with(axis, share - 0.5)] : [];
    });
  });
}

/** The facet that closes what the apertures of a cell leave open. Undefined if they leave nothing. */
function facetAt(grid: Grid, { layout, apertures, fraction }: Cuts, index: number): Facet | undefined {
  const { above, cellOf } = indicesOf(layout);
  if (!(fraction[cellOf[index]] > 0) || apertures.every((own, axis) => own[index] === own[above[axis][index]]))
    return undefined;
  const rises = apertures.map((own, axis) => own[above[axis][index]] - own[index]);
  const open = sum(apertures, (own, axis) => own[above[axis][index]] + own[index]);
  const placeOf = (share: number, axis: number): number =>
    placeAt(grid, axis, placeAlong(layout, index, axis) + 0.5 + share);
  const corners = cornersOf(unit(rises), offsetOf(unit(rises), open)).map((corner) => corner.map(placeOf));
  const widths = rises.map((_, axis) => placeOf(0.5, axis) - placeOf(-0.5, axis));
  const volume = widths.reduce((product, width) => product * width);
  return {
    cell: cellOf[index],
    area: rises.map((rise, axis) => (rise * volume) / widths[axis]),
    point: rises.map((_, axis) => mean(corners, (corner) => corner[axis])!),
    corners,
    widths,
  };
}

/** Of all that cuts a grid. */
export function facetsOf(grid: Grid, cuts: Cuts): Facet[] {
  const { indexOf, above } = indicesOf(cuts.layout);
  const isCut = new Uint8Array(indexOf.length);
  cuts.apertures.forEach((own, axis) => {
    const next = above[axis];
    for (let cell = 0; cell < isCut.length; cell++)
      if (own[indexOf[cell]] !== own[next[indexOf[cell]]]) isCut[cell] = 1;
  });
  return marked(isCut).flatMap((cell) => facetAt(grid, cuts, indexOf[cell]) ?? []);
}

/** For each body. One that moves has none here. */
export function facetsOfBodies({ grid, solids, bodies }: Model): Facet[][] {
  const facets = bodies.map((): Facet[] => []);
  if (!solids) return facets;
  const { layout, walls, apertures } = solids;
  const owners = new Map<number, number>();
  walls.faces.forEach((number, wall) => {
    const axis = Math.floor(number / layout.count);
    const face = number % layout.count;
    if (apertures[axis][face] === 1 || walls.bodies[wall] >= bodies.length) return;
    for (const index of [face, indicesOf(layout).below[axis][face]]) owners.set(index, walls.bodies[wall]);
  });
  for (const [index, body] of owners) {
    const facet = facetAt(grid, solids, index);
    if (facet) facets[body].push(facet);
  }
  return facets;
}

/** The velocity at which the surface slides along itself, on a facet. */
export function slidingOn({ layout, walls }: Solids): (facet: Facet) => number[] {
  const speeds = new Map(Array.from(walls.faces, (number, wall) => [number, walls.sliding[wall]]));
  const { indexOf, above } = indicesOf(layout);
  return ({ cell }) =>
    above.map(
      (next, axis) => mean([indexOf[cell], next[indexOf[cell]]], (face) => speeds.get(axis * layout.count + face)) ?? 0,
    );
}
