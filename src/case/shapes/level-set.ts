import { InputError } from '../../common/errors';
import { cellCount, describeCell, lineStarts, spacing, stride, type Grid } from '../../model/grid';
import type { Placement, Shape } from './shape';

/** Values at points, which come as one array of coordinates an axis: 0 or less in the body, and more outside. */
export type LevelSet = (points: Float64Array[]) => Float64Array;

/** A way from the centre of a cell, by `share` of Δx along an axis. */
export interface Way {
  cell: number;
  axis: number;
  share: number;
}

const POINTS_AT_ONCE = 2 ** 16;

/** θ is a multiple of 2⁻²⁰, and exactly ½ for a surface that lies on a face. */
const BISECTIONS = 22;

/** Where some ways end. One that passes a periodic side goes on from the other. */
export function endsOf(grid: Grid, count: number, wayOf: (i: number) => Way): Float64Array[] {
  const [widths, steps] = [spacing(grid), grid.cells.map((_, axis) => stride(grid, axis))];
  const points = widths.map(() => new Float64Array(count));
  for (let i = 0; i < count; i++) {
    const { cell, axis, share } = wayOf(i);
    for (let each = 0; each < points.length; each++) {
      const n = grid.cells[each];
      const place = (Math.floor(cell / steps[each]) % n) + 0.5 + (each === axis ? share : 0);
      points[each][i] = grid.lower[each] + (place < 0 ? place + n : place > n ? place - n : place) * widths[each];
    }
  }
  return points;
}

/** The level set of a body in its own frame, moved to its place. */
export function placed(levelSet: LevelSet, { toBody }: Placement): LevelSet {
  return (points) => {
    const [own, point] = [[0, 1, 2].map(() => new Float64Array(points[0].length)), [0, 0, 0]];
    for (let i = 0; i < points[0].length; i++) {
      for (let axis = 0; axis < 3; axis++) point[axis] = axis < points.length ? points[axis][i] : 0;
      toBody(point);
      for (let axis = 0; axis < 3; axis++) own[axis][i] = point[axis];
    }
    return levelSet(own);
  };
}

/** Where the values fall towards the gap between two centres from both sides, the place at which those two slopes meet. */
function valleysOf(grid: Grid, values: Float64Array): Way[] {
  const ways: Way[] = [];
  grid.cells.forEach((n, axis) => {
    const step = stride(grid, axis);
    for (const start of lineStarts(grid, axis)) {
      for (let cell = start + step; cell < start + (n - 2) * step; cell += step) {
        const [fall, rise] = [values[cell - step] - values[cell], values[cell + 2 * step] - values[cell + step]];
        if (!(fall > 0 && rise > 0 && values[cell] < fall + rise)) continue;
        const share = (values[cell] - values[cell + step] + rise) / (fall + rise);
        if (share > 0 && share < 1) ways.push({ cell, axis, share });
      }
    }
  });
  return ways;
}

/** `suspects` says where else to look for thin parts, for a level set that is no distance and so does not lead to them. */
export function levelSetShape(
  grid: Grid,
  place: string,
  levelSet: LevelSet,
  suspects: (values: Float64Array) => Way[] = () => [],
): Shape {
  const valuesAt = (count: number, wayOf: (i: number) => Way): Float64Array => {
    const values = new Float64Array(count);
    for (let first = 0; first < count; first += POINTS_AT_ONCE)
      values.set(levelSet(endsOf(grid, Math.min(POINTS_AT_ONCE, count - first), (i) => wayOf(first + i))), first);
    return values;
  };
  const values = valuesAt(cellCount(grid), (cell) => ({ cell, axis: 0, share: 0 }));
  const undefinedAt = values.findIndex(Number.isNaN);
  if (undefinedAt >= 0) throw new InputError(`${place} is NaN in ${describeCell(grid, undefinedAt)}`);
  const inside = new Uint8Array(values.length).map((_, cell) => Number(values[cell] <= 0));
  return {
    inside,
    gapsAt(faces) {
      const gaps = new Float64Array(faces.length).fill(0.5);
      for (let halving = 2; halving <= BISECTIONS; halving++) {
        const found = valuesAt(faces.length, (i) => ({ ...faces[i], share: faces[i].upper ? gaps[i] : -gaps[i] }));
        found.forEach((value, i) => (gaps[i] += (value <= 0 ? -1 : 1) * 2 ** -halving));
      }
      return gaps.map((gap) => Math.round(gap * 2 ** 20) / 2 ** 20);
    },
    slits() {
      const ways = [...valleysOf(grid, values), ...suspects(values)].filter(
        ({ cell, axis }) => !inside[cell] && !inside[cell + stride(grid, axis)],
      );
      const found = valuesAt(ways.length, (i) => ways[i]);
      // A plate of no thickness has a distance of 0 only to rounding.
      return [...new Set(ways.filter(({ cell }, i) => found[i] <= 1e-9 * values[cell]).map(({ cell }) => cell))];
    },
    warnings: [],
  };
}
