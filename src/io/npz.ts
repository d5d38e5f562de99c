import { makeZip } from 'client-zip';
import type { Fields } from '../case/fields';
import { FLOW_FIELDS } from '../case/schema';
import { AXIS_NAMES, centres, type Grid } from '../model/grid';
import type { Field } from '../scheme/solver';
import { npyHeader } from './npy';

/** Of the arrays in a result file. */
export const RESULT_VERSION = 1;

/** An array in C order, whose values may come in several parts. */
export interface NamedArray {
  name: string;
  shape: number[];
  parts: Field[];
}

export function bytesOf(field: Field): Uint8Array {
  return new Uint8Array(field.buffer, field.byteOffset, field.byteLength);
}

async function* npyBytes({ shape, parts }: NamedArray): AsyncGenerator<Uint8Array> {
  yield npyHeader(shape, parts[0].BYTES_PER_ELEMENT);
  for (const bytes of parts.map(bytesOf)) {
    // In copies, as the stream takes over the memory that it is given.
    for (let offset = 0; offset < bytes.length; offset += 2 ** 22) yield bytes.slice(offset, offset + 2 ** 22);
  }
}

/** NumPy's archive, as a stream, with any text files beside the arrays. Equal contents make equal archives. */
export function npzStream(arrays: NamedArray[], texts: Record<string, string> = {}): ReadableStream<Uint8Array> {
  const members = [
    ...Object.entries(texts).map(([name, input]) => ({ name, input })),
    ...arrays.map((array) => ({ name: `${array.name}.npy`, input: npyBytes(array) })),
  ];
  return makeZip(members.map((member) => ({ ...member, lastModified: new Date(2000, 0) })));
}

/** The fields and tracers, or those of them that are `wanted`, indexed `[z][y][x]`, with the velocity's component first. */
export function fieldArrays(grid: Grid, fields: Fields, wanted?: string[]): NamedArray[] {
  const shape = grid.cells.toReversed();
  const all = [...FLOW_FIELDS.map((name) => [name, fields[name]] as const), ...Object.entries(fields.tracers)];
  return all
    .filter(([name]) => wanted?.includes(name) ?? true)
    .map(([name, values]) =>
      Array.isArray(values)
        ? { name, shape: [values.length, ...shape], parts: values }
        : { name, shape, parts: [values] },
    );
}

export function resultArrays(grid: Grid, fields: Fields, wanted?: string[]): NamedArray[] {
  const scalar = (name: string, value: number): NamedArray => ({ name, shape: [], parts: [Float64Array.of(value)] });
  return [
    scalar('formatVersion', RESULT_VERSION),
    scalar('time', fields.time),
    ...grid.cells.map((n, axis) => ({ name: AXIS_NAMES[axis], shape: [n], parts: [centres(grid, axis)] })),
    ...fieldArrays(grid, fields, wanted),
  ];
}
