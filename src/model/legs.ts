import { bisector, group, pairs, sum } from 'd3-array';
import { extent, largestMagnitude } from '../common/field';
import { memoisedWeakly } from '../common/memoised';
import { JUMP_WIDTH, lookUp, type SeriesTable } from '../expression/tables';
import { seriesIn } from './formulas';
import type { Model } from './model';
import { unsteadyFormulas } from './openings';
import { timeUnit } from './units';

/** A span of a run in which all its series are nearly straight. Steps land on its ends, so none lies across a marked kink. */
export interface Leg {
  start: number;
  /** Later than the start, if it starts with a jump. */
  settled: number;
  end: number;
  /** The step that still delivers the right volume, where a series bends. */
  longestStep: number;
}

export type TimedModel = Model & { stepRule: { end: number } };

/** Within a leg, a series may leave its chord by this share of its range. */
const BEND = 1e-3;

/** The share of a hydrograph's or a storm's volume that the steps may miss. */
const VOLUME_ERROR = 4e-6;

/** So few rows are no smooth arc, and it is cheaper to land on each of them than to take short steps. */
const FEW_ROWS = 4;

/** The keys that deliver a volume. A level, as of a tide, needs no such care. */
const DELIVERS = /\b(discharge|rain|momentum)\b/;

/** A ramp that is shorter than this share of the legs beside it is taken as a jump, and gets no step of its own. */
const SLIVER = 1e-5;

/** So that the GPU's table always has room for a step. */
export const MOST_ROWS_A_LEG = 512;

/** How far each row from `first` to `last` lies from the chord between those. */
function offsets(rows: number[][], first: number, last: number): number[] {
  const [start, from] = rows[first];
  const [end, to] = rows[last];
  return rows
    .slice(first, last + 1)
    .map(([time, value]) => Math.abs(value - from - ((to - from) * (time - start)) / (end - start)));
}

/** The method of Douglas and Peucker. It returns the marked rows after `first`, of which `last` is one. */
function markedRows(rows: number[][], first: number, last: number, tolerance: number): number[] {
  const off = offsets(rows, first, last);
  const furthest = Math.max(...off);
  if (furthest <= tolerance) return [last];
  const middle = first + off.indexOf(furthest);
  return [...markedRows(rows, first, middle, tolerance), ...markedRows(rows, middle, last, tolerance)];
}

/** By the trapezoid rule, of values at the times of some rows. */
const integral = (rows: number[][], values: number[]): number =>
  sum(pairs(rows), ([[start], [end]], i) => ((end - start) * (values[i] + values[i + 1])) / 2);

/** The legs of one series by itself, in the units of the case. */
function ownLegs(
  series: SeriesTable,
  end: number,
  delivers: boolean,
  mostRows: number,
): Pick<Leg, 'end' | 'longestStep'>[] {
  const rows = series.rows!;
  const valueAt = lookUp(series);
  const inRun = [[0, valueAt(0, 0, 0)], ...rows.filter(([time]) => time > 0 && time < end), [end, valueAt(end, 0, 0)]];
  const { lowest, highest } = extent(Float64Array.from(inRun, ([, value]) => value));
  const rounding = 1e-12 * largestMagnitude(Float64Array.from(rows, ([, value]) => value));
  const marked = [0];
  for (let first = 0; first < rows.length - 1; first += mostRows)
    marked.push(
      ...markedRows(rows, first, Math.min(first + mostRows, rows.length - 1), BEND * (highest - lowest) + rounding),
    );

  // In n steps the midpoint rule misses 1/2n² of the area between an arc and its chord. For a given total of those, the
  // fewest steps are needed with n in proportion to the cube root of that area.
  const arcs = pairs(marked, (first, last) => {
    const own = rows.slice(first, last + 1);
    return { times: own.map(([time]) => time), weight: Math.cbrt(integral(own, offsets(rows, first, last))) };
  }).filter(({ times }) => times.at(-1)! > 0);
  const volume = integral(
    inRun,
    inRun.map(([, value]) => Math.abs(value)),
  );
  const weights = sum(arcs, ({ times, weight }) => (times[0] < end ? weight : 0));
  const stepsPerWeight = delivers && volume > 0 ? Math.sqrt(weights / (2 * VOLUME_ERROR * volume)) : 0;
  return arcs.flatMap(({ times, weight }) => {
    const steps = weight * stepsPerWeight;
    const last = times.at(-1)!;
    if (times.length - 1 <= Math.min(FEW_ROWS, 2 * steps))
      return times.slice(1).flatMap((time) => (time > 0 ? { end: time, longestStep: Infinity } : []));
    return { end: last, longestStep: steps > 1 ? (last - times[0]) / steps : Infinity };
  });
}

const byEnd = bisector(({ end }: Pick<Leg, 'end'>) => end);

/** The number of the leg that goes on from a time. */
export const legNumberAt = (legs: Pick<Leg, 'end'>[], time: number): number => byEnd.right(legs, time);

/** From 0 on without end, in the units of the model. Without a series there is only one. */
export const legsOf = memoisedWeakly((model: TimedModel): Leg[] => {
  const unit = timeUnit(model.units);
  const end = model.stepRule.end * unit;
  const uses = unsteadyFormulas(model).flatMap(({ formulas }) =>
    formulas.components.flatMap((component) =>
      seriesIn({ ...formulas, components: [component] }).map((series) => ({ series, place: component.place })),
    ),
  );
  const bySeries = [...group(uses, ({ series }) => series.name).values()];
  const owns = bySeries.map((own) =>
    ownLegs(
      own[0].series,
      end,
      own.some(({ place }) => DELIVERS.test(place)),
      Math.ceil(MOST_ROWS_A_LEG / bySeries.length),
    ),
  );
  const times = Float64Array.from(new Set([0, ...owns.flat().map((leg) => leg.end)])).sort();

  const starts: Pick<Leg, 'start' | 'settled'>[] = [];
  times.forEach((time, i) => {
    const latest = starts.at(-1);
    const before = times[i - 1] - (times[i - 2] ?? -Infinity);
    const after = (times[i + 1] ?? Infinity) - time;
    if (latest && time - latest.start <= Math.max(2 * JUMP_WIDTH * time, SLIVER * Math.min(before, after, end)))
      latest.settled = time;
    else starts.push({ start: time, settled: time });
  });
  return starts.map(({ start, settled }, i) => ({
    start: start / unit,
    settled: settled / unit,
    end: (starts[i + 1]?.start ?? Infinity) / unit,
    longestStep: Math.min(...owns.map((own) => own[legNumberAt(own, settled)]?.longestStep ?? Infinity)) / unit,
  }));
});
