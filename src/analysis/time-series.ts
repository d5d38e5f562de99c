import { bisectLeft, mean, pairs } from 'd3-array';
import { extent } from '../common/field';

/** Values at rising times, joined by straight lines. */
export class TimeSeries {
  /** Of the values less the last one, which keeps the digits of a small change. */
  private readonly integrals: Float64Array;

  constructor(
    readonly times: Float64Array,
    readonly values: Float64Array,
  ) {
    this.integrals = new Float64Array(times.length);
    for (let i = 1; i < times.length; i++)
      this.integrals[i] =
        this.integrals[i - 1] + (times[i] - times[i - 1]) * ((values[i - 1] + values[i]) / 2 - this.last);
  }

  get last(): number {
    return this.values[this.values.length - 1];
  }

  get end(): number {
    return this.times[this.times.length - 1];
  }

  /** The part from one time on, and up to another. It has at least one value. */
  between(from: number, to = Infinity): TimeSeries {
    const first = Math.min(this.times.length - 1, bisectLeft(this.times, from));
    const last = Math.max(first + 1, bisectLeft(this.times, to));
    return new TimeSeries(this.times.subarray(first, last), this.values.subarray(first, last));
  }

  /** Over as much of that time as it covers. */
  mean(from = -Infinity, to = Infinity): number {
    const [start, end] = [from, to].map((time) => Math.min(this.end, Math.max(this.times[0], time)));
    if (end <= start) return this.values[bisectLeft(this.times, start)];
    return this.last + (this.integralTo(end) - this.integralTo(start)) / (end - start);
  }

  /** Between each two of these times. */
  means(bounds: number[]): number[] {
    return pairs(bounds, (from, to) => this.mean(from, to));
  }

  /** The root mean square of its departures from the mean, over that time. */
  deviation(from: number, to: number): number {
    const level = this.mean(from, to);
    const first = bisectLeft(this.times, from);
    const last = bisectLeft(this.times, to);
    const around = (all: Float64Array): Float64Array => all.subarray(Math.max(0, first - 1), last + 1);
    const squares = around(this.values).map((value) => (value - level) ** 2);
    return Math.sqrt(Math.max(0, new TimeSeries(around(this.times), squares).mean(from, to)));
  }

  halfRange(): number {
    const { lowest, highest } = extent(this.values);
    return (highest - lowest) / 2;
  }

  /** The mean over a window of this width round each time. */
  smoothed(width: number): TimeSeries {
    return new TimeSeries(
      this.times,
      this.times.map((time) => this.mean(time - width / 2, time + width / 2)),
    );
  }

  /** The times at which it rises through `level`, after it has been `margin` below it, and goes on to `margin` above. */
  rises(level: number, margin: number): number[] {
    const { times, values } = this;
    const found: number[] = [];
    let wasLow = false;
    let latest = 0;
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

  private integralTo(time: number): number {
    const { times, values, integrals, last } = this;
    const i = Math.max(1, bisectLeft(times, time));
    const share = (time - times[i - 1]) / (times[i] - times[i - 1]);
    return (
      integrals[i - 1] + (time - times[i - 1]) * (values[i - 1] - last + (share * (values[i] - values[i - 1])) / 2)
    );
  }
}

/** How much a row of numbers bends from each to the next. For noise that is its standard deviation, and a trend adds little. */
export function roughness(values: ArrayLike<number>): number {
  const bends = Array.from({ length: values.length - 2 }, (_, i) => values[i] - 2 * values[i + 1] + values[i + 2]);
  return Math.sqrt((mean(bends, (bend) => bend ** 2) ?? 0) / 6);
}
