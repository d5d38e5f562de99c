import type { Fields } from '../case/fields';
import { addScaled, difference } from '../cpu/operators';
import type { Grid } from '../scheme/grid';

export function speed({ velocity }: Pick<Fields, 'velocity'>): Float64Array {
  const squares = new Float64Array(velocity[0].length);
  for (const component of velocity) for (let i = 0; i < squares.length; i++) squares[i] += component[i] ** 2;
  return squares.map(Math.sqrt);
}

/** Its z component, by central differences. */
export function vorticity(grid: Grid, { velocity }: Pick<Fields, 'velocity'>): Float64Array {
  const curl = difference(grid, velocity[1], 0, false);
  addScaled(curl, -1, difference(grid, velocity[0], 1, false));
  return curl;
}
