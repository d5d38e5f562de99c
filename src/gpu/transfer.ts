import type { State } from '../scheme/solver';
import type { Queue } from './queue';

/** States cross in pieces, so that no second copy of a large one is needed. */
const CELLS_PER_PIECE = 2 ** 20;

export function writeState(device: GPUDevice, buffer: GPUBuffer, { sigma, momentum }: State): void {
  const components = [...momentum, sigma];
  for (let first = 0; first < sigma.length; first += CELLS_PER_PIECE) {
    const cells = Math.min(CELLS_PER_PIECE, sigma.length - first);
    const piece = new Float32Array(cells * components.length);
    components.forEach((field, c) => {
      for (let i = 0; i < cells; i++) piece[i * components.length + c] = field[first + i];
    });
    device.queue.writeBuffer(buffer, 4 * first * components.length, piece);
  }
}

export async function readState(
  queue: Queue,
  buffer: GPUBuffer,
  cellCount: number,
  dimensions: number,
): Promise<State<Float32Array>> {
  const components = Array.from({ length: dimensions + 1 }, () => new Float32Array(cellCount));
  const cellBytes = 4 * components.length;
  const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
  const staging = queue.device.createBuffer({ size: cellBytes * Math.min(CELLS_PER_PIECE, cellCount), usage });
  try {
    for (let first = 0; first < cellCount; first += CELLS_PER_PIECE) {
      const cells = Math.min(CELLS_PER_PIECE, cellCount - first);
      const piece = new Float32Array(
        await queue.readBack(staging, [{ buffer, offset: first * cellBytes, size: cells * cellBytes }]),
      );
      components.forEach((field, c) => {
        for (let i = 0; i < cells; i++) field[first + i] = piece[i * components.length + c];
      });
    }
  } finally {
    staging.destroy();
  }
  return { sigma: components[dimensions], momentum: components.slice(0, -1) };
}
