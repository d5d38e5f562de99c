import { inflateSync } from 'fflate';
import { InputError } from '../common/errors';

/** Larger than any array that a solver could take. */
const LARGEST_MEMBER = 2 ** 32 - 2;

/** A field that is all ones has its true value in a Zip64 record. */
const SEE_ZIP64 = 0xffffffff;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 0x10;
}

/**
 * The members of a zip archive, by name; each is unpacked when it is called. fflate's own reader does not check the
 * CRC, and a damaged checkpoint must never be taken for a good one.
 */
export function readZip(bytes: Uint8Array, name: string): Map<string, () => Uint8Array> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  const whole = <Result>(read: () => Result | undefined, fault: string): Result => {
    try {
      const result = read();
      if (result !== undefined) return result;
    } catch {
      // Whatever went wrong, the bytes are to blame.
    }
    throw new InputError(`${name} is damaged: ${fault}`);
  };
  if (!isZip(bytes)) throw new InputError(`${name} is damaged, or not an .npz file`);

  const readDirectory = (): Map<string, () => Uint8Array> | undefined => {
    let end = bytes.length - 22;
    while (u32(end) !== 0x06054b50) if (--end < bytes.length - 65_557) return undefined;
    const end64 = end >= 20 && u32(end - 20) === 0x07064b50 ? u64(end - 12) : undefined;
    const [count, start] = end64 === undefined ? [u16(end + 10), u32(end + 16)] : [u64(end64 + 32), u64(end64 + 48)];

    const members = new Map<string, () => Uint8Array>();
    for (let i = 0, at = start; i < count; i++, at += 46 + u16(at + 28) + u16(at + 30) + u16(at + 32)) {
      if (u32(at) !== 0x02014b50) return undefined;
      const [method, crc] = [u16(at + 10), u32(at + 16)];
      const member = new TextDecoder().decode(bytes.subarray(at + 46, at + 46 + u16(at + 28)));
      let extra = at + 46 + u16(at + 28);
      for (const last = extra + u16(at + 30); extra < last && u16(extra) !== 1;) extra += 4 + u16(extra + 2);
      let wide = extra - 4;
      const [size, packedSize, header] = [24, 20, 42].map((field) =>
        u32(at + field) === SEE_ZIP64 ? u64((wide += 8)) : u32(at + field),
      );
      const unpack = (): Uint8Array | undefined => {
        // Deflate packs by 1,032 at the very most.
        if (size > Math.min(LARGEST_MEMBER, 1032 * packedSize)) return undefined;
        const first = header + 30 + u16(header + 26) + u16(header + 28);
        const packed = bytes.subarray(first, first + packedSize);
        const data = method === 0 ? packed : inflateSync(packed, { out: new Uint8Array(size) });
        return data.length === size && crc32(data) === crc ? data : undefined;
      };
      members.set(member, () => whole(unpack, `${member} fails its checksum`));
    }
    return members;
  };
  return whole(readDirectory, 'it is cut short, or its directory is broken');
}
