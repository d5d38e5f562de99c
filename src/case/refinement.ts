import { scaledCells, type Grid } from '../model/grid';
import type { Overrides } from './parse';
import { MOST_GROWTH } from './schema';

/** Each grid of a study has so many times the cells of the one before, along each axis. */
const REFINEMENT = 1.5;

/** The cells along the longest axis of three grids, of which this one is the finest. */
export function studySides({ cells }: Grid): number[] {
  return [2, 1, 0].map((power) => Math.max(1, Math.round(Math.max(...cells) / REFINEMENT ** power)));
}

/** What gives a case so many cells along its longest axis. With a focus it is about so many: its cells, and how fast they grow, are scaled alike. */
export function withSide(grid: Grid, side: number): Overrides {
  const { focus } = grid;
  const factor = Math.max(...grid.cells) / side;
  if (!focus) return { 'grid.cells': scaledCells(grid, side) };
  const growth = factor === 1 ? focus.growth : Math.min(MOST_GROWTH, 1 + (focus.growth - 1) * factor);
  return { 'grid.cells': null, 'grid.focus': { ...focus, spacing: focus.spacing * factor, growth } };
}
