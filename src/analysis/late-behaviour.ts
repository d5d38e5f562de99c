import { mean, pairs, sum } from 'd3-array';
import { extent } from '../common/field';
import type { Model } from '../model/model';
import { EVENNESS, FEWEST_STEPS, HYSTERESIS } from './cycles';
import { TimeSeries } from './time-series';

/** How one column of a history behaves at the end of a run. */
export interface LateBehaviour {
  /** Over whole periods, if it has any. */
  mean: number;
  /** Half the height of its swings, without the drift: of the last two, if they are even. */
  amplitude: number;
  /** How far the level about which it swings has moved. */
  drift: number;
  lowest: number;
  highest: number;
  /** In cycles for each unit of time. Null unless it swings evenly, at least twice. */
  frequency: number | null;
}

/** Without `average.from`, this last share of a run counts as late. */
const LATE_SHARE = 1 / 4;

/** A column counts as steady if it changes by less than this share of its scale. That is some dozens of roundings in f32. */
const STEADY = 1e-5;

export function lateFrom({ averageFrom = Infinity }: Model, end: number): number {
  return averageFrom < end ? averageFrom : (1 - LATE_SHARE) * end;
}

/** Of the line that fits best. */
function slopeOf(times: ArrayLike<number>, values: ArrayLike<number>): number {
  const offsets = Array.from(times);
  const middle = mean(offsets)!;
  return (
    sum(offsets, (time, i) => (time - middle) * (values[i] - values[0])) /
      sum(offsets, (time) => (time - middle) ** 2) || 0
  );
}

/** Whole periods, by the times at which they start and end; and the drift in unit time that their means show. */
interface Swings {
  rises: number[];
  slope: number;
}

const levelled = (times: Float64Array, values: Float64Array, slope: number): TimeSeries =>
  new TimeSeries(
    times,
    values.map((value, i) => value - slope * (times[i] - times[0])),
  );

/** Undefined unless the values swing evenly about a line of this slope, and by more than `noise`. */
function swingsAbout(times: Float64Array, values: Float64Array, slope: number, noise: number): Swings | undefined {
  const level = levelled(times, values, slope);
  const amplitude = level.halfRange();
  const rises = level.rises(extent(level.values).lowest + amplitude, HYSTERESIS * amplitude);
  const periods = pairs(rises);
  const period = (rises.at(-1)! - rises[0]) / (rises.length - 1);
  const isEven =
    amplitude > noise &&
    periods.length > 1 &&
    period * times.length > FEWEST_STEPS * (times.at(-1)! - times[0]) &&
    periods.every(([start, end]) => Math.abs(end - start - period) < EVENNESS * period);
  if (!isEven) return undefined;
  return { rises, slope: slopeOf(rises.slice(1), new TimeSeries(times, values).means(rises)) };
}

/** The most by which the values rise from any earlier one, and the most by which they fall. */
function riseAndFall(values: Float64Array): [rise: number, fall: number] {
  let lowest = Infinity;
  let highest = -Infinity;
  let rise = 0;
  let fall = 0;
  for (const value of values) {
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
    rise = Math.max(rise, value - lowest);
    fall = Math.max(fall, highest - value);
  }
  return [rise, fall];
}

function behaviourOf(times: Float64Array, values: Float64Array, noise: number): LateBehaviour {
  const start = times[0];
  const end = times.at(-1)!;
  const { lowest, highest } = extent(values);
  // A line through a few swings leans with them, so it only serves to find them.
  const rough = swingsAbout(times, values, 0, noise) ?? swingsAbout(times, values, slopeOf(times, values), noise);
  if (!rough) {
    const [rise, fall] = riseAndFall(values);
    const amplitude = Math.min(rise, fall) / 2;
    const drift = rise - fall;
    return { mean: new TimeSeries(times, values).mean(), amplitude, drift, lowest, highest, frequency: null };
  }
  const { rises, slope } = swingsAbout(times, values, rough.slope, noise) ?? rough;
  const first = rises[0];
  const last = rises.at(-1)!;
  return {
    mean: new TimeSeries(times, values).mean(first, last),
    amplitude: levelled(times, values, slope).between(rises.at(-3)!, last).halfRange(),
    drift: slope * (end - start),
    lowest,
    highest,
    frequency: (rises.length - 1) / (last - first),
  };
}

/** For each column but the time, from the time `from` on. `scales` has the size that values of each column's kind have in the run. */
export function lateBehaviour(
  { time, ...columns }: Record<string, Float64Array>,
  from: number,
  scales: Record<string, number> = {},
): Record<string, LateBehaviour> {
  return Object.fromEntries(
    Object.entries(columns).flatMap(([name, values]) => {
      // A run of an earlier release has left some columns empty.
      const first = time.findIndex((each, row) => each >= from && !Number.isNaN(values[row]));
      const noise = STEADY * (scales[name] ?? 0);
      return first < 0 ? [] : [[name, behaviourOf(time.subarray(first), values.subarray(first), noise)]];
    }),
  );
}
