import { makeZip } from 'client-zip';
import type { Fields } from '../case/fields';
import { AXIS_NAMES, centres, type Grid } from '../scheme/grid';

/** Of the arrays in a result file. */
export const RESULT_VERSION = 1;

/** An array in C order, whose values may come in several parts. */
export interface NamedArray {
  name: string;
  shape: number[];
  parts: Float64Array[];
}

function npyHeader(shape: number[]): Uint8Array {
  const description = `{'descr': '<f8', 'fortran_order': False, 'shape': (${shape.map((n) => `${n},`).join(' ')}), }`;
  // The data start at a multiple of 64 bytes, after a prefix of 10.
  const text = `${description.padEnd(Math.ceil((description.length + 11) / 64) * 64 - 11)}\n`;
  const ascii = (letters: string): Uint8Array => new TextEncoder().encode(letters);
  return new Uint8Array([0x93, ...ascii('NUMPY'), 1, 0, text.length & 255, text.length >> 8, ...ascii(text)]);
}

async function* npyBytes({ shape, parts }: NamedArray): AsyncGenerator<Uint8Array> {
  yield npyHeader(shape);
  for (const part of parts) {
    const bytes = new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
    // In copies, as the stream takes over the memory that it is given.
    for (let offset = 0; offset < bytes.length; offset += 2 ** 22) yield bytes.slice(offset, offset + 2 ** 22);
  }
}

/** NumPy's archive, as a stream. Its members carry no clock time, so equal arrays make equal files. */
export function npzStream(arrays: NamedArray[]): ReadableStream<Uint8Array> {
  return makeZip(
    arrays.map((array) => ({ name: `${array.name}.npy`, input: npyBytes(array), lastModified: new Date(2000, 0) })),
  );
}

/** The arrays of a result file, indexed `[z][y][x]`, with the velocity's component first. */
export function resultArrays(grid: Grid, fields: Fields): NamedArray[] {
  const shape = grid.cells.toReversed();
  const scalar = (name: string, value: number): NamedArray => ({ name, shape: [], parts: [Float64Array.of(value)] });
  return [
    scalar('formatVersion', RESULT_VERSION),
    scalar('time', fields.time),
    ...grid.cells.map((n, axis) => ({ name: AXIS_NAMES[axis], shape: [n], parts: [centres(grid, axis)] })),
    ...(['density', 'densityDeviation', 'pressureDeviation'] as const).map((name) => ({
      name,
      shape,
      parts: [fields[name]],
    })),
    { name: 'velocity', shape: [shape.length, ...shape], parts: fields.velocity },
    ...Object.entries(fields.tracers).map(([name, values]) => ({ name, shape, parts: [values] })),
  ];
}
