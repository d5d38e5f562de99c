import { bisector } from 'd3-array';
import { cellCount, stride } from '../../model/grid';
import type { Points } from './points';
import type { Sampling } from './shape';

/** Where a line of cells passes through the surface, in cells from its first centre; and 1 or −1 for the way that it faces. */
export interface Crossing {
  place: number;
  facing: number;
}

/** The surface is shifted by these shares of a cell, so that no line of cells meets one of its edges exactly. */
const NUDGE = [1.234567e-7, 2.718281e-7, 1.618033e-7];

/** One axis of some points, as a surface meets it. Lengths count from the first point, so that map coordinates keep their digits. */
export interface Ruler {
  origin: number;
  /** Where the lines of points across this axis lie. */
  lines: Float64Array;
  /** The `Crossing.place` of a length. */
  inCells(length: number): number;
}

export function rulerOf({ cells, placeOf, stepsTo }: Points, axis: number): Ruler {
  const origin = placeOf(axis, 0);
  const nudgeAt = (i: number): number => NUDGE[axis] * (placeOf(axis, i + 0.5) - placeOf(axis, i - 0.5));
  return {
    origin,
    lines: Float64Array.from({ length: cells[axis] }, (_, i) => placeOf(axis, i) - origin - nudgeAt(i)),
    inCells: (length) => stepsTo(axis, origin + length) + NUDGE[axis],
  };
}

const places = bisector(({ place }: Crossing) => place);

export const byPlace = (first: Crossing, second: Crossing): number => first.place - second.place;

/**
 * Each axis votes on each cell, by the crossings before it: by their count or, so that parts may overlap, by the ways that
 * they face. A line that goes in and does not come out has passed a hole, and has no vote.
 */
function voteOnCells(grid: Points, lines: Map<number, Crossing[]>[], isOriented: boolean): Uint8Array {
  const votes = new Int8Array(cellCount(grid)).fill(-lines.length);
  const isInside = (winding: number): boolean => (isOriented ? winding : winding % 2) !== 0;
  lines.forEach((crossed, axis) => {
    const step = stride(grid, axis);
    for (const [start, crossings] of crossed) {
      const abstains = isInside(crossings.reduce((sum, { facing }) => sum + facing, 0));
      for (let i = 0, next = 0, winding = 0; i < grid.cells[axis]; i++) {
        while (next < crossings.length && crossings[next].place < i) winding += crossings[next++].facing;
        votes[start + i * step] += abstains ? 1 : isInside(winding) ? 2 : 0;
      }
    }
  });
  return new Uint8Array(votes.length).map((_, cell) => Number(votes[cell] > 0));
}

/** `lines` has, for each axis, the crossings of each line of cells that meets the surface, by its first cell. They are sorted here. */
export function sampleCrossings(grid: Points, lines: Map<number, Crossing[]>[], isOriented: boolean): Sampling {
  for (const crossed of lines) for (const crossings of crossed.values()) crossings.sort(byPlace);
  const inside = voteOnCells(grid, lines, isOriented);
  const steps = grid.cells.map((_, axis) => stride(grid, axis));

  const near = new Set<number>();
  lines.forEach((crossed, axis) => {
    for (const [start, crossings] of crossed) {
      for (const i of crossings.flatMap(({ place }) => [Math.floor(place), Math.ceil(place)]))
        if (i >= 0 && i < grid.cells[axis] && !inside[start + i * steps[axis]]) near.add(start + i * steps[axis]);
    }
  });
  const reach: Sampling['reach'] = (segments) =>
    Float64Array.from(segments, ({ cell, axis, share }) => {
      const i = Math.floor(cell / steps[axis]) % grid.cells[axis];
      const crossings = lines[axis].get(cell - i * steps[axis]) ?? [];
      const next = crossings[share > 0 ? places.left(crossings, i) : places.right(crossings, i) - 1];
      const distance = next ? Math.abs(next.place - i) : Infinity;
      return distance <= Math.abs(share) ? distance : Infinity;
    });
  return { inside, near: [...near], reach };
}
