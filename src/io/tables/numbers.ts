import { InputError } from '../../common/errors';

/** A cell of a table. `place` names its file and its line in errors. */
export interface Cell {
  text: string;
  place: string;
}

type Mark = '.' | ',';

/** What stands for a missing value, the customary codes of gauges among it. */
const MISSING = /^(|-+|\?|#?n\/?a|nan|null|none|missing|-9{3,}([.,][09]+)?)$/i;

const pattern = (decimal: Mark, group: string): RegExp =>
  new RegExp(
    `^[-+]?((\\d+|[1-9]\\d{0,2}([${group} '’]\\d{3})+)([${decimal}]\\d*)?|[${decimal}]\\d+)([ed][-+]?\\d+)?$`,
    'i',
  );

/** Numbers, by their decimal mark. The other mark, a space or an apostrophe may group the thousands. */
const FORMS: Record<Mark, RegExp> = { '.': pattern('.', ','), ',': pattern(',', '.') };
const MARKS: Mark[] = ['.', ','];

export const isMissing = (text: string): boolean => MISSING.test(text);
export const isNumber = (text: string): boolean => FORMS['.'].test(text) || FORMS[','].test(text);

export function refuseCell({ text, place }: Cell, what: string, cause: string): never {
  throw new InputError(
    isMissing(text)
      ? `${place}: the ${what} is missing${text && ` ("${text}")`}. Fill it in, or delete the row`
      : `${place}: the ${what} "${text.slice(0, 40)}" ${cause}`,
  );
}

/** The decimal mark of the first cell that can be read in only one way. */
function markShownBy(cells: Cell[]): Mark | undefined {
  const telling = cells.find(({ text }) => FORMS['.'].test(text) !== FORMS[','].test(text));
  return telling && MARKS.find((mark) => FORMS[mark].test(telling.text));
}

/** Where nothing shows it, as in 1,234. Points and semicolons go together only where points group the thousands. */
function likelyMark(column: Cell[], what: string, delimiter: string): Mark {
  const doubtful = column.find(({ text }) => isNumber(text) && /[.,]/.test(text));
  const mark = doubtful?.text.includes(',') ? ',' : '.';
  const isUsual = mark === '.' && delimiter !== ';';
  if (!doubtful || isUsual || (mark !== delimiter && column.every(({ text }) => text.includes(mark)))) return mark;
  const cause = `is ambiguous: "${mark}" may mark decimals or thousands. Write it as ${doubtful.text.replace(mark, '')} or as ${doubtful.text}0`;
  return refuseCell(doubtful, what, cause);
}

/** The cells `beside` a column may show its decimal mark, if it does not itself. */
export function readNumbers(column: Cell[], what: string, beside: Cell[], delimiter: string): number[] {
  const mark = markShownBy(column) ?? markShownBy(beside) ?? likelyMark(column, what, delimiter);
  const grouping = mark === '.' ? /[, '’]/g : /[. '’]/g;
  return column.map((cell) => {
    const { text } = cell;
    const value = Number(text.replace(grouping, '').replace(',', '.').replace(/d/i, 'e'));
    if (FORMS[mark].test(text) && Number.isFinite(value) && !isMissing(text)) return value;
    const isOther = isNumber(text) && !FORMS[mark].test(text);
    return refuseCell(
      cell,
      what,
      isOther ? `does not have the decimal mark "${mark}" of the other rows` : 'is not a number',
    );
  });
}
