import { memoisedWeakly } from '../common/memoised';
import { coordinates, spacing, stretches, type Grid } from '../model/grid';

const widthsOf = memoisedWeakly((grid: Grid): Float64Array[] =>
  spacing(grid).map((finest, axis) => stretches(grid, axis).map((stretch) => finest * stretch)),
);

/** Of the cell of this number in the grid, along each axis. */
export function cellWidths(grid: Grid, cell: number): number[] {
  return coordinates(grid, cell).map((i, axis) => widthsOf(grid)[axis][i]);
}
