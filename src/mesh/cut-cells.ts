import { sum } from 'd3-array';
import { marked } from '../common/field';
import type { Domain, Solids } from '../model/domain';
import { indicesOf, layoutOf, type Layout } from '../model/layout';
import { Corners, type CutCell } from './corners';
import { Lattice } from './lattice';
import { centresOf } from './shapes/points';
import type { Shape } from './shapes/shape';

/** An aperture is a whole number of these, so that both back ends have the same. */
export const APERTURE_UNIT = 2 ** -14;

/** An aperture within this of 0 or of 1 is taken for that. */
const SLIVER = 2 ** -9;

/**
 * A cell has at least this share of the volume that its second widest face would sweep. So fluid takes at least this share
 * of the usual time to cross it, and a sliver of a cell cannot limit the step.
 */
const LEAST_SWEEP = 0.5;

/** The solids without their walls, and what src/mesh/walls.ts needs to find those. */
export interface Cutting extends Omit<Solids, 'walls'> {
  /** By their numbers in the grid: the cells that a surface passes through or touches. */
  cut: Map<number, CutCell>;
}

function snapped(aperture: number): number {
  return aperture < SLIVER ? 0 : aperture > 1 - SLIVER ? 1 : APERTURE_UNIT * Math.round(aperture / APERTURE_UNIT);
}

/** Its lower and upper face along each axis, as pairs of the axis and the index. */
export function facesOf(layout: Layout, cell: number): [axis: number, face: number][] {
  const { indexOf, above } = indicesOf(layout);
  return above.flatMap((next, axis): [number, number][] => [
    [axis, indexOf[cell]],
    [axis, next[indexOf[cell]]],
  ]);
}

/**
 * Of the face between two cells, of which one is cut and one may be a ghost. Corners miss what is thinner than a cell, so the link
 * between the two centres has a say. It shuts a face that they take for whole, and one of a split cell; that makes a plate of
 * any thickness tight. And it opens a gap.
 */
function apertureBetween(
  { cut }: Cutting,
  centres: Lattice,
  wholeOwners: Uint8Array,
  axis: number,
  upperAndLower: number[],
): number {
  let aperture = 1;
  let isSplit = false;
  let isBuried = false;
  let isBlocked = false;
  for (let side = 0; side < 2; side++) {
    const cell = upperAndLower[side];
    if (cell < 0) continue;
    const own = cut.get(cell);
    aperture = Math.min(aperture, snapped(own?.faces[axis][side].aperture ?? Number(!wholeOwners[cell])));
    isSplit ||= own?.isSplit ?? false;
    isBuried ||= centres.owner[cell] > 0;
    isBlocked ||= (centres.hit(cell, axis, 2 * side - 1)?.reach ?? 1) <= 0.5 + SLIVER;
  }
  const isShut = (isSplit && (isBuried || isBlocked)) || (isBlocked && aperture === 1);
  return isShut ? 0 : aperture || Number(!isBuried && !isBlocked);
}

function findApertures(cutting: Cutting, centres: Lattice, wholeOwners: Uint8Array): void {
  const { layout, apertures, cut } = cutting;
  const { indexOf, cellOf, below, above } = indicesOf(layout);
  apertures.forEach((own, axis) => {
    const before = below[axis];
    for (let face = 0; face < own.length; face++) {
      const lower = cellOf[before[face]];
      const upper = cellOf[face];
      const isClosed = (lower >= 0 && wholeOwners[lower] > 0) || (upper >= 0 && wholeOwners[upper] > 0);
      if ((lower >= 0 || upper >= 0) && !isClosed) own[face] = 1;
    }
    for (const cell of cut.keys())
      for (const face of [indexOf[cell], above[axis][indexOf[cell]]])
        own[face] = apertureBetween(cutting, centres, wholeOwners, axis, [cellOf[face], cellOf[before[face]]]);
  });
}

/** A cut cell's share of fluid. It loses its facet if its walls are just its closed faces. */
function fractionOf({ layout, apertures }: Cutting, centres: Lattice, cell: number, own: CutCell): number {
  const open = facesOf(layout, cell).map(([axis, face]) => apertures[axis][face]);
  const [widest, second] = open.toSorted((a, b) => b - a);
  const isClear = (face: number): boolean => (centres.hit(cell, face >> 1, face % 2)?.reach ?? 1) > 0.5 - SLIVER;
  if (own.isSplit || (!centres.owner[cell] && open.every((aperture, face) => aperture % 1 === 0 && isClear(face))))
    Object.assign(own, { facet: undefined, volume: widest });
  // A dead end that holds next to nothing is no cell.
  if (widest === 0 || (second === 0 && own.volume < SLIVER)) return 0;
  return Math.min(1, Math.max(own.volume, LEAST_SWEEP * second));
}

