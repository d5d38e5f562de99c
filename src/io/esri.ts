import { encodingOf } from '../case/decode';
import { InputError } from '../common/errors';
import { withGaps, type Raster } from '../mesh/raster';
import { cellCount, type Grid } from '../model/grid';
import { blobSource, inOrder, type ByteSequence, type ByteSource } from './bytes';
import { checkPixelCount, isNoData, type RasterFile } from './raster-file';

const LONGEST_HEADER = 4096;
const LONGEST_WORD = 1000;

/** `dx` and `dy` are what GDAL writes for cells that are not square. */
const KEYS = [
  'ncols',
  'nrows',
  'xllcorner',
  'yllcorner',
  'xllcenter',
  'yllcenter',
  'cellsize',
  'dx',
  'dy',
  'nodata_value',
];

const NUMBER = /^[-+]?(\d+\.?|\d*[.,]\d+)([ed][-+]?\d+)?$/i;

/** What programs print for a value that they do not have. */
const NO_NUMBER = /^([-+]?(nan(\(\w*\))?|inf(inity)?|1\.#[a-z]+\d*)|null|none|na|\*)$/i;

async function forEachWord(file: ByteSequence, name: string, take: (word: string) => void): Promise<void> {
  let decoder: TextDecoder | undefined;
  let unfinished = '';
  await file.forEachPiece((piece) => {
    decoder ??= new TextDecoder(encodingOf(piece));
    // DOS ends a file with Ctrl-Z.
    const words = (unfinished + decoder.decode(piece, { stream: true }).replaceAll('\x1a', ' ')).split(/\s+/);
    unfinished = words.pop()!;
    if (unfinished.length > LONGEST_WORD) throw new InputError(`${name} is not an ESRI ASCII grid: it is not text`);
    for (const word of words) if (word) take(word);
  });
  if (unfinished) take(unfinished);
}

function gridOf(header: Map<string, number>, name: string): Grid {
  const entry = (...keys: string[]): number => {
    const value = keys.map((key) => header.get(key)).find(Number.isFinite);
    if (value === undefined)
      throw new InputError(`${name} is not an ESRI ASCII grid, or is damaged: its header has no ${keys[0]}`);
    return value;
  };
  const cells = [entry('ncols'), entry('nrows')];
  const widths = [entry('cellsize', 'dx'), entry('cellsize', 'dy')];
  if (!cells.every((n) => Number.isInteger(n) && n > 0) || !widths.every((width) => width > 0))
    throw new InputError(`${name} is damaged: ncols and nrows must be whole and, like cellsize, greater than 0`);
  checkPixelCount(cells, name);
  const lower = ['x', 'y'].map(
    (axis, i) => entry(`${axis}llcorner`, `${axis}llcenter`) - (header.has(`${axis}llcorner`) ? 0 : widths[i] / 2),
  );
  return { cells, lower, upper: lower.map((from, i) => from + cells[i] * widths[i]) };
}

function numberIn(word: string, name: string, place: () => string): number {
  if (NUMBER.test(word)) return Number(word.replace(',', '.').replace(/d/i, 'e'));
  if (NO_NUMBER.test(word)) return NaN;
  throw new InputError(
    `${name} is damaged: ${place()} is ${JSON.stringify(word.slice(0, 30))}${word.includes(',') ? '. Only spaces may part the values' : ''}`,
  );
}

/** Fills `header`, and hands each word after it to `take`. */
function scan(
  file: ByteSequence,
  name: string,
  header: Map<string, number>,
  take?: (word: string) => void,
): Promise<void> {
  let key: string | undefined;
  let isPast = false;
  return forEachWord(file, name, (word) => {
    if (key) {
      header.set(
        key,
        numberIn(word, name, () => `its ${key}`),
      );
      key = undefined;
    } else if (!isPast && KEYS.includes(word.toLowerCase())) {
      key = word.toLowerCase();
    } else {
      isPast = true;
      take?.(word);
    }
  });
}

/** An ESRI ASCII grid: a header of keys with their values, and then the rows from north to south. */
export async function readEsriGrid(file: ByteSequence, name: string): Promise<Raster> {
  const header = new Map<string, number>();
  const emptyRaster = (grid = gridOf(header, name)): Raster => ({ ...grid, values: new Float64Array(cellCount(grid)) });
  let raster: Raster | undefined;
  let count = 0;
  await scan(file, name, header, (word) => {
    const {
      cells: [columns, rows],
      values,
    } = (raster ??= emptyRaster());
    const row = Math.floor(count / columns);
    const column = count++ % columns;
    const noData = header.get('nodata_value') ?? -9999;
    const value = numberIn(word, name, () => `the value in row ${row + 1}, column ${column + 1}`);
    if (row < rows) values[(rows - 1 - row) * columns + column] = isNoData(value, noData) ? NaN : value;
  });
  const whole = raster ?? emptyRaster();
  if (count !== whole.values.length)
    throw new InputError(`${name} is damaged: it has ${count} values, but its header says ${whole.cells.join(' × ')}`);
  return withGaps(whole);
}

export async function openEsriGrid(source: ByteSource, name: string): Promise<RasterFile> {
  const header = new Map<string, number>();
  await scan(
    inOrder(blobSource(new Blob([(await source.read(0, LONGEST_HEADER)) as Uint8Array<ArrayBuffer>]))),
    name,
    header,
  );
  return { ...gridOf(header, name), read: () => readEsriGrid(inOrder(source), name) };
}
