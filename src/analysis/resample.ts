import { LineReader, lineStarts } from '../cpu/operators';
import { cellCount, spacing, stride, type Grid } from '../model/grid';

/** Points of the interpolating polynomial: enough that it hides no order of any scheme here. */
const POINTS = 6;

/** Between walls the points stay inside, so that no symmetry of the field is assumed. */
function interpolate(grid: Grid, axis: number, line: Float64Array, place: number): number {
  const n = grid.cells[axis];
  const position = (place - grid.lower[axis]) / spacing(grid)[axis] - 0.5;
  const periodic = grid.boundary[axis] === 'periodic';
  const count = periodic ? POINTS : Math.min(POINTS, n);
  const centred = Math.floor(position) + 1 - POINTS / 2;
  const first = periodic ? centred : Math.max(0, Math.min(n - count, centred));
  let sum = 0;
  for (let j = first; j < first + count; j++) {
    let weight = 1;
    for (let k = first; k < first + count; k++) if (k !== j) weight *= (position - k) / (j - k);
    sum += weight * line[j + POINTS];
  }
  return sum;
}

/** The values of a field at other places along each axis, as a flat array in which x varies fastest. */
export function resample(grid: Grid, field: Float64Array, places: ArrayLike<number>[]): Float64Array {
  let [from, values] = [grid, field];
  places.forEach((wanted, axis) => {
    const to = { ...from, cells: from.cells.with(axis, wanted.length) };
    const result = new Float64Array(cellCount(to));
    const reader = new LineReader(from, axis, POINTS);
    const [line, targets, step] = [reader.newLine(), [...lineStarts(to, axis)], stride(to, axis)];
    [...lineStarts(from, axis)].forEach((start, i) => {
      reader.read(values, start, false, line);
      for (let j = 0; j < wanted.length; j++) result[targets[i] + j * step] = interpolate(grid, axis, line, wanted[j]);
    });
    [from, values] = [to, result];
  });
  return values;
}
