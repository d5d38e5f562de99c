import type { Equations } from './equations';
import type { Gas } from './gas';
import { spacing, type Grid } from './grid';
import { isFlat, type SidePair } from './sides';
import type { Source } from './sources';
import type { Units } from './units';

/** What is solved. It is plain data, so that it can be sent to a page or a worker. */
export interface Model {
  grid: Grid;
  /** One pair an axis. */
  sides: SidePair[];
  equations: Equations;
  gas: Gas;
  sources: Source[];
  /** The names of the passive scalars. */
  tracers: string[];
  /** Those of all the numbers here, but for the formulas of sources, which keep the units of the case. */
  units: Units;
}

/** Δx along each axis, as far as it bounds a step: it is infinite along a flat axis. */
export function resolvedWidths({ grid, sides }: Pick<Model, 'grid' | 'sides'>): number[] {
  return spacing(grid).map((width, axis) => (isFlat(grid.cells[axis], sides[axis]) ? Infinity : width));
}

/** The axes that are not flat, but at least 1. */
export function flowDimensions(domain: Pick<Model, 'grid' | 'sides'>): number {
  return resolvedWidths(domain).filter(Number.isFinite).length || 1;
}
