import { mean } from 'd3-array';
import { extent, largestMagnitude } from '../common/field';
import { memoised } from '../common/memoised';
import { variesInTime } from '../model/formulas';
import { faceGrid, openSides } from '../model/openings';
import { evenTimes, signalsOf, type Signals } from '../model/signals';
import { isUnsteady } from '../model/sources';
import { stretched, timeUnit } from '../model/units';
import type { Problem } from './problem';

/** Within a step, a signal may leave its chord by this share of its range. A sine then gets at least 35 steps a period. */
const BEND = 0.002;

/** A jump never looks straight. It is crossed in a step of this share of its `dwell`. */
const JUMP_STEP = 2 ** -10;

/** The first step that is tried is at most this share of the run, and no step is less than the second. */
const SHARE_OF_RUN = { firstTry: 2 ** -8, shortest: 2 ** -26 };

const FEWEST_SAMPLES = 8;

/** What a scan of the whole run has shown of one signal. */
interface Shape {
  range: number;
  /** Rounding, which is no bend. */
  noise: number;
  /** How long it stays up or down: the width of a pulse, say. */
  dwell: number;
}

function shapeOf(samples: Float64Array, duration: number): Shape {
  // A part of a formula may be undefined where the whole does not use it.
  const values = samples.filter(Number.isFinite);
  const { lowest, highest } = extent(values);
  let [above, below, variation] = [0, 0, 0];
  values.forEach((value, i) => {
    above += value - lowest;
    below += highest - value;
    variation += Math.abs(value - values[Math.max(0, i - 1)]);
  });
  const dwell = (duration * Math.min(above, below)) / (values.length * variation) || 0;
  return { range: highest - lowest, noise: 1e-9 * Math.max(highest, -lowest), dwell };
}

function isStraight({ range, noise, dwell }: Shape, values: Float64Array, dt: number): boolean {
  const rise = (values[values.length - 1] - values[0]) / (values.length - 1);
  const bend = largestMagnitude(values.map((value, i) => value - values[0] - i * rise));
  // In a step that is longer than a pulse, even the pulse's foot would count for as much as the whole of it.
  return dt <= JUMP_STEP * dwell || !(bend > Math.max(noise, BEND * range * Math.min(1, dwell / dt)));
}

/** Shortens a step until the sources and sides that vary in time are nearly linear in it, so that no pulse is stepped over. */
export class SourceTiming {
  private readonly groups: { signals: Signals; shapes: (duration: number) => Shape[] }[];

  constructor(private readonly problem: Problem) {
    const grid = stretched(problem.grid, problem.units.length);
    this.groups = [
      ...problem.sources.flatMap((source) => (isUnsteady(source) ? signalsOf(grid, source.field!) : [])),
      ...openSides(problem).flatMap((side) =>
        variesInTime(side.opening.formulas) ? signalsOf(faceGrid(problem, side), side.opening.formulas) : [],
      ),
    ].map((signals) => ({
      signals,
      shapes: memoised((duration: number) =>
        this.sample(signals, 0, duration, signals.density).map((values) => shapeOf(values, duration)),
      ),
    }));
  }

  /** The bound on the step from `time`, which is `limit` or less. The run is to stop at `until`. */
  shorten(limit: number, time: number, until: number): number {
    const { step, end } = this.problem.stepRule;
    if (this.groups.length === 0 || step !== undefined) return limit;
    // A run that is taken past its end is scanned again, for twice as long.
    const duration = end > 0 ? end * 2 ** Math.max(0, Math.ceil(Math.log2(until / end))) : until;
    const longest = Math.min(limit, until - time);
    const first = Math.min(longest, SHARE_OF_RUN.firstTry * duration);
    let dt = first;
    while (!this.suits(time, dt, duration)) dt /= 2;
    if (dt < first) return dt;
    while (dt < longest && this.suits(time, Math.min(2 * dt, longest), duration)) dt *= 2;
    return dt >= longest ? limit : dt;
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

  private suits(time: number, dt: number, duration: number): boolean {
    if (dt <= SHARE_OF_RUN.shortest * duration) return true;
    return this.groups.every(({ signals, shapes }) => {
      const samples = this.sample(
        signals,
        time,
        dt,
        Math.max(FEWEST_SAMPLES, Math.ceil((signals.density * dt) / duration)),
      );
      return shapes(duration).every((shape, i) => isStraight(shape, samples[i], dt));
    });
  }
}
