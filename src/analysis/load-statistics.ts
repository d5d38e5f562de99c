import { deviation, mean, pairs, range } from 'd3-array';
import { findCycles } from './cycles';
import { changeToCome, isSteady, leaderOf, sizesOf, swingOf, tailOf, type SignalGroup } from './steadiness';
import type { TimeSeries } from './time-series';

export interface Estimate {
  value: number;
  uncertainty: number;
}

/** What a signal comes to in the long run. */
export interface Statistic {
  mean: number;
  uncertainty: number;
  /** Of a periodic one: half its height from trough to crest. */
  amplitude?: number;
  amplitudeUncertainty?: number;
}

export interface GroupStatistics {
  /** A `settling` group does not swing, but has not come to stay. Like a `steady` one it is given by its latest values. */
  behaviour: 'steady' | 'settling' | 'periodic' | 'irregular';
  /** The time over which the means are taken. */
  from: number;
  to: number;
  periods?: number;
  frequency?: Estimate;
  statistics: Statistic[];
}

/** The latest value is the mean over this last share of a run, which evens out the noise of the steps. */
const LATEST_SHARE = 1 / 32;

/** Swings count from this share of a signal's size if they are periodic, and from that if they are not. */
const LEAST_SWING = { periodic: 0.002, irregular: 0.01 };

/** If there are not so many late periods, earlier ones are taken too. */
const FEWEST_PERIODS = 3;

/** An irregular signal is averaged over so many spans, whose means are taken to be independent. */
const SPANS = 6;

/** Student's t for 95%, nearly, with so many samples. */
const studentFactor = (count: number): number =>
  1.96 + 2.4 / (count - 1) + 8.3 / (count - 1) ** 4 + 2 / (count - 1) ** 2;

/** The mean of some samples in time, with its interval of confidence; or if they drift, with how far they will yet go from it. */
function estimateOf(samples: number[]): Estimate {
  const value = mean(samples)!;
  const tail = tailOf(samples);
  const scatter = (studentFactor(samples.length) * deviation(samples)!) / Math.sqrt(samples.length);
  return { value, uncertainty: Math.max(scatter, tail && tail + Math.abs(samples.at(-1)! - value)) };
}

function overPeriods(signal: TimeSeries, bounds: number[]): Statistic {
  const level = estimateOf(signal.means(bounds));
  const swing = estimateOf(pairs(bounds, (from, to) => signal.between(from, to).halfRange()));
  return {
    ...{ mean: level.value, uncertainty: level.uncertainty },
    ...{ amplitude: swing.value, amplitudeUncertainty: swing.uncertainty },
  };
}

/** How far a row of values goes up and down, beyond its net change. */
function wandering(values: number[]): number {
  const path = pairs(values, (before, after) => Math.abs(after - before)).reduce((sum, step) => sum + step);
  return (path - Math.abs(values.at(-1)! - values[0])) / 2;
}

/** Of signals that go to the end of a run. `from` is the time from which they count as late. */
export function statisticsOf(group: SignalGroup, from: number): GroupStatistics {
  const { signals } = group;
  const { end } = group.signals[0];
  const sizes = sizesOf(group, from);
  const hasSettled = isSteady(group);
  const spans = (count: number): number[] => range(count + 1).map((i) => from + ((end - from) * i) / count);

  const swings = !hasSettled && signals.some((signal, i) => swingOf(signal, from) > LEAST_SWING.periodic * sizes[i]);
  const cycles = swings ? findCycles(leaderOf(group, Math.min(from, end / 2))) : undefined;
  if (cycles) {
    const late = cycles.filter((time) => time >= from);
    const bounds = late.length > FEWEST_PERIODS ? late : cycles.slice(-FEWEST_PERIODS - 1);
    const { value, uncertainty } = estimateOf(pairs(bounds, (start, stop) => stop - start));
    return {
      ...{ behaviour: 'periodic', from: bounds[0], to: bounds.at(-1)!, periods: bounds.length - 1 },
      frequency: { value: 1 / value, uncertainty: uncertainty / value ** 2 },
      statistics: signals.map((signal) => overPeriods(signal, bounds)),
    };
  }
  const wanders = (signal: TimeSeries, i: number): boolean =>
    wandering(signal.means(spans(4 * SPANS))) > LEAST_SWING.irregular * sizes[i];
  if (swings && signals.some(wanders)) {
    const estimates = signals.map((signal) => estimateOf(signal.means(spans(SPANS))));
    const statistics = estimates.map(({ value, uncertainty }) => ({ mean: value, uncertainty }));
    return { behaviour: 'irregular', from, to: end, statistics };
  }
  const latest = (1 - LATEST_SHARE) * end;
  const statistics = signals.map((signal) => ({ mean: signal.mean(latest), uncertainty: changeToCome(signal) }));
  return { behaviour: hasSettled ? 'steady' : 'settling', from: latest, to: end, statistics };
}
