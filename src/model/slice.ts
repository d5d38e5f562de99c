import type { Field } from '../common/field';
import { stride, type Grid } from './grid';
import type { Plane } from './quantities';

/** One layer of cells normal to an axis. A grid of one or two dimensions is its own layer 0 normal to z. */
export interface Slice {
  normal: number;
  layer: number;
}

export function middleSlice({ cells }: Grid, normal = 2): Slice {
  return { normal, layer: Math.floor((cells[normal] ?? 0) / 2) };
}

/** The axes that run across and up in the picture. */
export function planeAxes({ normal }: Slice): Plane {
  return normal === 0 ? [1, 2] : [0, 3 - normal];
}

export function planeSize({ cells }: Grid, slice: Slice): { columns: number; rows: number } {
  const [across, up] = planeAxes(slice);
  return { columns: cells[across], rows: cells[up] ?? 1 };
}

export function cutPlane(grid: Grid, slice: Slice, field: Field): Field {
  if (grid.cells.length < 3) return field;
  const { columns, rows } = planeSize(grid, slice);
  const [across, up, through] = [...planeAxes(slice), slice.normal].map((axis) => stride(grid, axis));
  return Float64Array.from(
    { length: columns * rows },
    (_, i) => field[slice.layer * through + (i % columns) * across + Math.floor(i / columns) * up],
  );
}
