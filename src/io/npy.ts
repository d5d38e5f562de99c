import { InputError } from '../common/errors';
import type { Field } from '../common/field';
import type { ByteSequence } from './bytes';

const MAGIC = '\x93NUMPY';

/** An array in C order. */
export interface NumpyArray {
  shape: number[];
  values: Field;
}

function halfFloat(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? 1 + fraction : 2 * fraction) * 2 ** (exponent - 15);
}

const READERS: Record<string, (view: DataView, at: number, little: boolean) => number> = {
  f2: (view, at, little) => halfFloat(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  b1: (view, at) => view.getUint8(at),
};

export function npyHeader(shape: number[], bytesPerValue: number): Uint8Array {
  const description = `{'descr': '<f${bytesPerValue}', 'fortran_order': False, 'shape': (${shape.map((n) => `${n},`).join(' ')}), }`;
  // The data start at a multiple of 64 bytes, after a prefix of 10.
  const text = `${description.padEnd(Math.ceil((description.length + 11) / 64) * 64 - 11)}\n`;
  const codes = (letters: string): number[] => [...letters].map((letter) => letter.charCodeAt(0));
  return new Uint8Array([...codes(MAGIC), 1, 0, text.length & 255, text.length >> 8, ...codes(text)]);
}

/** Enough for any header that NumPy writes for an array of numbers. */
const LONGEST_HEADER = 10_000;

interface Header {
  shape: number[];
  type: string;
  littleEndian: boolean;
  fortranOrder: boolean;
  /** Where the values start in the file. */
  start: number;
}

function parseHeader(bytes: Uint8Array, fileSize: number, name: string): Header {
  if (bytes.length < 12 || String.fromCharCode(...bytes.subarray(0, 6)) !== MAGIC)
    throw new InputError(`${name} is not a NumPy .npy file`);
  const view = new DataView(bytes.buffer);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, start));
  const [, order, type] = /'descr':\s*'([<>|])(\w*)'/.exec(header) ?? [];
  const fortran = /'fortran_order':\s*(True|False)/.exec(header)?.[1];
  const sizes = /'shape':\s*\(([\d,\sL]*)\)/.exec(header)?.[1];
  if (fortran === undefined || sizes === undefined || start > bytes.length)
    throw new InputError(`${name} is damaged: its header cannot be read`);
  if (!Object.hasOwn(READERS, type))
    throw new InputError(`${name} holds values of type ${type ?? 'record'}; save them as float32 or float64`);
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  if (start + shape.reduce((product, n) => product * n, Number(type[1])) !== fileSize)
    throw new InputError(`${name} is damaged: its size does not match its shape (${shape.join(', ')})`);
  return { shape, type, littleEndian: order !== '>', fortranOrder: fortran === 'True', start };
}

/** Floats in the processor's own order are used as they are. */
function decodeValues({ shape, type, littleEndian, fortranOrder }: Header, data: ArrayBuffer): Field {
  const Values = type === 'f4' ? Float32Array : Float64Array;
  if (['f4', 'f8'].includes(type) && littleEndian && !fortranOrder) return new Values(data);
  const view = new DataView(data);
  const width = Number(type[1]);
  return new Values(data.byteLength / width).map((_, i) => {
    // In Fortran's order the digits of the index are reversed.
    let stored = fortranOrder ? 0 : i;
    for (let axis = shape.length - 1, rest = i; fortranOrder && axis >= 0; rest = Math.floor(rest / shape[axis--]))
      stored = stored * shape[axis] + (rest % shape[axis]);
    return READERS[type](view, stored * width, littleEndian);
  });
}

/** Reads piece by piece, so that a file may be larger than any one read can be. */
export async function readNpy(file: ByteSequence, name: string): Promise<NumpyArray> {
  const head = new Uint8Array(Math.min(file.size, LONGEST_HEADER));
  let position = 0;
  let header: Header | undefined;
  let data: ArrayBuffer = new ArrayBuffer(0);
  const store = (bytes: Uint8Array, at: number): void =>
    new Uint8Array(data, at - header!.start, bytes.length).set(bytes);
  await file.forEachPiece((piece) => {
    const inHead = Math.max(0, head.length - position);
    if (inHead > 0) head.set(piece.subarray(0, inHead), position);
    if (!header && piece.length >= inHead) {
      header = parseHeader(head, file.size, name);
      data = new ArrayBuffer(file.size - header.start);
      store(head.subarray(header.start), header.start);
    }
    if (piece.length > inHead) store(piece.subarray(inHead), position + inHead);
    position += piece.length;
  });
  if (!header || position !== file.size) throw new InputError(`${name} is damaged: it is cut short`);
  return { shape: (header as Header).shape, values: decodeValues(header, data) };
}
