import type { Field } from '../../common/field';
import type { Queue } from './queue';

/** Fields cross in pieces, so that no second copy of a large one is needed. */
const CELLS_PER_PIECE = 2 ** 20;

/** Interleaves the fields, cell by cell, from the byte `offset` on. A cell has room for `stride` values. */
export function writeFields(
  device: GPUDevice,
  buffer: GPUBuffer,
  fields: Field[],
  offset = 0,
  stride = fields.length,
): void {
  for (let first = 0; first < fields[0].length; first += CELLS_PER_PIECE) {
    const cells = Math.min(CELLS_PER_PIECE, fields[0].length - first);
    const piece = new Float32Array(cells * stride);
    fields.forEach((field, c) => {
      for (let i = 0; i < cells; i++) piece[i * stride + c] = field[first + i];
    });
    device.queue.writeBuffer(buffer, offset + 4 * first * stride, piece);
  }
}

/** Undoes `writeFields`, for `count` fields. */
export async function readFields(
  queue: Queue,
  buffer: GPUBuffer,
  cellCount: number,
  count: number,
  offset = 0,
  stride = count,
): Promise<Float32Array[]> {
  const fields = Array.from({ length: count }, () => new Float32Array(cellCount));
  const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
  const staging = queue.device.createBuffer({ size: 4 * stride * Math.min(CELLS_PER_PIECE, cellCount), usage });
  try {
    for (let first = 0; first < cellCount; first += CELLS_PER_PIECE) {
      const cells = Math.min(CELLS_PER_PIECE, cellCount - first);
      const piece = new Float32Array(
        await queue.readBack(staging, [{ buffer, offset: offset + 4 * stride * first, size: 4 * stride * cells }]),
      );
      fields.forEach((field, c) => {
        for (let i = 0; i < cells; i++) field[first + i] = piece[i * stride + c];
      });
    }
  } finally {
    staging.destroy();
  }
  return fields;
}

/** Writes fields one after the other, each with room for so many `values`, from the index `first` on. */
export function writePlanes(device: GPUDevice, buffer: GPUBuffer, fields: Field[], values: number, first = 0): void {
  fields.forEach((field, i) => writeFields(device, buffer, [field], 4 * (first + i * values)));
}

/** Undoes `writePlanes`, for `count` fields. */
export async function readPlanes(
  queue: Queue,
  buffer: GPUBuffer,
  values: number,
  count: number,
  first = 0,
): Promise<Float32Array[]> {
  const fields: Float32Array[] = [];
  while (fields.length < count)
    fields.push(...(await readFields(queue, buffer, values, 1, 4 * (first + fields.length * values))));
  return fields;
}
