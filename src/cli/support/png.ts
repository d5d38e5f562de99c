import { promisify } from 'node:util';
import { crc32, deflate } from 'node:zlib';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');

/** Eight bits a channel, as RGBA; then the usual compression and filters, and no interlacing. */
const FORMAT = [8, 6, 0, 0, 0];

/** The filter that gives each byte as its difference from that above it. */
const UP = 2;

const HIGH_BITS = 0x80808080;

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, ...parts: Uint8Array[]): Buffer {
  const typed = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([word(typed.length - type.length), typed, word(crc32(typed))]);
}

/** The canvas's own encoder tries every filter on every row, which takes longer than the steps of a small run. */
export async function encodePng({
  width,
  height,
  data,
}: {
  width: number;
  height: number;
  data: Uint8ClampedArray;
}): Promise<Uint8Array> {
  const pixels = new Uint32Array(data.buffer, data.byteOffset, width * height);
  const rows = new Uint8Array(height * (1 + 4 * width));
  const differences = new Uint32Array(width);
  for (let row = 0; row < height; row++) {
    for (let i = 0; i < width; i++) {
      const own = pixels[row * width + i];
      const above = row > 0 ? pixels[(row - 1) * width + i] : 0;
      // All four bytes at once, with no borrow from one to the next.
      differences[i] = ((own | HIGH_BITS) - (above & ~HIGH_BITS)) ^ ((own ^ ~above) & HIGH_BITS);
    }
    rows[row * (1 + 4 * width)] = UP;
    rows.set(new Uint8Array(differences.buffer), row * (1 + 4 * width) + 1);
  }
  const packed = await promisify(deflate)(rows, { level: 3, chunkSize: 2 ** 20 });
  const header = chunk('IHDR', word(width), word(height), Uint8Array.from(FORMAT));
  return Buffer.concat([SIGNATURE, header, chunk('IDAT', packed), chunk('IEND')]);
}
