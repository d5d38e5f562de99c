import { greatest, sum } from 'd3-array';
import { encodingOf } from '../../case/decode';
import { InputError } from '../../common/errors';
import { isBareClock, isBareDate, isMoment } from './dates';
import { isMissing, isNumber } from './numbers';

export interface Line {
  /** From 1. */
  number: number;
  text: string;
  cells: string[];
  isComment: boolean;
}

/** A table of text, as a spreadsheet or a logger has saved it. */
export interface Sheet {
  /** A space stands for any run of white space. */
  delimiter: string;
  /** The titles, comments and headings above the data. */
  head: Line[];
  rows: Line[];
  /** The cells of a row that is likely to be whole. */
  typical: string[];
}

/** Of two that fit alike the first is taken, as a comma may mark decimals. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];

/** So many lines from the end are looked at to find the delimiter. */
const TRIED_LINES = 200;

/** #N/A and #DIV/0! are a spreadsheet's errors. */
const COMMENT = /^\s*"?(#(?!n\/a|[a-z/0]+[!?])|\/\/|%|!)+\s*/i;

export const isDatum = (text: string): boolean => isNumber(text) || isMoment(text);
const isWord = (text: string): boolean =>
  /\p{L}/u.test(text) && !/^\d|^.\d/.test(text) && !isDatum(text) && !isMissing(text);

export function decodeText(bytes: Uint8Array, file: string): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes('\0')) throw new InputError(`${file} is not text. Save the table as CSV`);
  // A heading such as m³/s may be in an old code page.
  return (text.includes('\ufffd') ? new TextDecoder('latin1').decode(bytes) : text)
    .replace(/[\u00a0\u2009\u202f]/g, ' ')
    .replace(/[−–]/g, '-')
    .replace(/[\ufeff\u200b]/g, '')
    .replaceAll('\x1a', '');
}

/** Between spaces, a unit in brackets stays with its heading, and a clock time with its date. */
const SPACED_CELL = /"[^"]*"|\S+(?: +\d+:\d\d\S*)?(?: [ap]m\b)?(?: ?[([][^)\]]*[)\]])?/gi;

function split(text: string, delimiter: string): string[] {
  const cells =
    delimiter === ' '
      ? (text.match(SPACED_CELL) ?? [])
      : text.includes('"')
        ? Array.from(
            `${text}${delimiter}`.matchAll(new RegExp(`( *"(?:[^"]|"")*" *|[^${delimiter}]*)[${delimiter}]`, 'g')),
            ([, cell]) => cell,
          )
        : text.split(delimiter);
  return cells.map((cell) => cell.trim().replace(/^=?(["'])\s*(.*?)\s*\1$/, '$2'));
}

/** The one that gives the most lines two data, with the least else. */
function delimiterOf(texts: string[]): string {
  return greatest(DELIMITERS, (delimiter) =>
    sum(texts.slice(-TRIED_LINES), (text) => {
      const cells = split(text, delimiter).filter(Boolean);
      const data = cells.filter(isDatum).length;
      return data < 2 ? 0 : 1 + data / cells.length;
    }),
  )!;
}

/** A date and a clock time in two columns become one moment in the first. The second is left empty. */
function joinClocks(lines: Line[], typical: string[]): void {
  const column = typical.findIndex((text, i) => isBareDate(text) && isBareClock(typical[i + 1] ?? ''));
  if (column < 0) return;
  for (const { cells } of lines)
    cells.splice(
      column,
      2,
      cells
        .slice(column, column + 2)
        .join(' ')
        .trim(),
      '',
    );
}

export function readSheet(bytes: Uint8Array, file: string): Sheet {
  const texts = decodeText(bytes, file)
    .split(/\r\n?|\n/)
    .map((whole, i) => {
      const isComment = COMMENT.test(whole);
      const text = isComment ? whole.replace(COMMENT, '') : whole.replace(/\s+(#|\/\/)(?!n\/a|[a-z/0]+[!?]).*/i, '');
      return { number: i + 1, text, isComment };
    })
    .filter(({ text }) => /[^\s,;|"]/.test(text));
  const delimiter = delimiterOf(texts.filter(({ isComment }) => !isComment).map(({ text }) => text));
  const lines = texts.map((line): Line => ({ ...line, cells: split(line.text, delimiter) }));

  const whole = lines.filter(({ cells, isComment }) => !isComment && cells.filter(isDatum).length >= 2);
  if (whole.length === 0)
    throw new InputError(`${file} has no rows of two numbers. Part the columns by commas, semicolons, tabs or spaces`);
  const typical = whole[whole.length >> 1].cells;
  joinClocks(lines, typical);

  // A faulty first or last row must not pass for a title or a footnote.
  const [lead, next] = [...typical.keys()].filter((column) => isDatum(typical[column]));
  const isRow = ({ cells: { [lead]: first = '', [next]: second = '' }, isComment }: Line): boolean =>
    !isComment &&
    (isDatum(first) ? delimiter !== ' ' || isMoment(first) || !isWord(second) : isDatum(second) && !isWord(first));
  const end = lines.findLastIndex(isRow);
  let start = lines.findIndex(isRow);
  while (start > 0 && !lines[start - 1].isComment && delimiter !== ' ' && isDatum(lines[start - 1].cells[next] ?? ''))
    start--;
  const head = lines.slice(0, start);
  // Files that were joined repeat their heading.
  const rows = lines.slice(start, end + 1).filter(({ text, isComment }) => !isComment && text !== head.at(-1)?.text);
  return { delimiter, head, rows, typical };
}
