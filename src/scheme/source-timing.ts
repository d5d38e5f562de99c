import { mean } from 'd3-array';
import { extent, largestMagnitude } from '../common/field';
import { memoised } from '../common/memoised';
import { unsteadyFormulas } from '../model/openings';
import { evenTimes, shapeOf, signalsOf, type Shape, type Signals } from '../model/signals';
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

function isStraight({ range, noise, dwell }: Shape, values: Float64Array, dt: number): boolean {
  const rise = (values[values.length - 1] - values[0]) / (values.length - 1);
  const bend = largestMagnitude(values.map((value, i) => value - values[0] - i * rise));
  // In a step that is longer than a pulse, even the pulse's foot would count for as much as the whole of it.
  return dt <= JUMP_STEP * dwell || !(bend > Math.max(noise, BEND * range * Math.min(1, dwell / dt)));
}

/** A stretch of the run in which the signals are straight, with the bound on the step at its two ends. */
export interface Stretch {
  start: number;
  end: number;
  bounds: [number, number];
}

/**
 * Bounds the step so that the sources and sides that vary in time are nearly linear in it, and no pulse is stepped over. The run is
 * halved again and again until they are straight round each part. The bound depends on the time alone, so the GPU can take it from a table.
 */
export class SourceTiming {
  private readonly groups: { signals: Signals; shapes: (duration: number) => Shape[] }[];
  private readonly verdicts = new Map<string, boolean>();

  constructor(private readonly problem: Problem) {
    this.groups = unsteadyFormulas(problem)
      .flatMap(({ grid, formulas }) => signalsOf(grid, formulas))
      .map((signals) => ({
        signals,
        shapes: memoised((duration: number) =>
          this.sample(signals, 0, duration, signals.density).map((values) => shapeOf(values, duration)),
        ),
      }));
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
    let [from, width] = [0, 1];
    while (!this.isStraightRound(from, width, duration)) {
      width /= 2;
      if (time >= (from + width) * duration) from += width;
    }
    const [first, last] = [from, from + width].map((share) => duration * this.envelopeAt(share, duration));
    return { start: from * duration, end: (from + width) * duration, bounds: [first, last] };
  }

  /** Whether samples that lie `step` apart give a wrong integral of some signal, by more than a tenth. */
  isMissedBy(step: number): boolean {
    const { end } = this.problem.stepRule;
    const intervals = Math.ceil(end / step);
    const meanSize = (values: Float64Array, base: number): number => mean(values, (value) => Math.abs(value - base))!;
    return this.groups.some(({ signals }) => {
      if (intervals < 1 || intervals > signals.density / 4) return false;
      const coarse = this.sample(signals, end / intervals / 2, end - end / intervals, Math.max(1, intervals - 1));
      return this.sample(signals, 0, end, signals.density).some((fine, i) => {
        const [base, { lowest, highest }] = [fine[0], extent(fine)];
        const varies = highest - lowest > 1e-9 * Math.max(highest, -lowest);
        return varies && Math.abs(meanSize(coarse[i], base) / meanSize(fine, base) - 1) > 0.1;
      });
    });
  }

  private sample(signals: Signals, start: number, span: number, intervals: number): Float64Array[] {
    const unit = timeUnit(this.problem.units);
    return signals.at(evenTimes(start * unit, span * unit, intervals));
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
      const [start, end] = [Math.max(0, from - width / 2), Math.min(1, from + 1.5 * width)];
      const holds = (intervalsFor: (density: number) => number): boolean =>
        this.groups.every(({ signals, shapes }) => {
          const samples = this.sample(
            signals,
            start * duration,
            (end - start) * duration,
            intervalsFor(signals.density),
          );
          return shapes(duration).every((shape, i) => isStraight(shape, samples[i], 2 * width * duration));
        });
      if (this.verdicts.size > MOST_VERDICTS) this.verdicts.clear();
      // A few samples are enough to turn most parts down.
      this.verdicts.set(
        key,
        holds(() => FEWEST_SAMPLES) && holds((density) => Math.max(1, Math.ceil(density * (end - start)))),
      );
    }
    return this.verdicts.get(key)!;
  }
}
