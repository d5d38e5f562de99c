import { existsSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { RECORD_COUNT_AT, word, type NetcdfParts } from '../../io/maps/netcdf-classic';
import { writeFailure, writeWhole } from '../support/files';

function* wholeFile({ header, fixed, record }: NetcdfParts): Generator<Uint8Array> {
  const counted = header.slice();
  counted.set(word(1), RECORD_COUNT_AT);
  yield counted;
  yield* fixed;
  yield* record;
}

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  return (await file.read(Buffer.alloc(length), 0, length, position)).buffer;
}

async function writeAt(file: FileHandle, position: number, pieces: Iterable<Uint8Array>): Promise<void> {
  for (const piece of pieces) {
    // A disk that fills up takes a part, and fails only at the rest.
    for (let done = 0; done < piece.length;)
      done += (await file.write(piece, done, piece.length - done, position + done)).bytesWritten;
    position += piece.length;
  }
  await file.sync();
}

/** How many of the file's records stay: those that come before this frame. */
async function keptRecords(file: FileHandle, parts: NetcdfParts, frame: number, time: number): Promise<number> {
  const { header, recordsStart, recordBytes } = parts;
  const found = await readAt(file, 0, header.length);
  const { size } = await file.stat();
  const counted = found.readUInt32BE(RECORD_COUNT_AT);
  if (!found.fill(0, RECORD_COUNT_AT, RECORD_COUNT_AT + 4).equals(header))
    throw new Error('it has been changed since the last frame. Move it away, and the later frames go into a new one');
  let kept = Math.min(frame, counted, Math.max(0, Math.floor((size - recordsStart) / recordBytes)));
  while (kept > 0 && (await readAt(file, recordsStart + (kept - 1) * recordBytes, 8)).readDoubleBE() >= time) kept--;
  return kept;
}

/** Makes a frame the last of the file. The count of records never takes in one that is half written. */
export async function writeNetcdfFrame(path: string, parts: NetcdfParts, frame: number, time: number): Promise<string> {
  if (frame === 0 || !existsSync(path)) return writeWhole(path, wholeFile(parts));
  let file: FileHandle | undefined;
  try {
    file = await open(path, 'r+');
    const kept = await keptRecords(file, parts, frame, time);
    const end = parts.recordsStart + kept * parts.recordBytes;
    await writeAt(file, RECORD_COUNT_AT, [Uint8Array.from(word(kept))]);
    await file.truncate(end);
    await writeAt(file, end, parts.record);
    await writeAt(file, parts.header.length, parts.fixed);
    await writeAt(file, RECORD_COUNT_AT, [Uint8Array.from(word(kept + 1))]);
    return path;
  } catch (error) {
    throw writeFailure(path, error);
  } finally {
    await file?.close();
  }
}
