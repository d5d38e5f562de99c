import { cumsum, greatest } from 'd3-array';
import { fluidBeside, type Domain } from './domain';
import { stretches, stride } from './grid';
import type { Model, Probe } from './model';
import { centresUpTo } from './regrid';
import { interiorCell } from './sides';

type Weighted = [cell: number, weight: number];

/** What a probe takes from one cell: this share of its q and its tracers, and this share of its σ. */
export interface Tap {
  cell: number;
  share: number;
  sigmaShare: number;
}

function normalised(weights: Weighted[]): Weighted[] {
  const total = weights.reduce((sum, [, weight]) => sum + weight, 0);
  return weights.map(([cell, weight]) => [cell, weight / total]);
}

/** The weights of linear interpolation between the cells round a point. */
export function cellsAround({ grid, sides }: Domain, position: number[]): Weighted[] {
  let corners: Weighted[] = [[0, 1]];
  grid.cells.forEach((_, axis) => {
    const place = centresUpTo(grid, axis, position[axis]);
    const below = Math.floor(place);
    const offsetOf = (i: number): number => stride(grid, axis) * interiorCell(sides[axis], grid.cells[axis], i);
    // A point on a surface may lie level with a solid cell's centre, and must still reach the fluid.
    corners = corners.flatMap(([cell, weight]) =>
      [below - 1, below, below + 1, below + 2].map((i): Weighted => [
        cell + offsetOf(i),
        weight * Math.max(1 - Math.abs(place - i), Math.abs(place - i) < 1.001 ? 1e-12 : 0),
      ]),
    );
  });
  return corners.filter(([, weight]) => weight > 0);
}

/**
 * The same between those that are fluid. Empty if there is none. Where the ground may be dry only the nearest counts,
 * as the height of a bank is no part of the water's.
 */
export function fluidAround(model: Model, position: number[]): Weighted[] {
  const around = cellsAround(model, position).filter(([cell]) => !model.solids?.owner[cell]);
  return normalised(isAshore(model, around) ? [greatest(around, ([, weight]) => weight)!] : around);
}

/** In the terms of a case a cell starts dry if its lift is its bed; a solver has added that to its depth at rest. */
function isAshore({ rest, water, wetting }: Model, cells: Weighted[]): boolean {
  if (wetting?.lift) return cells.some(([cell]) => rest![cell] === 0);
  return cells.some(([cell]) => water?.lift && rest![cell] + water.lift[cell] === 0);
}

/** The weights that extrapolate to a cell from those that follow it in a row along an axis. */
function extrapolation({ grid }: Domain, axis: number, cell: number, row: number[]): Weighted[] {
  const own = stretches(grid, axis);
  const widths = [cell, ...row].map((each) => own[Math.floor(each / stride(grid, axis)) % own.length]);
  const distances = cumsum(row, (_, i) => (widths[i] + widths[i + 1]) / 2);
  return row.map((each, i) => [
    each,
    distances.reduce((weight, other, k) => (k === i ? weight : (weight * other) / (other - distances[i])), 1),
  ]);
}

/** A solid cell's value, as the fluid beside it would go on: the mean over the directions in which there is some. */
function extrapolated(domain: Domain, cell: number, starts: Set<number>): Weighted[] {
  const rows = domain.sides.flatMap((_, axis) =>
    [-1, 1].flatMap((towards) => {
      const row: number[] = [];
      for (
        let next = fluidBeside(domain, cell, axis, towards);
        next !== undefined && row.length < 3;
        next = fluidBeside(domain, next, axis, towards)
      )
        row.push(next);
      return starts.has(row[0]) ? [extrapolation(domain, axis, cell, row)] : [];
    }),
  );
  return rows.flatMap((row) => row.map(([each, weight]): Weighted => [each, weight / rows.length]));
}

/** The pressure peaks on a surface, so there a probe extrapolates it. It takes only rows that start on its own side of the body. */
function pressureWeights(domain: Model, position: number[]): Weighted[] {
  const around = fluidAround(domain, position);
  if (domain.water?.hasFronts) return around;
  const own = new Set(around.map(([cell]) => cell));
  return normalised(
    cellsAround(domain, position).flatMap(([cell, weight]) =>
      domain.solids?.owner[cell]
        ? extrapolated(domain, cell, own).map(([each, share]): Weighted => [each, weight * share])
        : [[cell, weight] as Weighted],
    ),
  );
}

export function tapsOf(model: Model, { position }: Probe): Tap[] {
  const around = fluidAround(model, position);
  const taps = new Map<number, Tap>();
  const tapOf = (cell: number): Tap => taps.get(cell) ?? taps.set(cell, { cell, share: 0, sigmaShare: 0 }).get(cell)!;
  for (const [cell, weight] of around) tapOf(cell).share += weight;
  for (const [cell, weight] of pressureWeights(model, position)) tapOf(cell).sigmaShare += weight;
  return [...taps.values()];
}
