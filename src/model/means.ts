import { dot, meanSquare } from '../common/field';
import { cellCount, cellSizes, cellVolume, type Grid } from './grid';

/** A field times the `cellSizes`, so that its sum is one over the volume. */
export function weighed(grid: Grid, field: Float64Array): Float64Array {
  const sizes = cellSizes(grid);
  return sizes ? field.map((value, cell) => value * sizes[cell]) : field;
}

/** The sum of the `cellSizes`. */
export function totalSize(grid: Grid): number {
  if (!cellSizes(grid)) return cellCount(grid);
  return grid.upper.reduce((volume, upper, axis) => volume * (upper - grid.lower[axis]), 1) / cellVolume(grid);
}

/** Over the volume of the domain. It is exact for a uniform field. */
export function meanOver(grid: Grid, field: Float64Array): number {
  const sizes = cellSizes(grid);
  let sum = 0;
  for (let cell = 0; cell < field.length; cell++) sum += (field[cell] - field[0]) * (sizes ? sizes[cell] : 1);
  return field[0] + sum / totalSize(grid);
}

/** The mean over the volume of the sum of the squares of some fields. */
export function meanSquareOver(grid: Grid, ...fields: Float64Array[]): number {
  if (!cellSizes(grid)) return meanSquare(...fields);
  return fields.reduce((sum, field) => sum + dot(weighed(grid, field), field), 0) / totalSize(grid);
}

export function varianceOver(grid: Grid, field: Float64Array): number {
  const mean = meanOver(grid, field);
  return meanSquareOver(
    grid,
    field.map((value) => value - mean),
  );
}
