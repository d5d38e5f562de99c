import type { Calibration } from '../case/calibration';
import { historyColumns, recordConverter } from '../case/history-rows';
import type { Model } from '../model/model';
import { recordLength } from '../model/records';

/** The force on each body and the flow at each probe, with a row for each step of a run. In the units of the case. */
export class RunHistory {
  readonly names: string[];
  private readonly values: number[];
  private readonly convert: (record: number[]) => number[];

  constructor(
    private readonly model: Model,
    calibration: Calibration,
    earlierRows: ArrayLike<number> = [],
  ) {
    this.names = historyColumns(model);
    this.values = Array.from(earlierRows);
    this.convert = recordConverter(model, calibration);
  }

  /** The number of rows. A case with no body and no probe has none. */
  get length(): number {
    return this.values.length / this.names.length;
  }

  /** Takes a solver's records. */
  add(records: number[]): void {
    const length = recordLength(this.model);
    for (let at = 0; at < records.length; at += length)
      this.values.push(...this.convert(records.slice(at, at + length)));
  }

  /** One after the other. */
  rows(from: number, to = this.length): Float64Array {
    return new Float64Array(this.values.slice(from * this.names.length, to * this.names.length));
  }

  columns(): Record<string, Float64Array> {
    const { names, values, length } = this;
    return Object.fromEntries(
      names.map((name, i) => [name, Float64Array.from({ length }, (_, row) => values[row * names.length + i])]),
    );
  }

  /** On each body in the latest step, by its name. Empty before the first. */
  lastForces(): Record<string, number[]> {
    const [dimensions, row] = [this.model.grid.cells.length, this.values.slice(-this.names.length)];
    const bodies = this.length > 0 ? this.model.bodies : [];
    return Object.fromEntries(bodies.map((name, i) => [name, row.slice(1 + i * dimensions, 1 + (i + 1) * dimensions)]));
  }
}
