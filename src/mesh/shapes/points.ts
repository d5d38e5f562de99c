import { memoisedWeakly } from '../../common/memoised';
import { cellsUpTo, placeAt, type Grid } from '../../model/grid';

/** Points in rows along the axes, evenly spaced or not. They are numbered as the cells of a grid are, and a step from one to the next counts as a cell. */
export interface Points {
  /** How many there are along each axis. */
  cells: number[];
  /** The coordinate that lies so many steps from the first. */
  placeOf(axis: number, steps: number): number;
  /** The inverse of that. */
  stepsTo(axis: number, place: number): number;
}

export const centresOf = memoisedWeakly((grid: Grid): Points => ({
  cells: grid.cells,
  placeOf: (axis, steps) => placeAt(grid, axis, steps + 0.5),
  stepsTo: (axis, place) => cellsUpTo(grid, axis, place) - 0.5,
}));

export function cornersOf(grid: Grid): Points {
  return {
    cells: grid.cells.map((n) => n + 1),
    placeOf: (axis, steps) => placeAt(grid, axis, steps),
    stepsTo: (axis, place) => cellsUpTo(grid, axis, place),
  };
}

/** The same points, each moved by `shift`. */
export function shifted({ cells, placeOf, stepsTo }: Points, shift: number[]): Points {
  return {
    cells,
    placeOf: (axis, steps) => placeOf(axis, steps) + shift[axis],
    stepsTo: (axis, place) => stepsTo(axis, place - shift[axis]),
  };
}
