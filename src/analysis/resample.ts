import { range } from 'd3-array';
import { cellCount, lineStarts, spacing, stride } from '../model/grid';
import type { Model } from '../model/model';
import { interiorCell, isPeriodic } from '../model/sides';

/** Points of the interpolating polynomial: enough that it hides no order of any scheme here. */
const POINTS = 6;

/** The cells along an axis that give the value at `place`, with their weights. */
function lagrangeWeights(
  { grid, sides }: Pick<Model, 'grid' | 'sides'>,
  axis: number,
  place: number,
): { cell: number; weight: number }[] {
  const n = grid.cells[axis];
  const position = (place - grid.lower[axis]) / spacing(grid)[axis] - 0.5;
  const centred = Math.floor(position) + 1 - POINTS / 2;
  // Between two sides the points stay inside, so that no symmetry of the field is assumed.
  const first = isPeriodic(sides[axis]) ? centred : Math.max(0, Math.min(n - POINTS, centred));
  const points = range(first, isPeriodic(sides[axis]) ? first + POINTS : Math.min(n, first + POINTS));
  return points.map((j) => ({
    cell: interiorCell(sides[axis], n, j),
    weight: points.reduce((weight, k) => (k === j ? weight : weight * ((position - k) / (j - k))), 1),
  }));
}

/** The values of a field at other places along each axis, as a flat array in which x varies fastest. */
export function resample(
  domain: Pick<Model, 'grid' | 'sides'>,
  field: Float64Array,
  places: ArrayLike<number>[],
): Float64Array {
  let [from, values] = [domain.grid, field];
  places.forEach((wanted, axis) => {
    const to = { ...from, cells: from.cells.with(axis, wanted.length) };
    const result = new Float64Array(cellCount(to));
    const weights = Array.from(wanted, (place) => lagrangeWeights(domain, axis, place));
    const [targets, step] = [[...lineStarts(to, axis)], stride(to, axis)];
    [...lineStarts(from, axis)].forEach((start, i) =>
      weights.forEach((terms, j) => {
        for (const { cell, weight } of terms) result[targets[i] + j * step] += weight * values[start + cell * step];
      }),
    );
    [from, values] = [to, result];
  });
  return values;
}
