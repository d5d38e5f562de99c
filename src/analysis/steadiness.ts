import { extent, greatestIndex, pairs, range } from 'd3-array';
import { findCycles } from './cycles';
import { roughness, type TimeSeries } from './time-series';

/** Signals that share a unit, such as the drag, the lift and the moment over the length. */
export interface SignalGroup {
  signals: TimeSeries[];
  /** Where they all vanish, this counts as their size. */
  leastSize: number;
}

export type Settled = 'steady' | 'periodic';

/** A signal has settled if it has less than this share of its size still to change, and an amplitude less than that. */
const TOLERANCE = { level: 0.002, amplitude: 0.005 };

/** A small signal counts as having this share of the size of its group. */
const LEAST_SHARE = 0.1;

/** What is still to come is at most so many times the latest change. That suits an approach as slow as t^(−1/6). */
const LONGEST_TAIL = 20;

/** The later half of a run is averaged over so many spans: for its trend in equal ratios, and for its swings in equal lengths. */
const SPANS = { trend: 12, swings: 32 };

/** An approach as 1/t has so many times the change over the later half of those spans still to come. */
const SLOW_TAIL = 3;

/** Swings grow if they gain this factor from one part of the run to the next, and are above this share of the size. */
const GROWTH = { factor: 1.15, rounding: 1e-12 };

/** So many periods must agree, and all those in this last share of the run. */
const AGREEING = { count: 4, share: 1 / 4 };

const spread = (values: number[]): number => extent(values).reduce((lowest, highest) => highest! - lowest!)!;

/** What a row of values has yet to change, if it keeps to one direction and slows down as it has. Otherwise 0. */
export function tailOf(values: number[]): number {
  const changes = pairs(values, (before, after) => after - before);
  if (changes.length < 2 || !changes.every((change) => change * changes[0] > 0)) return 0;
  const half = Math.floor(changes.length / 2);
  const [earlier, later] = [values.slice(-2 * half - 1, -half), values.slice(-half - 1)].map(spread);
  // Noise must not pass for slowing down, so twice what it would give is taken off.
  const slowing = earlier - later - 2 * Math.sqrt(6) * roughness(values);
  return later * (slowing > 0 ? Math.min(LONGEST_TAIL, later / slowing) : LONGEST_TAIL);
}

/** How much a signal that does not swing may yet change. A fast start can hide a slow tail, so one as 1/t is always allowed for. */
export function changeToCome(signal: TimeSeries): number {
  // A longer view tells a slow tail from noise.
  const [means, longer] = [2, 4].map((ratio) =>
    signal.means(range(SPANS.trend + 1).map((i) => signal.end * ratio ** (i / SPANS.trend - 1))),
  );
  return Math.max(SLOW_TAIL * spread(means.slice(SPANS.trend / 2)), tailOf(means), tailOf(longer));
}

/** The same for a value that each period has. */
function changeOverPeriods(values: number[]): number {
  return Math.max(spread(values), tailOf(values));
}

/** The amplitude of a signal's swings and its drift from a time on, without the noise from step to step. */
export function swingOf(signal: TimeSeries, from: number): number {
  const noise = roughness(signal.between(from).values);
  return Math.sqrt(2 * Math.max(0, signal.deviation(from, signal.end) ** 2 - (2 * noise) ** 2));
}

/** By which each signal's changes are judged. */
export function sizesOf({ signals, leastSize }: SignalGroup, from: number): number[] {
  const own = signals.map((signal) => Math.hypot(signal.mean(from), swingOf(signal, from)));
  return own.map((size) => Math.max(size, LEAST_SHARE * Math.hypot(...own), leastSize));
}

/** However faint they are, swings that grow will become a wake that sheds. */
function isGrowing(signal: TimeSeries, size: number): boolean {
  const { end } = signal;
  const steps = signal.between(0.75 * signal.end).values;
  const means = signal.means(range(SPANS.swings + 1).map((i) => (end * (1 + i / SPANS.swings)) / 2));
  const noise = roughness(steps) / Math.sqrt((2 * steps.length) / SPANS.swings);
  return [SPANS.swings / 2, SPANS.swings / 4].some((count) => {
    const [earlier, later] = [means.slice(-2 * count, -count), means.slice(-count)].map(roughness);
    return later > Math.max(GROWTH.factor * earlier, 2 * noise, GROWTH.rounding * size);
  });
}

export function isSteady(group: SignalGroup): boolean {
  const from = (7 / 8) * group.signals[0].end;
  return sizesOf(group, from).every((size, i) => {
    const signal = group.signals[i];
    const change = Math.max(changeToCome(signal), swingOf(signal, from));
    return change <= TOLERANCE.level * size && !isGrowing(signal, size);
  });
}

/** The signal that times the swings. The drag of a wake swings twice as often as the lift, so a signal after the first is preferred. */
export function leaderOf({ signals }: SignalGroup, from: number): TimeSeries {
  const later = signals.map((signal) => signal.between(from));
  const swings = later.map((signal) => signal.deviation(0.75 * signal.end, signal.end));
  return later[greatestIndex(swings.with(0, LEAST_SHARE * swings[0]))!];
}

function isPeriodic(group: SignalGroup): boolean {
  const leader = leaderOf(group, group.signals[0].end / 2);
  const bounds = (findCycles(leader) ?? []).filter(
    (time, i, all) => time >= (1 - AGREEING.share) * leader.end || i >= all.length - 1 - AGREEING.count,
  );
  if (bounds.length <= AGREEING.count) return false;
  const agree = (values: number[], tolerance: number, size = values[0]): boolean =>
    changeOverPeriods(values) <= tolerance * size;
  const amplitudesOf = (signal: TimeSeries): number[] => pairs(bounds, (from, to) => signal.deviation(from, to));
  const periods = pairs(bounds, (from, to) => to - from);
  const sizes = sizesOf(group, bounds[0]);
  return (
    agree(periods, TOLERANCE.level) &&
    agree(amplitudesOf(leader), TOLERANCE.amplitude) &&
    group.signals.every(
      (signal, i) =>
        agree(signal.means(bounds), TOLERANCE.level, sizes[i]) &&
        agree(amplitudesOf(signal), TOLERANCE.amplitude, sizes[i]),
    )
  );
}

/** Whether all the signals have come to stay, or to repeat. */
export function judgeSignals(groups: SignalGroup[]): Settled | undefined {
  const changing = groups.filter((group) => !isSteady(group));
  return changing.length === 0 ? 'steady' : changing.every(isPeriodic) ? 'periodic' : undefined;
}

/** Whether a group has been as it is since the start, as if nothing had reached it yet. */
export function isUntouched(group: SignalGroup): boolean {
  return sizesOf(group, 0).every((size, i) => group.signals[i].halfRange() <= TOLERANCE.level * size);
}
