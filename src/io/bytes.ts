import type { Field } from '../common/field';

/** Large files are read and written in pieces of this size, so that no second copy of a field is needed. */
export const PIECE_BYTES = 2 ** 22;

/** A file that can be read at any place: on disk, or one that the user has dropped on the page. */
export interface ByteSource {
  size: number;
  read(offset: number, length: number): Promise<Uint8Array>;
}

/** Bytes that come in order: a whole file, or a member of an archive. */
export interface ByteSequence {
  size: number;
  forEachPiece(take: (piece: Uint8Array) => void): Promise<void>;
}

export function blobSource(blob: Blob): ByteSource {
  return {
    size: blob.size,
    read: async (offset, length) => new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer()),
  };
}

export function inOrder({ size, read }: ByteSource): ByteSequence {
  return {
    size,
    async forEachPiece(take) {
      for (let offset = 0; offset < size; offset += PIECE_BYTES) take(await read(offset, PIECE_BYTES));
    },
  };
}

/** The bytes of a field. In Node 20 one view cannot span more than 4 GiB. */
export function* piecesOf({ buffer, byteOffset, byteLength }: Field): Generator<Uint8Array> {
  for (let offset = 0; offset < byteLength; offset += PIECE_BYTES)
    yield new Uint8Array(buffer, byteOffset + offset, Math.min(PIECE_BYTES, byteLength - offset));
}
