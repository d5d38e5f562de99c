import { extent } from '../common/field';
import type { Model } from '../model/model';

/** How one column of a history behaves at the end of a run. */
export interface LateBehaviour {
  /** Over whole periods, if it has any. */
  mean: number;
  /** Half its range. */
  amplitude: number;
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

function behaviourOf(times: Float64Array, values: Float64Array): LateBehaviour {
  const { lowest, highest } = extent(values);
  const amplitude = (highest - lowest) / 2;
  const rises = risingTimes(times, values, lowest + amplitude, HYSTERESIS * amplitude);
  const [first, last, duration] = [rises[0], rises[rises.length - 1], times[times.length - 1] - times[0]];
  const period = (last - first) / (rises.length - 1);
  const swings =
    rises.length > 2 &&
    period * times.length > FEWEST_STEPS * duration &&
    rises.slice(1).every((time, i) => Math.abs(time - rises[i] - period) < EVENNESS * period);
  const mean = swings
    ? meanBetween(times, values, first, last)
    : meanBetween(times, values, times[0], times[times.length - 1]);
  return { mean, amplitude, lowest, highest, frequency: swings ? 1 / period : null };
}

/** For each column but the time, from the time `from` on. */
export function lateBehaviour(
  { time, ...columns }: Record<string, Float64Array>,
  from: number,
): Record<string, LateBehaviour> {
  const first = time.findIndex((each) => each >= from);
  if (first < 0) return {};
  return Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [name, behaviourOf(time.subarray(first), values.subarray(first))]),
  );
}
