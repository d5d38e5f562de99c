import { range } from 'd3-array';
import { InputError } from '../../common/errors';
import { largestFinite } from '../../common/field';
import { cellCount, describeCell, stride, type Grid } from '../../model/grid';
import { centresOf, type Points } from './points';
import type { Placement, Sampling, Segment, Shape } from './shape';

/** Values at points, which come as one array of coordinates an axis: 0 or less in the body, and more outside. */
export type LevelSet = (points: Float64Array[]) => Float64Array;

const POINTS_AT_ONCE = 2 ** 16;

const BISECTIONS = 22;

/** Each keeps two thirds of the interval round a least value. */
const TRISECTIONS = 40;

/** Up to these shares of the largest value and of those nearby, a point is on the surface, and a least value touches it. */
const ROUNDING = { surface: 1e-12, touch: 1e-6 };

/** The level set of a body in its own frame, moved to its place. */
export function placed(levelSet: LevelSet, { toBody }: Placement): LevelSet {
  return (points) => {
    const own = [0, 1, 2].map(() => new Float64Array(points[0].length));
    const point = [0, 0, 0];
    for (let i = 0; i < points[0].length; i++) {
      for (let axis = 0; axis < 3; axis++) point[axis] = axis < points.length ? points[axis][i] : 0;
      toBody(point);
      for (let axis = 0; axis < 3; axis++) own[axis][i] = point[axis];
    }
    return levelSet(own);
  };
}

/** The values at the ends of so many segments. */
function valuesAtEnds(
  grid: Points,
  levelSet: LevelSet,
  count: number,
  segmentOf: (i: number) => Segment,
): Float64Array {
  const values = new Float64Array(count);
  const steps = grid.cells.map((_, axis) => stride(grid, axis));
  for (let first = 0; first < count; first += POINTS_AT_ONCE) {
    const points = steps.map(() => new Float64Array(Math.min(POINTS_AT_ONCE, count - first)));
    for (let i = 0; i < points[0].length; i++) {
      const { cell, axis, share } = segmentOf(first + i);
      for (let each = 0; each < points.length; each++) {
        const place = (Math.floor(cell / steps[each]) % grid.cells[each]) + (each === axis ? share : 0);
        points[each][i] = grid.placeOf(each, place);
      }
    }
    values.set(levelSet(points), first);
  }
  return values;
}

/** Whether a value would reach 0 within two cells, at the steepest slope that its neighbours show. */
function fallsNearby(grid: Points, values: Float64Array): (cell: number) => boolean {
  const steps = grid.cells.map((_, axis) => stride(grid, axis));
  return (cell) => {
    for (let axis = 0; axis < steps.length; axis++) {
      const i = Math.floor(cell / steps[axis]) % grid.cells[axis];
      const behind = i > 0 ? Math.abs(values[cell - steps[axis]] - values[cell]) : 0;
      const ahead = i < grid.cells[axis] - 1 ? Math.abs(values[cell + steps[axis]] - values[cell]) : 0;
      if (!(values[cell] > 2 * Math.max(behind, ahead))) return true;
    }
    return false;
  };
}

/** The values at a share of the way along some of a list of segments, by their numbers. */
type Probe = (numbers: number[], shareOf: (number: number) => number) => Float64Array;

/** Where the values fall from both ends of a segment, the place of the least. A plate of no thickness shows only there. */
function valleysOf(probe: Probe, numbers: number[]): Map<number, number> {
  const [start, after, before, end] = [0, 1e-6, 1 - 1e-6, 1].map((share) => probe(numbers, () => share));
  const dipping = numbers.filter((_, i) => after[i] < start[i] && before[i] < end[i]);
  const from = new Map(dipping.map((number) => [number, 0]));
  for (let width = 1, count = 0; count < TRISECTIONS && dipping.length > 0; width *= 2 / 3, count++) {
    const [first, second] = [1, 2].map((third) => probe(dipping, (number) => from.get(number)! + (third * width) / 3));
    dipping.forEach((number, i) => first[i] > second[i] && from.set(number, from.get(number)! + width / 3));
  }
  return from;
}

function sampleLevelSet(grid: Points, levelSet: LevelSet, samples: number, checkAt: (cell: number) => void): Sampling {
  const values = valuesAtEnds(grid, levelSet, cellCount(grid), (cell) => ({ cell, axis: 0, share: 0 }));
  const onSurface = ROUNDING.surface * largestFinite(values);
  const isNear = fallsNearby(grid, values);
  const inside = new Uint8Array(values.length);
  const near: number[] = [];
  for (let cell = 0; cell < values.length; cell++) {
    if (Number.isNaN(values[cell])) checkAt(cell);
    if (values[cell] <= onSurface) inside[cell] = 1;
    else if (samples > 1 || isNear(cell)) near.push(cell);
  }

  function reach(segments: Segment[]): Float64Array {
    const probe: Probe = (numbers, shareOf) =>
      valuesAtEnds(grid, levelSet, numbers.length, (i) => {
        const { cell, axis, share } = segments[numbers[i]];
        return { cell, axis, share: share * shareOf(numbers[i]) };
      });
    // First some point of each segment that is in the body, and then the surface before that point.
    const [all, clear, hits] = [range(segments.length), ...[0, Infinity].map((fill) => segments.map(() => fill))];
    for (let k = samples; k > 0; k--)
      probe(all, () => k / samples).forEach((value, i) => value <= onSurface && (hits[i] = k / samples));
    const valleys = valleysOf(
      probe,
      all.filter((i) => hits[i] === Infinity),
    );
    const dipping = [...valleys.keys()];
    probe(dipping, (i) => valleys.get(i)!).forEach((value, k) => {
      if (value <= ROUNDING.touch * values[segments[dipping[k]].cell]) hits[dipping[k]] = valleys.get(dipping[k])!;
    });
    const blocked = all.filter((i) => hits[i] < Infinity);
    for (let count = 0; count < BISECTIONS; count++) {
      probe(blocked, (i) => (clear[i] + hits[i]) / 2).forEach((value, k) => {
        const i = blocked[k];
        (value <= onSurface ? hits : clear)[i] = (clear[i] + hits[i]) / 2;
      });
    }
    return Float64Array.from(hits, (hit, i) => hit * Math.abs(segments[i].share));
  }
  return { inside, near, reach };
}

/**
 * It must be a number at the centres of `domain`, and `place` names it if it is not. One that is no distance does not lead
 * to its thin parts, so they are sought at so many `samples` of every segment.
 */
export function levelSetShape(domain: Grid, place: string, levelSet: LevelSet, samples = 1): Shape {
  return {
    sample: (points) =>
      sampleLevelSet(points, levelSet, samples, (cell) => {
        if (points === centresOf(domain)) throw new InputError(`${place} is NaN in ${describeCell(domain, cell)}`);
      }),
    warnings: [],
  };
}
