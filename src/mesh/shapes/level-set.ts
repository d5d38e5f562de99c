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

/** The coordinates of so many points, one array an axis. `numberOf` gives the number of each on the grid. */
function placesOf(grid: Points, count: number, numberOf: (i: number) => number): Float64Array[] {
  return grid.cells.map((n, axis) => {
    const step = stride(grid, axis);
    const line = Float64Array.from({ length: n }, (_, i) => grid.placeOf(axis, i));
    const places = new Float64Array(count);
    for (let i = 0; i < count; i++) places[i] = line[Math.floor(numberOf(i) / step) % n];
    return places;
  });
}

function valuesOn(grid: Points, levelSet: LevelSet): Float64Array {
  const values = new Float64Array(cellCount(grid));
  for (let first = 0; first < values.length; first += POINTS_AT_ONCE) {
    const count = Math.min(POINTS_AT_ONCE, values.length - first);
    values.set(levelSet(placesOf(grid, count, (i) => first + i)), first);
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

/** The values at a share of the way along some of a list of segments, by their numbers. `shareOf` takes a place in `numbers`. */
type Probe = (numbers: number[], shareOf: (i: number) => number) => Float64Array;

function probeOf(grid: Points, levelSet: LevelSet, segments: Segment[]): Probe {
  const starts = placesOf(grid, segments.length, (i) => segments[i].cell);
  const strides = grid.cells.map((_, axis) => stride(grid, axis));
  const steps = segments.map(({ cell, axis }) => Math.floor(cell / strides[axis]) % grid.cells[axis]);
  return (numbers, shareOf) => {
    if (numbers.length === 0) return new Float64Array();
    const points = starts.map(() => new Float64Array(numbers.length));
    for (let i = 0; i < numbers.length; i++) {
      const number = numbers[i];
      const { axis, share } = segments[number];
      for (let each = 0; each < points.length; each++) points[each][i] = starts[each][number];
      points[axis][i] = grid.placeOf(axis, steps[number] + share * shareOf(i));
    }
    return levelSet(points);
  };
}

/** The segments on which the values fall from both ends, and the place of the least. A plate of no thickness shows only there. */
function valleysOf(probe: Probe, numbers: number[]): { dipping: number[]; places: Float64Array } {
  const [start, after, before, end] = [0, 1e-6, 1 - 1e-6, 1].map((share) => probe(numbers, () => share));
  const dipping = numbers.filter((_, i) => after[i] < start[i] && before[i] < end[i]);
  const places = new Float64Array(dipping.length);
  for (let width = 1, count = 0; count < TRISECTIONS; width *= 2 / 3, count++) {
    const first = probe(dipping, (i) => places[i] + width / 3);
    const second = probe(dipping, (i) => places[i] + (2 * width) / 3);
    for (let i = 0; i < places.length; i++) if (first[i] > second[i]) places[i] += width / 3;
  }
  return { dipping, places };
}

function sampleLevelSet(grid: Points, levelSet: LevelSet, samples: number, checkAt: (cell: number) => void): Sampling {
  const values = valuesOn(grid, levelSet);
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
    const probe = probeOf(grid, levelSet, segments);
    // First some point of each segment that is in the body, and then the surface before that point.
    const all = range(segments.length);
    const clear = new Float64Array(all.length);
    const hits = new Float64Array(all.length).fill(Infinity);
    for (let k = samples; k > 0; k--)
      probe(all, () => k / samples).forEach((value, i) => value <= onSurface && (hits[i] = k / samples));
    const { dipping, places } = valleysOf(
      probe,
      all.filter((i) => hits[i] === Infinity),
    );
    probe(dipping, (k) => places[k]).forEach((value, k) => {
      if (value <= ROUNDING.touch * values[segments[dipping[k]].cell]) hits[dipping[k]] = places[k];
    });
    const blocked = all.filter((i) => hits[i] < Infinity);
    const middleOf = (k: number): number => (clear[blocked[k]] + hits[blocked[k]]) / 2;
    for (let count = 0; count < BISECTIONS; count++) {
      const middles = probe(blocked, middleOf);
      for (let k = 0; k < blocked.length; k++) (middles[k] <= onSurface ? hits : clear)[blocked[k]] = middleOf(k);
    }
    return hits.map((hit, i) => hit * Math.abs(segments[i].share));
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
