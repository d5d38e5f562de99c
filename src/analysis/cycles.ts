import { mean, pairs, range } from 'd3-array';
import type { TimeSeries } from './time-series';

/** A swing must pass its mean by this share of the amplitude, so that ripples are not counted. */
export const HYSTERESIS = 0.3;

/** The periods may differ from their mean by this share, and each must have so many steps. Noise fails one or the other. */
export const EVENNESS = 0.2;
export const FEWEST_STEPS = 6;

/** Swings are timed after smoothing over this share of one, as noise would shift them. */
const SMOOTHING = 1 / 4;

/** One period may have up to so many swings, if single ones differ by over this share, and so many times more than periods do. */
const GROUPING = { most: 4, unlike: 0.02, gain: 4 };

/** The level and the size of the swings are those of the later half, as they may still be growing. */
function risesOf(signal: TimeSeries): number[] {
  const later = signal.between((signal.times[0] + signal.end) / 2);
  const amplitude = later.halfRange();
  const highest = later.values.reduce((a, b) => Math.max(a, b));
  return signal.rises(highest - amplitude, HYSTERESIS * amplitude);
}

function swingsInPeriod(signal: TimeSeries, rises: number[]): number {
  const swings = pairs(rises, (from, to) => [to - from, signal.deviation(from, to)]);
  const unlikeness = (apart: number): number =>
    mean(swings.slice(apart), (swing, i) => Math.hypot(...swing.map((own, k) => Math.log(own / swings[i][k]))))!;
  const repeats = (count: number): boolean =>
    swings.length >= 2 * count && unlikeness(1) > Math.max(GROUPING.unlike, GROUPING.gain * unlikeness(count));
  return range(2, GROUPING.most + 1).find(repeats) ?? 1;
}

/** The times that bound the latest whole periods of a signal, as far back as they are even. Undefined unless there are two. */
export function findCycles(signal: TimeSeries): number[] | undefined {
  const rough = risesOf(signal);
  if (rough.length < 3) return undefined;
  const width = (SMOOTHING * (rough.at(-1)! - rough[0])) / (rough.length - 1);
  const smooth = signal.smoothed(width).between(signal.times[0] + width / 2, signal.end - width / 2);
  const rises = risesOf(smooth);
  const count = swingsInPeriod(smooth, rises);
  const bounds = rises.filter((_, i) => (rises.length - 1 - i) % count === 0);
  const periods = pairs(bounds, (from, to) => to - from);
  const last = periods.at(-1)!;
  const even = bounds.slice(periods.findLastIndex((period) => Math.abs(period - last) > EVENNESS * last) + 1);
  // Swings that stopped some time ago, or that are mostly uneven, are no periods.
  const isLasting = even.length > Math.max(2, periods.length / 2) && signal.end - even.at(-1)! < 2 * last;
  return isLasting && signal.between(signal.end - last).times.length >= FEWEST_STEPS ? even : undefined;
}
