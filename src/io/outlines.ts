import { range } from 'd3-array';
import { InputError } from '../common/errors';
import { formatBytes } from '../common/format';
import type { Outline } from '../mesh/shapes/shape';
import { traceOutline } from '../mesh/shapes/tracing';
import type { ByteSource } from './bytes';
import { headingLines } from './tables/columns';
import { isNumber, readNumbers, type Cell } from './tables/numbers';
import { decodeText, readSheet, type Line, type Sheet } from './tables/sheet';

const MOST_BYTES = 2 ** 22;

/** XFOIL and MSES part the elements of a section by a row with this x. */
const NEXT_ELEMENT = 999;

type Row = Pick<Line, 'number' | 'cells'>;

function readWhole({ size, read }: ByteSource, file: string): Promise<Uint8Array> {
  if (size > MOST_BYTES)
    throw new InputError(`${file} has more than ${formatBytes(MOST_BYTES)}, which is the limit for an outline`);
  return read(0, size);
}

function pointsIn(rows: Row[], columns: number[], file: string, delimiter: string): number[][] {
  const cells = columns.map((column): Cell[] =>
    rows.map(({ cells, number }) => ({ text: cells[column] ?? '', place: `${file}, line ${number}` })),
  );
  const [xs, ys] = cells.map((own, axis) => readNumbers(own, 'xy'[axis], cells[1 - axis], delimiter));
  return xs.map((x, i) => [x, ys[i]]);
}

/** Fortran may leave no space before a minus sign, and old tables put an estimate in brackets. */
function cellsIn(line: string): string[] {
  const text = line.replace(/(#|!|%|\/\/).*/, '').replace(/(\.\d+)(?=-\d*\.)/g, '$1 ');
  const [spaced, parted] = [/[\s;()"]+/, /[\s;()",]+/].map((gap) => text.split(gap).filter(Boolean));
  return spaced.length >= 2 && spaced.every((cell) => isNumber(cell) && !cell.endsWith(',')) ? spaced : parted;
}

/** A Lednicer file first says how many points each surface has. Both then run from the nose to the tail. */
function withoutCounts(points: number[][], file: string): number[][] {
  const [counts, ...rest] = points;
  if (!counts.every((count) => Number.isInteger(count) && count >= 2)) return points;
  const [upper, lower] = counts;
  if (upper + lower === rest.length && rest[0][0] < rest[upper - 1][0] && rest[upper][0] < rest.at(-1)![0])
    return [...rest.slice(0, upper).reverse(), ...rest.slice(upper)];
  if (upper + lower === rest.length) return rest;
  if (rest.some(([, y]) => 2 * y > lower)) return points;
  throw new InputError(
    `${file} says that its surfaces have ${upper} and ${lower} points, but it has ${rest.length} in all. Add what is missing, or mend the counts`,
  );
}

/** A wing section in Selig's order, once round from the tail, or in Lednicer's. */
export async function readSection(source: ByteSource, file: string): Promise<Outline> {
  const lines = decodeText(await readWhole(source, file), file)
    .split(/\r\n?|\n/)
    .map((text, i): Row => ({ number: i + 1, cells: cellsIn(text) }));
  // MSES has the four bounds of its domain below the title.
  const isPoint = ({ cells }: Row): boolean => [2, 3].includes(cells.length) && cells.every(isNumber);
  const first = lines.findIndex(isPoint);
  const last = lines.findLastIndex(isPoint);
  if (first < 0) throw new InputError(`${file} has no points. A section has a title, and then x and y on each line`);
  // A faulty first or last row must not pass for a title or a note. Words between the rows are headings.
  const rows = lines.filter(({ cells }, i) =>
    i >= first && i <= last ? cells.some(isNumber) : i > 0 && cells.length === 2 && isNumber(cells[0]),
  );
  const long = rows.find(({ cells }) => cells.length > 2 && cells[2] !== rows[0].cells[2]);
  if (long) throw new InputError(`${file}, line ${long.number}: a row of a section has two numbers, x and y`);
  const parts: number[][][] = [[]];
  for (const point of withoutCounts(pointsIn(rows, [0, 1], file, ' '), file)) {
    if (point.every((value) => value === NEXT_ELEMENT)) parts.push([]);
    else parts.at(-1)!.push(point);
  }
  return traceOutline(file, parts, true);
}

/** By their headings; or else the two that are left without a numbering of the rows, and a third coordinate that does not change. */
function columnsOf(sheet: Sheet, rows: Row[], file: string): number[] {
  const numeric = range(sheet.typical.length).filter((column) => isNumber(sheet.typical[column]));
  const valuesIn = (column: number): string[] => rows.map(({ cells }) => cells[column]);
  const isConstant = (column: number): boolean => new Set(valuesIn(column)).size === 1;
  const isNumbering = (column: number): boolean => valuesIn(column).every((text, i, [from]) => +text === +from + i);
  const named = [/^x(?![a-z])/i, /^y(?![a-z])/i, /^z(?![a-z])/i].flatMap((heading) =>
    numeric.filter((column) => headingLines(sheet).some(({ cells }) => heading.test(cells[column] ?? ''))),
  );
  const spare = rows.some(({ cells }) => cells.slice(sheet.typical.length).some(isNumber));
  let columns = named.length >= 2 ? named : numeric;
  if (columns.length > 2 && isNumbering(columns[0])) columns = columns.slice(1);
  if (columns.length === 3) columns = columns.filter((column) => !isConstant(column));
  if (columns.length === 2 && !spare) return columns;
  throw new InputError(
    `${file} must have one column of x and one of y. Give them those headings, and one point to a row` +
      (sheet.delimiter === ',' ? '. With decimal commas, part the columns by semicolons' : ''),
  );
}

/** A table of the corners of a body, in their order round it. */
export async function readOutlineTable(source: ByteSource, file: string): Promise<Outline> {
  const sheet = readSheet(await readWhole(source, file), file);
  // The exports of section plotters go on with the camber line and the chord line.
  const end = sheet.rows.findIndex(({ text }) => /^\W*(camber|chord) line/i.test(text));
  const rows = end < 0 ? sheet.rows : sheet.rows.slice(0, end);
  return traceOutline(file, [pointsIn(rows, columnsOf(sheet, rows, file), file, sheet.delimiter)], false);
}
