import { configure, Reader, ZipReader, ZipWriter } from '@zip.js/zip.js/lib/zip-core-custom.js';
import { InputError } from '../common/errors';
import { PIECE_BYTES, type ByteSequence, type ByteSource } from './bytes';

configure({ useWebWorkers: false, chunkSize: PIECE_BYTES });

/** Deflate packs by no more than this. A member that claims more is damaged, and must not be given that memory. */
const BEST_COMPRESSION = 1032;

function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 0x10;
}

/** The members of a zip archive, by name. Each is checked as it is read: a damaged one must never pass for a good one. */
export async function readZip(source: ByteSource, name: string): Promise<Map<string, ByteSequence>> {
  const damaged = (fault: string) => (error: unknown) => {
    throw error instanceof InputError ? error : new InputError(`${name} is damaged: ${fault}`);
  };
  if (!isZip(await source.read(0, 4))) throw new InputError(`${name} is damaged, or not an .npz file`);
  const reader = Object.assign(new Reader(source), { size: source.size, readUint8Array: source.read });
  const entries = await new ZipReader(reader, { checkSignature: true })
    .getEntries()
    .catch(damaged('it is cut short, or its directory is broken'));

  const members = new Map<string, ByteSequence>();
  for (const entry of entries) {
    if (entry.directory) continue;
    const size = Math.min(entry.uncompressedSize, BEST_COMPRESSION * source.size);
    const forEachPiece: ByteSequence['forEachPiece'] = async (write) =>
      void (await entry.getData(new WritableStream({ write })).catch(damaged(`${entry.filename} fails its checksum`)));
    members.set(entry.filename, { size, forEachPiece });
  }
  return members;
}

/** An archive without compression, as a stream. Equal contents make equal archives. */
export function zipStream(members: { name: string; pieces: Uint8Array[] }[]): ReadableStream<Uint8Array> {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const writer = new ZipWriter(writable, { level: 0, lastModDate: new Date(2000, 0), extendedTimestamp: false });
  const write = async (): Promise<void> => {
    for (const { name, pieces } of members) {
      const start = (stream: ReadableStreamDefaultController): void => {
        for (const piece of pieces) stream.enqueue(piece);
        stream.close();
      };
      const size = pieces.reduce((sum, { length }) => sum + length, 0);
      await writer.add(name, Object.assign({ readable: new ReadableStream({ start }) }, { size }));
    }
    await writer.close();
  };
  // If the reader has given up, it knows why already.
  write().catch((error: unknown) => writable.abort(error).catch(() => {}));
  return readable;
}
