import { mean, pairs, sum } from 'd3-array';
import { extent } from '../common/field';
import type { Model } from '../model/model';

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

/** A swing must pass the middle of the range by this share of the amplitude, so that ripples are not counted. */
const HYSTERESIS = 0.3;

/** The periods may differ from their mean by this share, and each must have so many steps. Noise fails one or the other. */
const EVENNESS = 0.2;
const FEWEST_STEPS = 6;

/** A column counts as steady if it changes by less than this share of its scale. That is some dozens of roundings in f32. */
const STEADY = 1e-5;

export function lateFrom({ averageFrom = Infinity }: Model, end: number): number {
  return averageFrom < end ? averageFrom : (1 - LATE_SHARE) * end;
}

/** The times at which the values rise through `level`, after they have been `margin` below it, and go on to `margin` above. */
function risingTimes(times: Float64Array, values: Float64Array, level: number, margin: number): number[] {
  const found: number[] = [];
  let [wasLow, latest] = [false, 0];
  for (let i = 1; i < values.length; i++) {
    wasLow ||= values[i - 1] < level - margin;
    if (values[i - 1] < level && values[i] >= level)
      latest = times[i - 1] + ((times[i] - times[i - 1]) * (level - values[i - 1])) / (values[i] - values[i - 1]);
    if (!wasLow || values[i] <= level + margin) continue;
    found.push(latest);
    wasLow = false;
  }
  return found;
}

/** Of the straight lines between the values. */
function meanBetween(times: Float64Array, values: Float64Array, from: number, to: number): number {
  let integral = 0;
  for (let i = 1; i < times.length; i++) {
    const [start, end] = [Math.max(from, times[i - 1]), Math.min(to, times[i])];
    const share = ((start + end) / 2 - times[i - 1]) / (times[i] - times[i - 1]);
    if (end > start) integral += (end - start) * (values[i - 1] + share * (values[i] - values[i - 1]));
  }
  return to > from ? integral / (to - from) : values[0];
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

const levelled = (times: Float64Array, values: Float64Array, slope: number): Float64Array =>
  values.map((value, i) => value - slope * (times[i] - times[0]));

function halfRange(values: Float64Array): number {
  const { lowest, highest } = extent(values);
  return (highest - lowest) / 2;
}

/** Undefined unless the values swing evenly about a line of this slope, and by more than `noise`. */
function swingsAbout(times: Float64Array, values: Float64Array, slope: number, noise: number): Swings | undefined {
  const level = levelled(times, values, slope);
  const amplitude = halfRange(level);
  const rises = risingTimes(times, level, extent(level).lowest + amplitude, HYSTERESIS * amplitude);
  const [periods, period] = [pairs(rises), (rises.at(-1)! - rises[0]) / (rises.length - 1)];
  const isEven =
    amplitude > noise &&
    periods.length > 1 &&
    period * times.length > FEWEST_STEPS * (times.at(-1)! - times[0]) &&
    periods.every(([start, end]) => Math.abs(end - start - period) < EVENNESS * period);
  if (!isEven) return undefined;
  return {
    rises,
    slope: slopeOf(
      rises.slice(1),
      periods.map(([start, end]) => meanBetween(times, values, start, end)),
    ),
  };
}

/** The most by which the values rise from any earlier one, and the most by which they fall. */
function riseAndFall(values: Float64Array): [rise: number, fall: number] {
  let [lowest, highest, rise, fall] = [Infinity, -Infinity, 0, 0];
  for (const value of values) {
    [lowest, highest] = [Math.min(lowest, value), Math.max(highest, value)];
    [rise, fall] = [Math.max(rise, value - lowest), Math.max(fall, highest - value)];
  }
  return [rise, fall];
}

function behaviourOf(times: Float64Array, values: Float64Array, noise: number): LateBehaviour {
  const [start, end, { lowest, highest }] = [times[0], times.at(-1)!, extent(values)];
  // A line through a few swings leans with them, so it only serves to find them.
  const rough = swingsAbout(times, values, 0, noise) ?? swingsAbout(times, values, slopeOf(times, values), noise);
  if (!rough) {
    const [rise, fall] = riseAndFall(values);
    const [amplitude, drift] = [Math.min(rise, fall) / 2, rise - fall];
    return { mean: meanBetween(times, values, start, end), amplitude, drift, lowest, highest, frequency: null };
  }
  const { rises, slope } = swingsAbout(times, values, rough.slope, noise) ?? rough;
  const [first, last] = [rises[0], rises.at(-1)!];
  return {
    mean: meanBetween(times, values, first, last),
    amplitude: halfRange(
      levelled(times, values, slope).filter((_, i) => times[i] >= rises.at(-3)! && times[i] <= last),
    ),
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
  const first = time.findIndex((each) => each >= from);
  if (first < 0) return {};
  return Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [
      name,
      behaviourOf(time.subarray(first), values.subarray(first), STEADY * (scales[name] ?? 0)),
    ]),
  );
}
