import { bisector, min } from 'd3-array';
import { cellCount, stride } from '../../model/grid';
import type { Points } from './points';
import type { Sampling } from './shape';

/** Where a line of cells meets the surface, in cells from its first centre; and 1 or −1 for the way that it faces, or 0 if the line only grazes it. */
export interface Crossing {
  place: number;
  facing: number;
}

/** The surface is shifted by these shares of a cell, so that no line of cells meets one of its edges exactly. */
const NUDGE = [1.234567e-7, 2.718281e-7, 1.618033e-7];

/**
 * A point within this share of a cell is on the surface, as round numbers and the 32 bits of a file leave it. Otherwise the nudge would
 * decide, and take the edges off one side of a block that lies on grid lines.
 */
const ROUNDING = 2 ** -12;

/** One axis of some points, as a surface meets it. Lengths count from the first point, so that map coordinates keep their digits. */
export interface Ruler {
  origin: number;
  /** Where the lines of points across this axis lie. */
  lines: Float64Array;
  /** A line grazes what it passes within this length. */
  slack: number;
  /** The `Crossing.place` of a length. It is whole if that is at one of the points. */
  inCells(length: number): number;
}

export function rulerOf({ cells, placeOf, stepsTo }: Points, axis: number): Ruler {
  const origin = placeOf(axis, 0);
  const widths = Float64Array.from({ length: cells[axis] }, (_, i) => placeOf(axis, i + 0.5) - placeOf(axis, i - 0.5));
  return {
    origin,
    lines: widths.map((width, i) => placeOf(axis, i) - origin - NUDGE[axis] * width),
    slack: ROUNDING * min(widths)!,
    inCells(length) {
      const place = stepsTo(axis, origin + length);
      return Math.abs(place - Math.round(place)) <= ROUNDING ? Math.round(place) : place;
    },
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

  const onSurface = new Set<number>();
  const near = new Set<number>();
  lines.forEach((crossed, axis) => {
    for (const [start, crossings] of crossed) {
      for (const { place } of crossings) {
        for (const i of [Math.floor(place), Math.ceil(place)])
          if (i >= 0 && i < grid.cells[axis]) (i === place ? onSurface : near).add(start + i * steps[axis]);
      }
    }
  });
  for (const cell of onSurface) {
    inside[cell] = 1;
    for (const step of steps) near.add(cell - step).add(cell + step);
  }
  const reach: Sampling['reach'] = (segments) =>
    Float64Array.from(segments, ({ cell, axis, share }) => {
      const i = Math.floor(cell / steps[axis]) % grid.cells[axis];
      const crossings = lines[axis].get(cell - i * steps[axis]) ?? [];
      const next = crossings[share > 0 ? places.left(crossings, i) : places.right(crossings, i) - 1];
      const toEnd = onSurface.has(cell + Math.sign(share) * steps[axis]) ? 1 : Infinity;
      const distance = Math.min(next ? Math.abs(next.place - i) : Infinity, toEnd);
      return distance <= Math.abs(share) ? distance : Infinity;
    });
  return { inside, near: [...near].filter((cell) => inside[cell] === 0), reach };
}
