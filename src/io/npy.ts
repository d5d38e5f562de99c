import { InputError } from '../common/errors';
import type { Field } from '../scheme/solver';

const MAGIC = '\x93NUMPY';

/** An array in C order. */
export interface NumpyArray {
  shape: number[];
  values: Field;
}

const READERS: Record<string, (view: DataView, at: number, little: boolean) => number> = {
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  b1: (view, at) => view.getUint8(at),
};

export function npyHeader(shape: number[], bytesPerValue: number): Uint8Array {
  const description = `{'descr': '<f${bytesPerValue}', 'fortran_order': False, 'shape': (${shape.map((n) => `${n},`).join(' ')}), }`;
  // The data start at a multiple of 64 bytes, after a prefix of 10.
  const text = `${description.padEnd(Math.ceil((description.length + 11) / 64) * 64 - 11)}\n`;
  const codes = (letters: string): number[] => [...letters].map((letter) => letter.charCodeAt(0));
  return new Uint8Array([...codes(MAGIC), 1, 0, text.length & 255, text.length >> 8, ...codes(text)]);
}

export function parseNpy(bytes: Uint8Array, name: string): NumpyArray {
  if (bytes.length < 12 || String.fromCharCode(...bytes.subarray(0, 6)) !== MAGIC)
    throw new InputError(`${name} is not a NumPy .npy file`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = new TextDecoder().decode(bytes.subarray(10, Math.min(start, 10_000)));
  const [, order, type] = /'descr':\s*'([<>|])(\w*)'/.exec(header) ?? [];
  const fortran = /'fortran_order':\s*(True|False)/.exec(header)?.[1];
  const sizes = /'shape':\s*\(([\d,\sL]*)\)/.exec(header)?.[1];
  if (fortran === undefined || sizes === undefined)
    throw new InputError(`${name} is damaged: its header cannot be read`);
  if (!Object.hasOwn(READERS, type))
    throw new InputError(`${name} holds values of type ${type ?? 'record'}; save them as float32 or float64`);

  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const [count, width, read] = [shape.reduce((product, n) => product * n, 1), Number(type[1]), READERS[type]];
  if (start + count * width !== bytes.length)
    throw new InputError(`${name} is damaged: its size does not match its shape (${shape.join(', ')})`);

  const values = type === 'f4' ? new Float32Array(count) : new Float64Array(count);
  for (let i = 0; i < count; i++) {
    let stored = i;
    if (fortran === 'True') {
      // The digits of the index, in reverse.
      stored = 0;
      for (let axis = shape.length - 1, rest = i; axis >= 0; rest = Math.floor(rest / shape[axis--]))
        stored = stored * shape[axis] + (rest % shape[axis]);
    }
    values[i] = read(view, start + stored * width, order !== '>');
  }
  return { shape, values };
}
