import { range } from 'd3-array';
import type { Field } from '../common/field';
import { cellCount, cellsUpTo, centres, edges, placeAt, spacing, stride, stretches, type Grid } from './grid';

/** A part of a domain. */
export type Corners = Pick<Grid, 'lower' | 'upper'>;

/** The cells along an axis that make one new value, with their weights. */
export type Terms = { cell: number; weight: number }[];

/** A field with other values along each axis in turn: for each axis, one for each of its `terms`. */
export function recombined({ cells }: Pick<Grid, 'cells'>, field: Field, terms: Terms[][]): Float64Array {
  return terms.reduce<Float64Array>((values, along, axis) => {
    const inner = stride({ cells: terms.map(({ length }) => length) }, axis);
    const lines = values.length / (inner * cells[axis]);
    const result = new Float64Array(inner * along.length * lines);
    for (let line = 0, to = 0; line < lines; line++) {
      for (const sum of along) {
        for (const { cell, weight } of sum) {
          const from = (line * cells[axis] + cell) * inner;
          for (let i = 0; i < inner; i++) result[to + i] += weight * values[from + i];
        }
        to += inner;
      }
    }
    return result;
  }, new Float64Array(field));
}

/** Even cells over a part of a grid, to half a cell. They are the grid's own finest, unless those would be more than `most`. */
export function evenGridOver(grid: Grid, { lower, upper }: Corners = grid, most = Infinity): Grid {
  const spans = spacing(grid).map((width, axis) => {
    const origin = placeAt(grid, axis, stretches(grid, axis).indexOf(1));
    const [first, last] = [lower, upper].map((corner) => Math.round((corner[axis] - origin) / width));
    const count = Math.max(1, last - first);
    return { count, from: origin + first * width, to: origin + (first + count) * width };
  });
  const cells = spans.map(({ count }) => count);
  const thinning = Math.min(1, (most / cellCount({ cells })) ** (1 / cells.length));
  return {
    cells: cells.map((count) => Math.max(1, Math.round(count * thinning))),
    lower: spans.map(({ from }) => from),
    upper: spans.map(({ to }) => to),
  };
}

/** The cell along an axis that holds a place, or the nearest. */
export function cellAlong(grid: Grid, axis: number, place: number): number {
  return Math.min(grid.cells[axis] - 1, Math.max(0, Math.floor(cellsUpTo(grid, axis, place))));
}

/** The last centre along an axis that is not above a place, plus the share of the way to the next. */
export function centresUpTo(grid: Grid, axis: number, place: number): number {
  const position = cellsUpTo(grid, axis, place) - 0.5;
  if (!grid.focus) return position;
  const below = Math.floor(position);
  const [from, to] = [below + 0.5, below + 1.5].map((cells) => placeAt(grid, axis, cells));
  return below + (place - from) / (to - from);
}

function regridded(from: Grid, field: Field, to: Grid, termsAlong: (axis: number) => Terms[]): Float64Array {
  return recombined(from, field, range(to.cells.length).map(termsAlong));
}

/** Each cell of `to` takes the value of the cell in which its centre lies. */
export function nearestOn(from: Grid, field: Field, to: Grid): Float64Array {
  return regridded(from, field, to, (axis) =>
    Array.from(centres(to, axis), (place) => [{ cell: cellAlong(from, axis, place), weight: 1 }]),
  );
}

/** Centres that are closer than this share of a cell are the same. */
const SAME_CENTRE = 1e-6;

/** Linear between the centres; but the nearest value where one of them has NaN. */
export function interpolatedOn(from: Grid, field: Field, to: Grid): Float64Array {
  const nearest = nearestOn(from, field, to);
  const linear = regridded(from, field, to, (axis) =>
    Array.from(centres(to, axis), (place) => {
      const position = Math.min(from.cells[axis] - 1, Math.max(0, centresUpTo(from, axis, place)));
      if (Math.abs(position - Math.round(position)) < SAME_CENTRE) return [{ cell: Math.round(position), weight: 1 }];
      return [Math.floor(position), Math.ceil(position)].map((cell) => ({
        cell,
        weight: 1 - Math.abs(position - cell),
      }));
    }),
  );
  return linear.map((value, cell) => (Number.isNaN(value) ? nearest[cell] : value));
}

/** The mean over each cell of `to`, which spans the same domain. */
export function averagedOn(from: Grid, field: Field, to: Grid): Float64Array {
  return regridded(from, field, to, (axis) => {
    const own = edges(from, axis);
    const wanted = edges(to, axis);
    return range(to.cells[axis]).map((i) => {
      const start = wanted[i];
      const end = wanted[i + 1];
      return range(cellAlong(from, axis, start), cellAlong(from, axis, end) + 1).map((cell) => ({
        cell,
        weight: (Math.min(end, own[cell + 1]) - Math.max(start, own[cell])) / (end - start),
      }));
    });
  });
}