/** What a sliver has beyond its true volume is taken from its larger neighbours. Otherwise sound would cross a cavity late, to first order. */
function repaySlivers({ layout, apertures, fraction, cut }: Cutting): void {
  const { cellOf, below } = indicesOf(layout);
  const before = fraction.slice();
  for (const [cell, { volume }] of cut) {
    if (!(before[cell] > volume + SLIVER)) continue;
    const lenders = facesOf(layout, cell)
      .map(([axis, face], i) => ({ other: cellOf[i % 2 ? face : below[axis][face]], share: apertures[axis][face] }))
      .filter(({ other, share }) => share > 0 && before[other] > LEAST_SWEEP);
    const debt = (before[cell] - volume) / sum(lenders, ({ share }) => share);
    for (const { other, share } of lenders) fraction[other] = Math.max(LEAST_SWEEP, fraction[other] - debt * share);
  }
}

/** A plane that cuts the axes at the distances θ from a centre is 1/√(Σ 1/θ²) away. */
function depthsOf(centres: Lattice, layout: Layout): Float32Array {
  const { owner, bordering, points } = centres;
  const { indexOf, cellOf, below, above } = indicesOf(layout);
  const sums = new Map<number, number>();
  const add = (cell: number, gap: number): unknown => sums.set(cell, (sums.get(cell) ?? 0) + Math.max(gap, 1e-2) ** -2);
  for (const cell of marked(bordering)) {
    for (let face = 0; face < 2 * points.cells.length; face++) {
      const found = centres.hit(cell, face >> 1, face % 2);
      const beyond = cellOf[(face % 2 ? above : below)[face >> 1][indexOf[cell]]];
      if (!found || !owner[beyond]) continue;
      add(cell, found.reach);
      add(beyond, 1 - found.reach);
    }
  }
  const depths = new Float32Array(owner.length);
  for (let cell = 0; cell < depths.length; cell++) depths[cell] = owner[cell] ? 1 : -1;
  for (const [cell, total] of sums) depths[cell] /= Math.sqrt(total);
  return depths;
}

/** Closes these cells and their faces, and then any cell that has no open face left. `bodyOf` gives their owners. */
export function closeCells(cutting: Cutting, cells: Iterable<number>, bodyOf: (cell: number) => number): void {
  const { layout, apertures, fraction, owner, depths } = cutting;
  const { cellOf, below } = indicesOf(layout);
  for (const cell of cells) {
    fraction[cell] = 0;
    depths[cell] = Math.abs(depths[cell]);
    owner[cell] ||= bodyOf(cell);
    const faces = facesOf(layout, cell).filter(([axis, face]) => apertures[axis][face] > 0);
    for (const [axis, face] of faces) apertures[axis][face] = 0;
    const isStranded = (other: number): boolean =>
      owner[other] > 0 && fraction[other] > 0 && facesOf(layout, other).every(([axis, face]) => !apertures[axis][face]);
    closeCells(
      cutting,
      faces.flatMap(([axis, face]) => [cellOf[face], cellOf[below[axis][face]]]).filter(isStranded),
      bodyOf,
    );
  }
}

/** Cuts the bodies out of the grid. Where they overlap, the first has the cell. */
export function cutCells(domain: Domain, shapes: Shape[]): Cutting {
  const layout = layoutOf(domain);
  const centres = new Lattice(centresOf(domain.grid), shapes, 0.5 + SLIVER);
  const corners = new Corners(domain.grid, shapes);
  const cut = new Map<number, CutCell>();
  const wholeOwners = new Uint8Array(centres.owner.length);
  const fraction = new Float32Array(wholeOwners.length);
  for (let cell = 0; cell < wholeOwners.length; cell++) {
    const owner = centres.owner[cell];
    const whole = corners.wholeOwner(cell);
    if (whole !== undefined && whole > 0 === owner > 0 && !centres.bordering[cell]) {
      wholeOwners[cell] = whole;
      fraction[cell] = Number(whole === 0);
    } else {
      const own = corners.cut(cell);
      const met = Math.max(...facesOf(layout, cell).map(([axis], i) => centres.hit(cell, axis, i % 2)?.body ?? 0));
      // A centre that differs from all its corners lies in something smaller than the cell.
      cut.set(cell, {
        ...own,
        body: owner || own.body || met,
        isSplit: own.isSplit || (!own.facet && own.volume > 0 === owner > 0),
      });
    }
  }

  const cutting = {
    layout,
    cut,
    owner: centres.owner.slice(),
    fraction,
    apertures: layout.cells.map(() => new Float32Array(layout.count)),
    depths: depthsOf(centres, layout),
  };
  findApertures(cutting, centres, wholeOwners);
  for (const [cell, own] of cut) cutting.fraction[cell] = fractionOf(cutting, centres, cell, own);
  repaySlivers(cutting);
  closeCells(
    cutting,
    [...cut.keys()].filter((cell) => cutting.fraction[cell] === 0),
    (cell) => cut.get(cell)!.body || 1,
  );
  return cutting;
}
