import type { Field } from '../../common/field';
import type { Queue } from './queue';

/** Fields cross in pieces, so that no second copy of a large one is needed. */
const CELLS_PER_PIECE = 2 ** 20;

/** Interleaves the fields, cell by cell, from the byte `offset` on. */
export function writeFields(device: GPUDevice, buffer: GPUBuffer, fields: Field[], offset = 0): void {
  for (let first = 0; first < fields[0].length; first += CELLS_PER_PIECE) {
    const cells = Math.min(CELLS_PER_PIECE, fields[0].length - first);
    const piece = new Float32Array(cells * fields.length);
    fields.forEach((field, c) => {
      for (let i = 0; i < cells; i++) piece[i * fields.length + c] = field[first + i];
    });
    device.queue.writeBuffer(buffer, offset + 4 * first * fields.length, piece);
  }
}

/** Undoes `writeFields`, for `count` fields. */
export async function readFields(
  queue: Queue,
  buffer: GPUBuffer,
  cellCount: number,
  count: number,
  offset = 0,
): Promise<Float32Array[]> {
  const fields = Array.from({ length: count }, () => new Float32Array(cellCount));
  const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
  const staging = queue.device.createBuffer({ size: 4 * count * Math.min(CELLS_PER_PIECE, cellCount), usage });
  try {
    for (let first = 0; first < cellCount; first += CELLS_PER_PIECE) {
      const cells = Math.min(CELLS_PER_PIECE, cellCount - first);
      const piece = new Float32Array(
        await queue.readBack(staging, [{ buffer, offset: offset + 4 * count * first, size: 4 * count * cells }]),
      );
      fields.forEach((field, c) => {
        for (let i = 0; i < cells; i++) field[first + i] = piece[i * count + c];
      });
    }
  } finally {
    staging.destroy();
  }
  return fields;
}

/** Writes a state in the layout of shaders/common/state.wgsl. */
export function writeComponents({ device, tuning }: Queue, buffer: GPUBuffer, fields: Field[]): void {
  if (tuning.planar) fields.forEach((field, c) => writeFields(device, buffer, [field], 4 * c * field.length));
  else writeFields(device, buffer, fields);
}

export async function readComponents(
  queue: Queue,
  buffer: GPUBuffer,
  cellCount: number,
  count: number,
): Promise<Float32Array[]> {
  if (!queue.tuning.planar) return readFields(queue, buffer, cellCount, count);
  const fields: Float32Array[] = [];
  while (fields.length < count)
    fields.push(...(await readFields(queue, buffer, cellCount, 1, 4 * fields.length * cellCount)));
  return fields;
}
