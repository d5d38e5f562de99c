import { memoisedWeakly } from '../common/memoised';
import { cellCount, stride, threeAxes, type Grid } from './grid';
import { isPeriodic, type SidePair } from './sides';

/**
 * How the staggered scheme lays out a field: as the grid, with a layer of ghost cells beyond each side that is not periodic.
 * A face has the index of the cell above it, so the faces of an upper side are those of its ghost cells.
 */
export interface Layout {
  cells: number[];
  /** For each axis, 1 if it has ghost cells and 0 if it is periodic. */
  ghosts: number[];
  /** The cells along each axis with those ghosts, and how far apart two neighbours are. */
  shape: number[];
  strides: number[];
  count: number;
}

export function layoutOf({ grid: { cells }, sides }: { grid: Pick<Grid, 'cells'>; sides: SidePair[] }): Layout {
  const ghosts = sides.map((pair) => Number(!isPeriodic(pair)));
  const padded = { cells: cells.map((n, axis) => n + 2 * ghosts[axis]) };
  const strides = cells.map((_, axis) => stride(padded, axis));
  return { cells, ghosts, shape: padded.cells, strides, count: cellCount(padded) };
}

/** From −1 in a lower ghost cell up to the count of cells in an upper one. */
export function placeAlong({ ghosts, shape, strides }: Layout, index: number, axis: number): number {
  return (Math.floor(index / strides[axis]) % shape[axis]) - ghosts[axis];
}

export interface Indices {
  /** The index of each cell of the grid, and for each index its cell, or −1 if it is a ghost. */
  indexOf: Int32Array;
  cellOf: Int32Array;
  /** For each axis, the two neighbours of each index. Beyond a ghost cell lies that cell again. */
  below: Int32Array[];
  above: Int32Array[];
}

export const indicesOf = memoisedWeakly(({ cells, ghosts, shape, strides, count }: Layout): Indices => {
  const [nx, ny, nz] = threeAxes(cells, 1);
  const [gx, gy, gz] = threeAxes(ghosts, 0);
  const [, sy, sz] = threeAxes(strides, 0);
  const indexOf = new Int32Array(nx * ny * nz);
  const cellOf = new Int32Array(count).fill(-1);
  for (let cell = 0, z = gz; z < nz + gz; z++) {
    for (let y = gy; y < ny + gy; y++) {
      for (let x = gx; x < nx + gx; x++, cell++) cellOf[(indexOf[cell] = x + y * sy + z * sz)] = cell;
    }
  }
  const [below, above] = [-1, 1].map((towards) =>
    shape.map((n, axis) => {
      const neighbours = new Int32Array(count);
      const step = strides[axis];
      const edge = towards < 0 ? 0 : n - 1;
      for (let index = 0; index < count; index++) {
        const isEdge = Math.floor(index / step) % n === edge;
        neighbours[index] = index + towards * step * (!isEdge ? 1 : ghosts[axis] ? 0 : 1 - n);
      }
      return neighbours;
    }),
  );
  return { indexOf, cellOf, below, above };
});

/** A field of the grid in the layout, with `fill` in the ghost cells. */
export function padded(layout: Layout, field: ArrayLike<number>, fill = 0): Float64Array {
  const values = new Float64Array(layout.count).fill(fill);
  indicesOf(layout).indexOf.forEach((index, cell) => (values[index] = field[cell]));
  return values;
}
