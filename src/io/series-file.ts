import { constantsIn } from '../case/constants';
import { checkRating, checkSeriesOrder, checkSeriesSpan, type RowPlace } from '../case/series';
import { isGroup } from '../case/tolerate';
import { InputError } from '../common/errors';
import { formatBytes } from '../common/format';
import type { CaseFolder } from './case-folder';
import { findColumns, timeUnitOf, type Wanted } from './tables/columns';
import { isMoment, readMoments } from './tables/dates';
import { readNumbers } from './tables/numbers';
import { readSheet } from './tables/sheet';

const MOST_TABLE_BYTES = 2 ** 24;

type Columns = [Wanted, Wanted];

const SERIES: Columns = [
  { key: 'time', usual: /\b(t|time|date|zeit|elapsed|seconds?|minutes?|hours?|days?)\b/ },
  { key: 'value', usual: /\b(value|q|discharge|flow|rain|level)\b/ },
];
const RATING: Columns = [
  { key: 'surface', usual: /\b(surface|stage|level|elevation|height|h|z)\b/ },
  { key: 'discharge', usual: /\b(discharge|flow|q)\b/ },
];

interface Table {
  rows: number[][];
  placeOf: RowPlace;
}

/** Undefined unless `given` names a file, with no key that the schema would refuse. */
async function readTable(given: unknown, kind: Columns, place: string, folder: CaseFolder): Promise<Table | undefined> {
  const { file, ...keys } = isGroup(given) ? given : { file: given };
  if (typeof file !== 'string' || Object.keys(keys).some((name) => !kind.some(({ key }) => key === name)))
    return undefined;
  const sheet = await folder.open(file, async ({ size, read }) => {
    if (size > MOST_TABLE_BYTES)
      throw new InputError(`${file} has more than ${formatBytes(MOST_TABLE_BYTES)}, which is the limit for a table`);
    return readSheet(await read(0, size), file);
  });
  const wanted = kind.map((column) => ({ ...column, given: keys[column.key] })) as Columns;
  const [first, second] = findColumns(sheet, wanted, file, place);

  const readFirst = (): number[] => {
    if (kind === SERIES && first.cells.filter(({ text }) => isMoment(text)).length > first.cells.length / 2)
      return readMoments(first.cells, first.headings.map(({ text }) => text).join(' '));
    const unit = kind === SERIES ? timeUnitOf(first, sheet, file) : 1;
    // 1.1 h is 3960 s, without the rounding of the product.
    return readNumbers(first.cells, kind[0].key, second.cells, sheet.delimiter).map((value) =>
      unit === 1 ? value : Number((value * unit).toPrecision(15)),
    );
  };
  const places = readFirst();
  const values = readNumbers(second.cells, kind[1].key, first.cells, sheet.delimiter);
  return { rows: places.map((each, row) => [each, values[row]]), placeOf: (row) => first.cells[row].place };
}

/** 0 if it is faulty, which is reported later. */
function endOf(document: Record<string, unknown>): number {
  try {
    return isGroup(document.time) ? constantsIn(document)(String(document.time.end), 'time.end') : 0;
  } catch {
    return 0;
  }
}

/**
 * A case that need not have been checked yet, with rows in the place of the files of its series and its rating curves.
 * So the record of a run holds the data, and a resumed run needs no file.
 */
export async function withTables<Document>(input: Document, folder: CaseFolder): Promise<Document> {
  if (!isGroup(input)) return input;
  const [series, sides] = [input.series, input.sides].map((group) => (isGroup(group) ? { ...group } : undefined));
  for (const [name, given] of Object.entries(series ?? {})) {
    const table = await readTable(given, SERIES, `series.${name}`, folder);
    if (!table) continue;
    checkSeriesOrder(table.rows, table.placeOf);
    checkSeriesSpan(table.rows, endOf(input), table.placeOf);
    series![name] = table.rows;
  }
  for (const [name, side] of Object.entries(sides ?? {})) {
    const table = isGroup(side) && (await readTable(side.rating, RATING, `sides.${name}.rating`, folder));
    if (!table) continue;
    checkRating(table.rows, table.placeOf);
    sides![name] = { ...side, rating: table.rows };
  }
  return { ...input, ...(series && { series }), ...(sides && { sides }) };
}
