import { InputError } from '../common/errors';
import { formatBytes, formatCells } from '../common/format';
import type { Backend } from '../scheme/solver';
import { describeDevice } from './device/adapter';
import { OutOfMemory } from './device/errors';
import { Queue } from './device/queue';
import { tuningFor, type TuningName } from './device/tuning';
import { checkGpuSize, fieldSizes } from './size';
import { GpuSolver } from './solver';

export interface GpuOptions {
  /** By default the one that suits the adapter. */
  tuning?: TuningName;
  /** What the host can spare, in bytes. */
  memory?: number;
}

export function gpuBackend(device: GPUDevice, options: GpuOptions = {}): Backend {
  const adapter = describeDevice(device);
  const tuning = tuningFor(adapter, options.tuning);
  return {
    kind: 'gpu',
    adapter: adapter.name,
    smallestBatch: tuning.smallestBatch,
    checkSize: (problem) => checkGpuSize(problem, adapter, options.memory),
    async createSolver(problem, initial, progress) {
      try {
        return await GpuSolver.create(new Queue(device, tuning), problem, initial, progress);
      } catch (error) {
        if (!(error instanceof OutOfMemory)) throw error;
        // WebGPU does not tell how much memory there is, so the advice can only be to halve.
        const { cells } = problem.grid;
        const bytes = fieldSizes(problem, adapter).reduce((sum, size) => sum + size);
        const halved = cells.map((n) => Math.ceil(n / 2 ** (1 / cells.length)));
        throw new InputError(
          `A grid of ${formatCells(cells)} cells is too big for ${adapter.name}: it could not allocate ${formatBytes(bytes)}. ` +
            `${formatCells(halved)} needs half of that.`,
        );
      }
    },
  };
}
