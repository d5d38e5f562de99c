import { InputError } from '../common/errors';
import { formatBytes, formatCells } from '../common/format';
import { largestThatFits, type Grid } from '../model/grid';
import { isPlainBox } from '../model/model';
import type { Problem } from '../scheme/problem';
import { integralBytes } from './averages';
import type { AdapterDescription } from './device/adapter';
import { tuningFor } from './device/tuning';
import { paddedBytes, planFourier } from './fourier/plan';
import { geometryBytes } from './geometry';
import { iterativeFields } from './iterative';
import { pocketBytes } from './pockets';
import { pressureFields } from './pressure';
import { sourceSizes } from './sources';
import { planStages } from './stage-plan';
import { stateBytes } from './step';
import { partialSumBytes } from './sums';
import { tracerBytes } from './tracers';

/** The sizes of a solver's fields, in bytes. */
export function fieldSizes(problem: Problem, adapter: AdapterDescription): number[] {
  const { grid, tableau, pressureSolver, explicitSound, tracers } = problem;
  const transforms = !explicitSound && (pressureSolver === 'auto' || pressureSolver === 'fft');
  return [
    ...new Array<number>(planStages(tableau).buffers).fill(stateBytes(grid)),
    ...(explicitSound
      ? []
      : (isPlainBox(problem) ? pressureFields(grid, pressureSolver) : iterativeFields(problem)).map(
          ([, bytes]) => bytes,
        )),
    ...sourceSizes(problem),
    tracerBytes(problem),
    geometryBytes(problem),
    pocketBytes(problem),
    ...[0, 1].map(() => integralBytes(problem)),
    ...[!explicitSound, tracers.length > 0].filter(Boolean).map(() => partialSumBytes(problem, tuningFor(adapter))),
    transforms ? paddedBytes(planFourier(problem, tuningFor(adapter))) : 0,
  ];
}

/** Why a problem does not fit, or undefined if it does. `memory` is what the host can spare for its own copies. */
export function sizeFault(problem: Problem, adapter: AdapterDescription, memory = Infinity): string | undefined {
  const largestBuffer = Math.min(adapter.limits.maxBufferSize, adapter.limits.maxStorageBufferBindingSize);
  const tooLarge = (bytes: number): string =>
    `it needs a buffer of ${formatBytes(bytes)}, and the adapter's largest is ${formatBytes(largestBuffer)}`;
  // Checked first, as planning the transforms of an absurd size would take long.
  if (stateBytes(problem.grid) > largestBuffer) return tooLarge(stateBytes(problem.grid));
  const sizes = fieldSizes(problem, adapter);
  if (Math.max(...sizes) > largestBuffer) return tooLarge(Math.max(...sizes));

  // As measured, with the results, the exact solution and the picture in f64. A software adapter lives there too.
  const needed = 24 * stateBytes(problem.grid) + (adapter.software ? sizes.reduce((sum, size) => sum + size) : 0);
  return needed > memory
    ? `it needs about ${formatBytes(needed)} of host memory, and there are ${formatBytes(memory)}`
    : undefined;
}

export function checkGpuSize(problem: Problem, adapter: AdapterDescription, memory?: number): void {
  const fault = sizeFault(problem, adapter, memory);
  if (!fault) return;
  const fits = (grid: Grid): boolean => !sizeFault({ ...problem, grid }, adapter, memory);
  throw new InputError(
    `A grid of ${formatCells(problem.grid.cells)} cells is too big for ${adapter.name}: ${fault}. ` +
      `The largest that fits is ${formatCells(largestThatFits(problem.grid, fits))}.`,
  );
}
