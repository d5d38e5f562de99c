import { InputError } from '../common/errors';
import { formatBytes, formatCells } from '../common/format';
import { cellCount, largestThatFits, type Grid } from '../model/grid';
import { layoutOf } from '../model/layout';
import { implicitViscosity } from '../scheme/diffusion';
import { hierarchyOf } from '../scheme/elliptic';
import type { Problem } from '../scheme/problem';
import { pressureFields } from './collocated/pressure';
import { planStages } from './collocated/stage-plan';
import { tracerBlocks } from './collocated/tracers';
import type { AdapterDescription } from './device/adapter';
import { tuningFor } from './device/tuning';
import { ellipticFields } from './elliptic/solver';
import { paddedBytes, planFourier } from './fourier/plan';
import { fieldCounts, withLongStrips } from './staggered/mesh';
import { integralBytes } from './step/averages';
import { markSizes } from './step/flood-marks';
import { recordBytes } from './step/records';
import { sourceSizes } from './step/source-fields';
import { stateBytes } from './step/state-layout';
import { tracerBytes } from './step/stepper';
import { partialSumBytes } from './step/sums';

function staggeredSizes(problem: Problem, adapter: AdapterDescription): number[] {
  const counts = fieldCounts(problem);
  return [
    ...[0, 1].map(() => stateBytes(problem.grid, tuningFor(adapter))),
    ...[...Object.values(counts), counts.flow, counts.flow].map((count) => 4 * count * layoutOf(problem).count),
    ...ellipticFields(hierarchyOf(problem)).map(([, bytes]) => bytes),
    ...(implicitViscosity(problem) > 0 ? ellipticFields(hierarchyOf(problem, 'faces')) : []).map(([, bytes]) => bytes),
    tracerBytes(problem, 2),
    partialSumBytes(problem, withLongStrips(tuningFor(adapter))),
  ];
}

function collocatedSizes(problem: Problem, adapter: AdapterDescription): number[] {
  const { grid, tableau, pressureSolver, explicitSound, tracers } = problem;
  const transforms = !explicitSound && (pressureSolver === 'auto' || pressureSolver === 'fft');
  return [
    ...new Array<number>(planStages(tableau).buffers).fill(stateBytes(grid, tuningFor(adapter))),
    ...(explicitSound ? [] : pressureFields(grid, pressureSolver).map(([, bytes]) => bytes)),
    tracerBytes(problem, tracerBlocks(problem)),
    ...[!explicitSound, tracers.length > 0].filter(Boolean).map(() => partialSumBytes(problem, tuningFor(adapter))),
    transforms ? paddedBytes(planFourier(problem, tuningFor(adapter))) : 0,
  ];
}

/** The sizes of a solver's fields, in bytes. */
export function fieldSizes(problem: Problem, adapter: AdapterDescription): number[] {
  const own = (problem.isStaggered ? staggeredSizes : collocatedSizes)(problem, adapter);
  const twice = [integralBytes(problem), recordBytes(problem)];
  return [...own, ...sourceSizes(problem), ...markSizes(problem), ...twice, ...twice];
}

/** Why a problem does not fit, or undefined if it does. `memory` is what the host can spare for its own copies. */
export function sizeFault(problem: Problem, adapter: AdapterDescription, memory = Infinity): string | undefined {
  const largestBuffer = Math.min(adapter.limits.maxBufferSize, adapter.limits.maxStorageBufferBindingSize);
  const tooLarge = (bytes: number): string =>
    `it needs a buffer of ${formatBytes(bytes)}, and the adapter's largest is ${formatBytes(largestBuffer)}`;
  const unpadded = 4 * (problem.grid.cells.length + 1) * cellCount(problem.grid);
  // Checked first, as planning the transforms of an absurd size would take long.
  if (unpadded > largestBuffer) return tooLarge(unpadded);
  const sizes = fieldSizes(problem, adapter);
  if (Math.max(...sizes) > largestBuffer) return tooLarge(Math.max(...sizes));

  // As measured, with the results, the exact solution and the picture in f64. A software adapter lives there too.
  const needed = 24 * unpadded + (adapter.software ? sizes.reduce((sum, size) => sum + size) : 0);
  return needed > memory
    ? `it needs about ${formatBytes(needed)} of host memory, and there are ${formatBytes(memory)}`
    : undefined;
}

export function checkGpuSize(problem: Problem, adapter: AdapterDescription, memory?: number): void {
  const fault = sizeFault(problem, adapter, memory);
  if (!fault) return;
  // The counts of an even grid say as well how much memory they need.
  const even = { ...problem.grid, focus: undefined };
  const cells = largestThatFits(
    even,
    (grid: Grid) => !sizeFault({ ...problem, grid }, adapter, memory),
    problem.isStaggered,
  );
  throw new InputError(
    `A grid of ${formatCells(problem.grid.cells)} cells is too big for ${adapter.name}: ${fault}. ` +
      `The largest that fits is ${formatCells(cells)}.${problem.grid.focus ? ' Widen grid.focus.spacing, or shrink the focus.' : ''}`,
  );
}
