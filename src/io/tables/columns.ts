import { InputError } from '../../common/errors';
import { suggest } from '../../common/suggest';
import { isMoment } from './dates';
import type { Cell } from './numbers';
import { isDatum, type Line, type Sheet } from './sheet';

/** One of the two columns that are wanted of a table. */
export interface Wanted {
  /** What it holds, and the key that may name it. */
  key: string;
  /** What the case gives for that key: a heading, or a number from 1. */
  given?: unknown;
  /** Headings that show it to be this one. */
  usual: RegExp;
}

export interface Column {
  /** All that stands above it, such as a name and a unit. */
  headings: Cell[];
  cells: Cell[];
}

/** Seconds in each unit of time, by its spellings. */
const TIME_UNITS: [RegExp, number][] = [
  [/^(s|secs?|seconds?|sekunden?|secondes?|segundos?)$/, 1],
  [/^(ms|milliseconds?)$/, 1e-3],
  [/^(mins?|minutes?|minuten|minutos?)$/, 60],
  [/^(h|hrs?|hours?|std|stunden?|heures?|horas?)$/, 3600],
  [/^(d|days?|tage?|jours?|d[ií]as?)$/, 86_400],
  [/^(weeks?)$/, 604_800],
  [/^(months?|years?|yrs?)$/, NaN],
];

const plain = (text: string): string => text.toLowerCase().replace(/\s+/g, ' ');

/** Such as "time", "h" from "time_h" or "timeH". */
const wordsOf = (text: string): string[] => plain(text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')).match(/\p{L}+/gu) ?? [];

/** The lines straight above the data that have a cell for each column, and not a title alone. */
export function headingLines({ head, typical, delimiter }: Sheet): Line[] {
  const fits = ({ cells }: Line): boolean =>
    delimiter === ' ' ? cells.length === typical.length : cells.filter(Boolean).length >= 2;
  const last = head.findLastIndex(fits);
  // Names may have their units below them.
  return head.slice(Math.max(0, last - 1), last + 1).filter(fits);
}

/** An unquoted decimal comma would shift the cells, and so would a note between spaces. */
function checkWidths({ rows, delimiter }: Sheet, headings: Line[], file: string): void {
  const width =
    headings.at(-1)?.cells.length ?? rows.reduce((least, { cells }) => Math.min(least, cells.length), Infinity);
  const long = rows.find(({ cells }) => cells.slice(Math.max(2, width)).some(isDatum));
  if (long)
    throw new InputError(
      `${file}, line ${long.number}: this row has more than the table's ${Math.max(2, width)} columns${delimiter === ',' ? '. With decimal commas, part the columns by semicolons' : ''}`,
    );
}

/** Finds two columns: by what the case says, else by their headings, else as the only two of data. */
export function findColumns(sheet: Sheet, wanted: [Wanted, Wanted], file: string, place: string): Column[] {
  const { rows, typical } = sheet;
  const lines = headingLines(sheet);
  checkWidths(sheet, lines, file);
  const cellOf = ({ cells, number }: Line, column: number): Cell => ({
    text: cells[column] ?? '',
    place: `${file}, line ${number}`,
  });
  const headings = typical.map((_, column) => lines.map((line) => cellOf(line, column)).filter(({ text }) => text));
  const names = headings.map((each, column) => each[0]?.text ?? String(column + 1));

  const named = ({ key, given }: Wanted): number | undefined => {
    if (given === undefined || given === null) return undefined;
    const byName = (shorten: (text: string) => string): number =>
      headings.findIndex((each) => each.some(({ text }) => plain(shorten(text)) === plain(String(given))));
    const found = [
      ...(typeof given === 'number' ? [] : [byName((text) => text), byName((text) => text.replace(/\s*[([].*/, ''))]),
      Number(given) - 1,
    ].find((column) => column in typical);
    if (found !== undefined) return found;
    const advice =
      typeof given === 'string' && lines.length > 0
        ? suggest(given, names)
        : `give a number from 1 to ${typical.length}`;
    throw new InputError(`${place}.${key}: ${file} has no column "${given}"; ${advice}`);
  };
  const given = wanted.map(named);

  const ofData = [...typical.keys()].filter((column) => rows.some(({ cells }) => isDatum(cells[column] ?? '')));
  // A column without a heading beside two with one is the numbering of the rows.
  const headed = ofData.filter((column) => headings[column].length > 0);
  const free = (headed.length >= 2 ? headed : ofData).filter((column) => !given.includes(column));
  const isUsual = (column: number, { usual }: Wanted): boolean => usual.test(wordsOf(names[column]).join(' '));
  const first =
    given[0] ??
    free.find((column) => isMoment(typical[column])) ??
    free.find((column) => isUsual(column, wanted[0]) && !isUsual(column, wanted[1])) ??
    free.find((column) => !isUsual(column, wanted[1])) ??
    free[0];
  const others = given[1] === undefined ? free.filter((column) => column !== first) : [given[1]];
  if (others.length !== 1 || first === undefined || first === others[0])
    throw new InputError(
      `${place}: ${file} has the columns ${ofData.map((column) => `"${names[column]}"`).join(', ')}. Say which two to take, as in { file: ${file}, ${wanted.map(({ key }, i) => `${key}: ${([first, others.at(-1)][i] ?? i) + 1}`).join(', ')} }`,
    );
  return [first, others[0]].map((column) => ({
    headings: headings[column],
    cells: rows.map((row) => cellOf(row, column)),
  }));
}

/** The seconds in the unit of a column of times, which its heading or a note above the table may name. */
export function timeUnitOf({ headings }: Column, { head }: Sheet, file: string): number {
  const notes = head.flatMap(({ text, number }) => {
    const [, unit] = /\b(?:times?|t)(?: (?:is |are )?in | ?[([:=_/] ?)(\p{L}+)/iu.exec(text) ?? [];
    return unit ? [{ text: unit, place: `${file}, line ${number}` }] : [];
  });
  for (const { text, place } of [...headings.toReversed(), ...notes]) {
    const [, bracketed] = /[([]([^)\]]*\p{L}[^)\]]*)/u.exec(text) ?? [];
    const words = wordsOf(bracketed ?? text).toReversed();
    const unit = words.flatMap((word) => TIME_UNITS.filter(([spelling]) => spelling.test(word)))[0]?.[1];
    if (unit > 0) return unit;
    if (bracketed || Number.isNaN(unit))
      throw new InputError(
        `${place}: the unit of time in "${text.slice(0, 40)}" is unknown. Give the times in s, min, h or d`,
      );
  }
  return 1;
}
