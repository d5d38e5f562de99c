import { range } from 'd3-array';
import { cellsUpTo, centres } from '../model/grid';
import type { Model } from '../model/model';
import { recombined, type Terms } from '../model/regrid';
import { interiorCell, isPeriodic } from '../model/sides';

/** Points of the interpolating polynomial: enough that it hides no order of any scheme here. */
const POINTS = 6;

/** For each place along an axis, the cells that give the value there. */
function lagrangeTerms(
  { grid, sides }: Pick<Model, 'grid' | 'sides'>,
  axis: number,
  places: ArrayLike<number>,
): Terms[] {
  const n = grid.cells[axis];
  const own = centres(grid, axis);
  const length = grid.upper[axis] - grid.lower[axis];
  const centreOf = (j: number): number => own[interiorCell(sides[axis], n, j)] + length * Math.floor(j / n);
  return Array.from(places, (place) => {
    const centred = Math.floor(cellsUpTo(grid, axis, place) - 0.5) + 1 - POINTS / 2;
    // Between two sides the points stay inside, so that no symmetry of the field is assumed.
    const first = isPeriodic(sides[axis]) ? centred : Math.max(0, Math.min(n - POINTS, centred));
    const points = range(first, isPeriodic(sides[axis]) ? first + POINTS : Math.min(n, first + POINTS));
    return points.map((j) => ({
      cell: interiorCell(sides[axis], n, j),
      weight: points.reduce(
        (weight, k) => (k === j ? weight : weight * ((place - centreOf(k)) / (centreOf(j) - centreOf(k)))),
        1,
      ),
    }));
  });
}

/** The values of a field at other places along each axis, as a flat array in which x varies fastest. */
export function resample(
  domain: Pick<Model, 'grid' | 'sides'>,
  field: Float64Array,
  places: ArrayLike<number>[],
): Float64Array {
  const terms = places.map((wanted, axis) => lagrangeTerms(domain, axis, wanted));
  return recombined(domain.grid, field, terms);
}
