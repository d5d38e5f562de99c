import { extent, greatest, range } from 'd3-array';
import type { Domain } from '../model/domain';
import { cellsUpTo, coordinates, placeAt, type Grid } from '../model/grid';
import { viscosityOf, type Model } from '../model/model';
import { cellWidths } from './cell-widths';
import { cutCells, type Cutting } from './cut-cells';
import { Lattice } from './lattice';
import { cornersOf, shifted } from './shapes/points';
import type { Shape } from './shapes/shape';

/** The end of a body in a plane, where it thins to less than a cell: the trailing edge of a wing, or either end of a plate. */
export interface Tip {
  /** From 1. */
  body: number;
  /** The axis that it points along most, and 1 if it points up that axis or else −1. */
  axis: number;
  sense: number;
  place: number[];
  /** By how much its middle rises along the other axis, for a unit along this one. */
  slope: number;
}

/** A tip is looked for in so many cuts across it to a cell. */
const CUTS = 8;
/** It is judged over so many cells. */
const LENGTH = 4;

/** It ends thinner than this share of a cell. */
const BLUNTEST = 0.75;
/** It widens by less than this for a unit of its length, or 30°. */
const WIDEST = 0.54;

/** A body stands free if it is so many cells from the sides and from the other bodies. */
const CLEARANCE = 3;

/** `cell` is the last that the body touches that way. */
function tipAt(grid: Grid, shape: Shape, cell: number, axis: number, sense: number): Omit<Tip, 'body'> | undefined {
  const across = 1 - axis;
  const widths = cellWidths(grid, cell);
  // In cells, from that one's lower corner.
  const spans = [0, 1].map((each) => [
    each === axis && sense < 0 ? -1 : -LENGTH - 2,
    each === axis && sense > 0 ? 2 : LENGTH + 3,
  ]);
  const [lower, upper] = [0, 1].map((end) =>
    coordinates(grid, cell).map((i, each) => placeAt(grid, each, i) + spans[each][end] * widths[each]),
  );
  const points = cornersOf({
    lower,
    upper,
    cells: spans.map(([from, to], each) => (to - from) * (each === axis ? CUTS : 1)),
  });
  const lattice = new Lattice(points, [shape]);
  const strides = [1, points.cells[0]];
  const cuts = range(points.cells[axis]).map((i) => {
    const crossings = range(points.cells[across]).flatMap((j) =>
      [-1, 1].flatMap((towards) => {
        const hit = lattice.hit(i * strides[axis] + j * strides[across], across, towards);
        return hit ? points.placeOf(across, j + towards * hit.reach) : [];
      }),
    );
    const [low, high] = extent(crossings) as [number, number];
    const thickness = crossings.length === 2 ? high - low : Infinity;
    return { isCut: crossings.length > 0, along: points.placeOf(axis, i), middle: (low + high) / 2, thickness };
  });
  if (sense > 0) cuts.reverse();
  const last = cuts.findIndex(({ isCut }) => isCut);
  // The last cut may pass through a blunt base.
  const [end, next, root] = [1, 3, CUTS * LENGTH].map((k) => cuts[last + k]);
  if (last < 1 || !root) return undefined;
  // A round nose widens fastest at its end.
  const isSlender = [next, root].every(
    (cut) => cut.thickness - end.thickness < WIDEST * Math.abs(cut.along - end.along),
  );
  if (!isSlender || end.thickness > BLUNTEST * widths[across]) return undefined;
  const { along } = cuts[last];
  const slope = (end.middle - root.middle) / (end.along - root.along);
  const middle = end.middle + slope * (along - end.along);
  return { axis, sense, slope, place: axis === 0 ? [along, middle] : [middle, along] };
}

/** Those of the bodies that stand free, the lower end of each first. */
export function tipsOf({ grid }: Domain, shapes: Shape[], { cut }: Cutting): Tip[] {
  if (grid.cells.length !== 2) return [];
  const ownerAt = ([i, j]: number[]): number => cut.get(i + j * grid.cells[0])?.body ?? 0;
  const offsets = range(-CLEARANCE, CLEARANCE + 1);
  return shapes.flatMap((shape, number) => {
    const body = number + 1;
    const cells = shape.isAngular ? [] : [...cut].flatMap(([cell, own]) => (own.body === body ? cell : []));
    const isClear = (cell: number): boolean => {
      const [i, j] = coordinates(grid, cell);
      const isInside = [i, j].every((own, axis) => own >= CLEARANCE && own < grid.cells[axis] - CLEARANCE);
      return isInside && offsets.every((a) => offsets.every((b) => [0, body].includes(ownerAt([i + a, j + b]))));
    };
    if (cells.length === 0 || !cells.every(isClear)) return [];
    const tipsAlong = (axis: number): Tip[] =>
      [-1, 1].flatMap((sense) => {
        const tip = tipAt(
          grid,
          shape,
          greatest(cells, (cell) => sense * coordinates(grid, cell)[axis])!,
          axis,
          sense,
        );
        return tip ? { ...tip, body } : [];
      });
    // A tip that points along a diagonal would be found on both axes.
    const found = tipsAlong(0);
    return found.length > 0 ? found : tipsAlong(1);
  });
}

/**
 * What is thinner than a cell closes the nearest faces, which is true to its shape only if it lies along them. Without viscosity
 * a step of half a cell at a tip would change the lift, or the wave drag, by a third. So a body with a tip is moved across it, by
 * half a cell at most, until that is on a line of the grid. This hardly changes its moment, as the lift points that way too.
 */
export function withTipsOnGrid(model: Model, shapes: Shape[]): Shape[] {
  const { grid } = model;
  if (grid.cells.length !== 2 || viscosityOf(model) > 0 || shapes.every(({ isAngular }) => isAngular)) return shapes;
  const tips = tipsOf(model, shapes, cutCells(model, shapes));
  return shapes.map((shape, number) => {
    const tip = tips.find(({ body }) => body === number + 1);
    if (!tip) return shape;
    const across = 1 - tip.axis;
    const line = placeAt(grid, across, Math.round(cellsUpTo(grid, across, tip.place[across])));
    const offset = [0, 0].with(across, tip.place[across] - line);
    return { ...shape, sample: (points) => shape.sample(shifted(points, offset)) };
  });
}
