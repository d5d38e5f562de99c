import { promisify } from 'node:util';
import { crc32, deflate } from 'node:zlib';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');

/** Eight bits a channel, as RGBA; then the usual compression and filters, and no interlacing. */
const FORMAT = [8, 6, 0, 0, 0];

/** The filter that gives each byte as its difference from that above it. */
const UP = 2;

const HIGH_BITS = 0x80808080 | 0;

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...parts: Uint8Array[]): Buffer {
  const typed = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([word(typed.length - type.length), typed, word(crc32(typed))]);
}

interface Picture {
  width: number;
  height: number;
  data: Uint8ClampedArray;
}

/** All four bytes of a pixel at once, with no borrow from one to the next. */
function subtract(own: Int32Array, above: Int32Array, differences: Int32Array): void {
  for (let i = 0; i < own.length; i++)
    differences[i] = ((own[i] | HIGH_BITS) - (above[i] & ~HIGH_BITS)) ^ ((own[i] ^ ~above[i]) & HIGH_BITS);
}

function filtered({ width, height, data }: Picture): Uint8Array {
  const rows = new Uint8Array(height * (1 + 4 * width));
  const differences = new Int32Array(width);
  let above: Int32Array = new Int32Array(width);
  for (let row = 0; row < height; row++) {
    const own = new Int32Array(data.buffer, data.byteOffset + 4 * row * width, width);
    subtract(own, above, differences);
    rows[row * (1 + 4 * width)] = UP;
    rows.set(new Uint8Array(differences.buffer), row * (1 + 4 * width) + 1);
    above = own;
  }
  return rows;
}

/** The canvas's own encoder tries every filter on every row, which takes longer than the steps of a small run. */
export async function encodePng(picture: Picture): Promise<Uint8Array> {
  const packed = await promisify(deflate)(filtered(picture), { level: 3, chunkSize: 2 ** 20 });
  const header = chunk('IHDR', word(picture.width), word(picture.height), Uint8Array.from(FORMAT));
  return Buffer.concat([SIGNATURE, header, chunk('IDAT', packed), chunk('IEND')]);
}
