import { sum } from 'd3-array';
import type { Field } from '../../common/field';

/** NetCDF's own value for a double that is missing. It takes the place of NaN. */
export const FILL_VALUE = 9.969209968386869e36;

/** Where the header has the number of records, as four bytes with the greatest first. */
export const RECORD_COUNT_AT = 4;

const LISTS = { dimensions: 10, variables: 11, attributes: 12 };
const TYPES = { text: 2, double: 6 };
const VALUES_PER_PIECE = 2 ** 19;

export type Attributes = Record<string, string | number[] | undefined>;

export interface Variable {
  name: string;
  dimensions: string[];
  attributes: Attributes;
  /** Of one record, if its first dimension is the unlimited one. */
  values: Field;
}

export interface Dataset {
  /** Their lengths, with 0 for the unlimited one. */
  dimensions: Record<string, number>;
  attributes: Attributes;
  variables: Variable[];
}

/** A file is its header, the variables that are fixed, and the records. */
export interface NetcdfParts {
  /** It counts no records. */
  header: Uint8Array;
  fixed: Iterable<Uint8Array>;
  record: Iterable<Uint8Array>;
  recordsStart: number;
  recordBytes: number;
}

export function word(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 255);
}

function doubleBytes(values: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer(8 * values.length));
  for (let i = 0; i < values.length; i++) view.setFloat64(8 * i, Number.isNaN(values[i]) ? FILL_VALUE : values[i]);
  return new Uint8Array(view.buffer);
}

function counted(text: string): number[] {
  const bytes = new TextEncoder().encode(text);
  return [...word(bytes.length), ...bytes, ...new Uint8Array(-bytes.length & 3)];
}

function list(kind: keyof typeof LISTS, items: number[][]): number[] {
  return [...word(items.length > 0 ? LISTS[kind] : 0), ...word(items.length), ...items.flat()];
}

function attributeList(attributes: Attributes): number[] {
  const typed = (value: string | number[]): number[] =>
    typeof value === 'string'
      ? [...word(TYPES.text), ...counted(value)]
      : [...word(TYPES.double), ...word(value.length), ...doubleBytes(value)];
  return list(
    'attributes',
    Object.entries(attributes).flatMap(([name, value]) => (value ? [[...counted(name), ...typed(value)]] : [])),
  );
}

const bytesIn = (variables: Variable[]): number => 8 * sum(variables, ({ values }) => values.length);

/** The values of the variables come in their order, from the byte `start` on. */
function headerOf({ dimensions, attributes, variables }: Dataset, start: number): Uint8Array {
  const names = Object.keys(dimensions);
  const describe = (variable: Variable, i: number): number[] => {
    const offset = start + bytesIn(variables.slice(0, i));
    return [
      ...counted(variable.name),
      ...[variable.dimensions.length, ...variable.dimensions.map((name) => names.indexOf(name))].flatMap(word),
      ...attributeList(variable.attributes),
      ...[TYPES.double, bytesIn([variable]), Math.floor(offset / 2 ** 32), offset].flatMap(word),
    ];
  };
  return Uint8Array.from([
    ...new TextEncoder().encode('CDF\x02'),
    ...word(0),
    ...list(
      'dimensions',
      names.map((name) => [...counted(name), ...word(dimensions[name])]),
    ),
    ...attributeList(attributes),
    ...list('variables', variables.map(describe)),
  ]);
}

function* valuesOf(variables: Variable[]): Generator<Uint8Array> {
  for (const { values } of variables)
    for (let first = 0; first < values.length; first += VALUES_PER_PIECE)
      yield doubleBytes(values.subarray(first, first + VALUES_PER_PIECE));
}

/** In the classic format with 64-bit offsets, which every reader of NetCDF opens, and to which records can be added. */
export function netcdfParts(dataset: Dataset): NetcdfParts {
  const changing = dataset.variables.filter(({ dimensions }) => dataset.dimensions[dimensions[0]] === 0);
  const fixed = dataset.variables.filter((variable) => !changing.includes(variable));
  const ordered = { ...dataset, variables: [...fixed, ...changing] };
  const header = headerOf(ordered, headerOf(ordered, 0).length);
  return {
    header,
    fixed: valuesOf(fixed),
    record: valuesOf(changing),
    recordsStart: header.length + bytesIn(fixed),
    recordBytes: bytesIn(changing),
  };
}
