import { mean } from 'd3-array';
import { concatenated, extent, largestMagnitude } from '../common/field';
import { memoised } from '../common/memoised';
import { seriesIn } from '../model/formulas';
import { legNumberAt, legsOf, type Leg } from '../model/legs';
import { unsteadyFormulas } from '../model/openings';
import {
  evenTimes,
  knotsOf,
  knotsWithin,
  shapeOf,
  signalsOf,
  withKnots,
  type Shape,
  type Signals,
} from '../model/signals';
import { timeUnit } from '../model/units';
import type { Problem } from './problem';

/** Within a step, a signal may leave its chord by this share of its range. */
const BEND = 0.002;

/** That a sine then gets. */
export const FEWEST_STEPS_A_PERIOD = Math.PI / Math.sqrt(4 * BEND);

/** A jump never looks straight. It is crossed in a step of this share of its `dwell`. */
const JUMP_STEP = 2 ** -10;

/** No step need be shorter than this share of the run. */
const SHORTEST_SHARE = 2 ** -26;

const MOST_VERDICTS = 2 ** 16;

const FEWEST_SAMPLES = 8;

function isStraight({ range, noise, dwell }: Shape, times: Float64Array, values: Float64Array, dt: number): boolean {
  const slope = (values[values.length - 1] - values[0]) / (times[times.length - 1] - times[0]);
  const bend = largestMagnitude(values.map((value, i) => value - values[0] - (times[i] - times[0]) * slope));
  // In a step that is longer than a pulse, even the pulse's foot would count for as much as the whole of it.
  return dt <= JUMP_STEP * dwell || !(bend > Math.max(noise, BEND * range * Math.min(1, dwell / dt)));
}

/** A stretch of the run in which the signals are straight, with the bound on the step at its two ends. */
export interface Stretch {
  start: number;
  end: number;
  bounds: [number, number];
  /** The times of the rows of series within it. */
  knots: Float64Array;
}

/**
 * Bounds the step so that the sources and sides that vary in time are nearly linear in it, and no pulse is stepped over. The run is
 * halved again and again until they are straight round each part, but for the ends of legs, on which steps land anyway. The bound depends on the time alone, so the GPU can take it from a table.
 */
export class SourceTiming {
  private readonly groups: { signals: Signals; hasSeries: boolean; shapes: (duration: number) => Shape[] }[];
  private readonly legs: Leg[];
  private readonly knots: Float64Array;
  private readonly verdicts = new Map<string, boolean>();

  constructor(private readonly problem: Problem) {
    const unsteady = unsteadyFormulas(problem);
    this.legs = legsOf(problem);
    this.knots = knotsOf(unsteady.flatMap(({ formulas }) => seriesIn(formulas))).map(
      (time) => time / timeUnit(problem.units),
    );
    this.groups = unsteady.flatMap(({ grid, formulas }) =>
      signalsOf(grid, formulas).map((signals) => {
        const hasSeries = seriesIn(formulas).length > 0;
        const shapes = memoised((duration: number) => {
          const times = withKnots(evenTimes(0, duration, signals.density), this.knots);
          return this.sample(signals, times).map((values) =>
            shapeOf(values, duration, this.knots.length > 0 ? times : undefined),
          );
        });
        return { signals, hasSeries, shapes };
      }),
    );
  }

  /** Of a run that is to stop at `until`. One that is taken past its end is scanned again, for twice as long. */
  durationFor(until: number): number {
    const { end } = this.problem.stepRule;
    return end > 0 ? end * 2 ** Math.max(0, Math.ceil(Math.log2(until / end))) : until;
  }

  /** On the step from `time`. */
  boundAt(time: number, until: number): number {
    if (this.groups.length === 0 || this.problem.stepRule.step !== undefined) return Infinity;
    const { start, end, bounds } = this.stretchAt(time, this.durationFor(until));
    return bounds[0] + ((bounds[1] - bounds[0]) * (time - start)) / (end - start);
  }

  stretchAt(time: number, duration: number): Stretch {
    // As shares of the duration, which halving does not round.
    let from = 0;
    let width = 1;
    while (!this.isStraightRound(from, width, duration)) {
      width /= 2;
      if (time >= (from + width) * duration) from += width;
    }
    const [first, last] = [from, from + width].map((share) => duration * this.envelopeAt(share, duration));
    const leg = this.legs[legNumberAt(this.legs, time)];
    const start = Math.max(from * duration, leg.start);
    const end = Math.min((from + width) * duration, leg.end);
    const boundAt = (moment: number): number =>
      Math.min(leg.longestStep, first + ((last - first) * (moment / duration - from)) / width);
    return { start, end, bounds: [boundAt(start), boundAt(end)], knots: knotsWithin(this.knots, start, end) };
  }

