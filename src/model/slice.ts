import type { Field } from '../common/field';
import type { Domain } from './domain';
import { stride, type Grid } from './grid';
import type { Plane } from './quantities';
import { cellAlong } from './regrid';

/** One layer of cells normal to an axis. A grid of one or two dimensions is its own layer 0 normal to z. */
export interface Slice {
  normal: number;
  layer: number;
}

/** Of the grid, or of its focus. */
export function middleSlice(grid: Grid, normal = 2): Slice {
  const { cells, focus } = grid;
  if (focus && normal < cells.length)
    return { normal, layer: cellAlong(grid, normal, (focus.lower[normal] + focus.upper[normal]) / 2) };
  return { normal, layer: Math.floor((cells[normal] ?? 0) / 2) };
}

/** The middle layer normal to z, unless that shows less than half the outline of the bodies that another does. */
export function tellingSlice({ grid, solids }: Domain): Slice {
  const middle = middleSlice(grid);
  const outlines = new Array<number>(grid.cells[2] ?? 1).fill(0);
  const [nx, ny = 1] = grid.cells;
  solids?.owner.forEach((body, cell, owner) => {
    const differs = (step: number, has: boolean): number => Number(has && !body !== !owner[cell - step]);
    outlines[Math.floor(cell / (nx * ny))] += differs(1, cell % nx > 0) + differs(nx, cell % (nx * ny) >= nx);
  });
  const longest = Math.max(...outlines);
  if (2 * outlines[middle.layer] >= longest) return middle;
  const layers = [...outlines.keys()].filter((layer) => outlines[layer] === longest);
  return { ...middle, layer: layers[Math.floor(layers.length / 2)] };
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
