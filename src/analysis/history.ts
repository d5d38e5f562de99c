import type { Calibration } from '../case/calibration';
import { historyColumns, positionColumns, probeColumns, recordConverter } from '../case/history-rows';
import { loadColumns, type Loads } from '../case/load-rows';
import type { Position } from '../model/bodies';
import type { Model } from '../model/model';
import { positionAt } from '../model/positions';
import { recordLength } from '../model/records';
import type { Reference } from '../model/reference';

export type Columns = Record<string, Float64Array>;

/** The loads on each body and the flow at each probe, with a row for each step of a run. In the units of the case. */
export class RunHistory {
  readonly names: string[];
  private readonly values: number[];
  private readonly convert: (record: number[]) => number[];

  constructor(
    private readonly model: Model,
    calibration: Calibration,
    references: Reference[],
    earlierRows: ArrayLike<number> = [],
  ) {
    this.names = historyColumns(model);
    this.values = Array.from(earlierRows);
    this.convert = recordConverter(model, calibration, references);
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

  columns(): Columns {
    const { names, values, length } = this;
    return Object.fromEntries(
      names.map((name, i) => [name, Float64Array.from({ length }, (_, row) => values[row * names.length + i])]),
    );
  }

  /** On each body in the latest step, by its name. Empty before the first. */
  lastLoads(): Record<string, Loads> {
    const valuesOf = (names: string[]): number[] => this.read(this.length - 1, names);
    return Object.fromEntries(
      (this.length > 0 ? this.model.bodies : []).map((name) => {
        const { force, friction, moment } = loadColumns(this.model, name);
        return [name, { force: valuesOf(force), friction: valuesOf(friction), moment: valuesOf(moment) }];
      }),
    );
  }

  /** The same for each probe. */
  lastProbes(): Record<string, Record<string, number>> {
    const valuesAt = (probe: string): Record<string, number> => {
      const columns = probeColumns(this.model, probe);
      const values = this.read(this.length - 1, columns);
      return Object.fromEntries(columns.map((column, i) => [column.slice(probe.length + 1), values[i]]));
    };
    return Object.fromEntries((this.length > 0 ? this.model.probes : []).map(({ name }) => [name, valuesAt(name)]));
  }

  /** Of each body that moves, after the step of this row. Row −1 is the start. */
  positionsAt(row: number): { time: number; positions: Position[] } {
    const { model } = this;
    const positions = model.movers.map((mover) => {
      const { displacement, angles } = positionColumns(model, mover);
      const atStart = positionAt(model, mover, 0);
      const turned = angles.length > 0 ? this.read(row, angles) : atStart.angles;
      return row < 0 ? atStart : { displacement: this.read(row, displacement), angles: turned };
    });
    return { time: row < 0 ? 0 : this.values[row * this.names.length], positions };
  }

  /** A column that the case does not have, as of friction without viscosity, is 0. */
  private read(row: number, names: string[]): number[] {
    return names
      .map((name) => this.names.indexOf(name))
      .map((i) => (i < 0 ? 0 : this.values[row * this.names.length + i]));
  }
}