  /** Whether samples that lie `step` apart give a wrong integral of some signal, by more than a tenth. */
  isMissedBy(step: number): boolean {
    const { end } = this.problem.stepRule;
    const intervals = Math.ceil(end / step);
    const meanSize = (values: Float64Array, base: number): number => mean(values, (value) => Math.abs(value - base))!;
    return this.groups.some(({ signals, hasSeries }) => {
      // Even fixed steps land on the marked rows of a series.
      if (hasSeries || intervals < 1 || intervals > signals.density / 4) return false;
      const coarse = this.sample(
        signals,
        evenTimes(end / intervals / 2, end - end / intervals, Math.max(1, intervals - 1)),
      );
      return this.sample(signals, evenTimes(0, end, signals.density)).some((fine, i) => {
        const base = fine[0];
        const { lowest, highest } = extent(fine);
        const varies = highest - lowest > 1e-9 * Math.max(highest, -lowest);
        return varies && Math.abs(meanSize(coarse[i], base) / meanSize(fine, base) - 1) > 0.1;
      });
    });
  }

  private sample(signals: Signals, times: Float64Array): Float64Array[] {
    const unit = timeUnit(this.problem.units);
    return signals.at(times.map((time) => time * unit));
  }

  /** What lies of each leg between two times, with the longest step there. The staggered scheme gives no weight to the start of a step, so a jump there is no bend. */
  private spansWithin(start: number, end: number): { start: number; end: number; longest: number }[] {
    return this.legs
      .slice(legNumberAt(this.legs, start), legNumberAt(this.legs, end) + 1)
      .map((leg) => ({
        start: Math.max(start, this.problem.isStaggered ? leg.settled : leg.start),
        end: Math.min(end, leg.end),
        longest: Math.min(leg.end - leg.start, leg.longestStep),
      }))
      .filter((span) => span.end > span.start);
  }

  /** Each part allows twice its width, and more from further away: steps halve on their way to a jump, and double after it. */
  private envelopeAt(share: number, duration: number): number {
    let least = Infinity;
    const visit = (from: number, width: number): void => {
      const slack = Math.max(0, (from - share) / 2, share - from - width);
      if (slack >= least) return;
      if (this.isStraightRound(from, width, duration)) return void (least = Math.min(least, 2 * width + slack));
      const halves = [from, from + width / 2];
      for (const half of share < halves[1] ? halves : halves.reverse()) visit(half, width / 2);
    };
    visit(0, 1);
    return least;
  }

  /** Over a part of the run and half as much to each side, so that a kink at its end counts too. */
  private isStraightRound(from: number, width: number, duration: number): boolean {
    if (2 * width <= SHORTEST_SHARE) return true;
    const key = `${from} ${width} ${duration}`;
    if (!this.verdicts.has(key)) {
      const start = Math.max(0, from - width / 2);
      const end = Math.min(1, from + 1.5 * width);
      const spans = this.spansWithin(start * duration, end * duration);
      const fewest = this.legs.length > 1 ? FEWEST_SAMPLES : 1;
      const holds = (intervalsFor: (samples: number) => number): boolean =>
        this.groups.every(({ signals, shapes }) => {
          if (shapes(duration).length === 0) return true;
          const times = spans.map(({ start, end }) => {
            const even = evenTimes(start, end - start, intervalsFor((signals.density * (end - start)) / duration));
            return withKnots(even, this.knots);
          });
          const samples = this.sample(signals, concatenated(times));
          let taken = 0;
          return times.every((own, k) => {
            const first = (taken += own.length) - own.length;
            const dt = Math.min(2 * width * duration, spans[k].longest);
            return shapes(duration).every((shape, i) => isStraight(shape, own, samples[i].subarray(first, taken), dt));
          });
        });
      if (this.verdicts.size > MOST_VERDICTS) this.verdicts.clear();
      // A few samples are enough to turn most parts down.
      this.verdicts.set(key, holds(() => FEWEST_SAMPLES) && holds((samples) => Math.max(fewest, Math.ceil(samples))));
    }
    return this.verdicts.get(key)!;
  }
}
