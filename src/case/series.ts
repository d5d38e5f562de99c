import { InputError } from '../common/errors';
import { formatNumber } from '../common/format';
import { memoisedWeakly } from '../common/memoised';
import { JUMP_WIDTH, unreadError, type SeriesTable } from '../expression/tables';
import { refuseIf } from './refusals';
import type { Case } from './schema';

/** Names a row in errors, by its index: as the line of a file, say. */
export type RowPlace = (row: number) => string;

/** A run may pass the last row by this share of its time, which is rounding. */
const ROUNDING = 1e-9;

const inline =
  (place: string): RowPlace =>
  (row) =>
    `${place}, row ${row + 1}`;

const shown = (value: number): string => String(Number(value.toPrecision(12)));

function checkCount(rows: number[][], placeOf: RowPlace): void {
  refuseIf(rows.length < 2, `${placeOf(0)}: a table needs two rows or more, but this has ${rows.length}`);
}

/** Two rows may share their time, which makes a jump. */
export function checkSeriesOrder(rows: number[][], placeOf: RowPlace): void {
  checkCount(rows, placeOf);
  rows.forEach(([time], row) => {
    if (row > 0 && time < rows[row - 1][0])
      throw new InputError(
        `${placeOf(row)}: the rows are out of order. The time ${shown(time)} comes after ${shown(rows[row - 1][0])}`,
      );
    if (row > 1 && time === rows[row - 2][0])
      throw new InputError(`${placeOf(row)}: this is the third row at the time ${shown(time)}. A jump takes only two`);
  });
}

/** Throws unless the rows reach from the start of a run to its `end`. */
export function checkSeriesSpan(rows: number[][], end: number, placeOf: RowPlace): void {
  const [first] = rows[0];
  const [last] = rows[rows.length - 1];
  if (first > 0)
    throw new InputError(
      `${placeOf(0)}: the series starts at t = ${shown(first)}, after the run begins. Add a row for t = 0`,
    );
  if (last < end * (1 - ROUNDING))
    throw new InputError(
      `${placeOf(rows.length - 1)}: the series ends at t = ${shown(last)}, before the run does at ${shown(end)}. Add a row for that time, or end the run sooner`,
    );
}

/** The rows of a rating curve are [surface, discharge]. */
export function checkRating(rows: number[][], placeOf: RowPlace): void {
  checkCount(rows, placeOf);
  rows.forEach(([surface, discharge], row) => {
    const [lower, less] = rows[row - 1] ?? [-Infinity, 0];
    const refuse = (cause: string): never => {
      throw new InputError(`${placeOf(row)}: ${cause}`);
    };
    if (discharge < 0) refuse(`a discharge cannot be negative, but this is ${formatNumber(discharge)}`);
    if (surface <= lower)
      refuse(`the rows are out of order. The surface ${shown(surface)} comes after ${shown(lower)}`);
    if (discharge < less)
      refuse(`the discharge must rise with the surface, but falls from ${shown(less)} to ${shown(discharge)}`);
  });
}

/** Throws for a series or a rating curve that is still a file, or a rating curve that is faulty. */
export function checkTablesAreRead({ series = {}, sides = {} }: Case): void {
  for (const [name, rows] of Object.entries(series)) if (!Array.isArray(rows)) throw unreadError(`series.${name}`);
  for (const [name, side] of Object.entries(sides)) {
    if (typeof side !== 'object' || side.rating === undefined) continue;
    if (!Array.isArray(side.rating)) throw unreadError(`sides.${name}.rating`);
    checkRating(side.rating, inline(`sides.${name}.rating`));
  }
}

/** Throws if a series of the case ends before `end`. */
export function checkSeriesLast({ series = {} }: Case, end: number): void {
  for (const [name, rows] of Object.entries(series))
    if (Array.isArray(rows)) checkSeriesSpan(rows, end, inline(`series.${name}`));
}

function withJumpsWidened(rows: number[][]): number[][] {
  return rows.flatMap(([time, value], row) => {
    // A run has no use for the value before a jump at its start.
    if (time === 0 && rows[row + 1]?.[0] === 0) return [];
    if (time === 0 || time !== rows[row - 1]?.[0]) return [rows[row]];
    const room = ((rows[row + 1]?.[0] ?? Infinity) - time) / 2;
    return [[time + Math.min(JUMP_WIDTH * Math.abs(time), room), value]];
  });
}

/** A case is read many times over, and a series may be long. */
const tablesOf = memoisedWeakly((series: NonNullable<Case['series']>) =>
  Object.entries(series).map(([name, rows]): SeriesTable => {
    if (!Array.isArray(rows)) return { kind: 'series', name };
    checkSeriesOrder(rows, inline(`series.${name}`));
    return { kind: 'series', name, rows: withJumpsWidened(rows) };
  }),
);

/** The series of a case, once they are checked. */
export function seriesOf(definition: Case): SeriesTable[] {
  const tables = definition.series ? tablesOf(definition.series) : [];
  checkSeriesLast(definition, definition.time.end);
  return tables;
}
