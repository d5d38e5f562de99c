import type { Domain } from './domain';
import { spacing, stride } from './grid';
import type { Model, Probe } from './model';
import { interiorCell } from './sides';
import { withoutStripes, type Weighted } from './stripes';

/** What a probe takes from one cell: this share of its q and its tracers, and this share of its σ. */
export interface Tap {
  cell: number;
  share: number;
  sigmaShare: number;
}

/** Linear interpolation between the fluid cells round a point. Empty if all that would count are solid. */
export function fluidAround({ grid, sides, solids }: Domain, position: number[]): Weighted[] {
  let corners: Weighted[] = [[0, 1]];
  spacing(grid).forEach((width, axis) => {
    const place = (position[axis] - grid.lower[axis]) / width - 0.5;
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
  const fluid = corners.filter(([cell, weight]) => weight > 0 && !solids?.owner[cell]);
  const total = fluid.reduce((sum, [, weight]) => sum + weight, 0);
  return fluid.map(([cell, weight]): Weighted => [cell, weight / total]).filter(([, weight]) => weight > 1e-9);
}

export function tapsOf(model: Model, { position }: Probe): Tap[] {
  const around = fluidAround(model, position);
  const taps = new Map<number, Tap>();
  const tapOf = (cell: number): Tap => taps.get(cell) ?? taps.set(cell, { cell, share: 0, sigmaShare: 0 }).get(cell)!;
  for (const [cell, weight] of around) tapOf(cell).share += weight;
  for (const [cell, weight] of model.hidesStripes ? withoutStripes(model, around) : around)
    tapOf(cell).sigmaShare += weight;
  return [...taps.values()];
}

/** A solver's record of a step has its end time, the force on each body, and q, σ and the tracers at each probe. */
export function recordLength({ grid, bodies, probes, tracers }: Model): number {
  const dimensions = grid.cells.length;
  const values = bodies.length * dimensions + probes.length * (dimensions + 1 + tracers.length);
  return values === 0 ? 0 : 1 + values;
}
