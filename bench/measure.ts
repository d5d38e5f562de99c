import { median } from 'd3-array';
import { gpuBackend } from '../src/gpu/backend';
import { describeDevice } from '../src/gpu/device/adapter';
import { Queue } from '../src/gpu/device/queue';
import { tuningFor, type TuningName } from '../src/gpu/device/tuning';
import { GpuSolver } from '../src/gpu/solver';
import type { LinearSolver, PressureSolver } from '../src/scheme/problem';
import type { Backend, SolveCounts } from '../src/scheme/solver';
import { BackendSimulation } from '../src/simulation';
import { CopyKernel } from './copy';
import { MeteredQueue } from './meter';
import { checkedSpeed, timeSteps, vortex, type Speed } from './timing';

const WARM_UP_STEPS = 4;
const PROFILED_STEPS = 2;
const BATCH_STEPS = { fewest: 16, most: 256 };
const BATCH_SECONDS = 0.3;
/** Beyond the fewest, samples are taken while they fit into so many seconds. */
const SAMPLES = { fewest: 3, most: 7, seconds: 4 };

export interface Trial {
  cells: number;
  mach: number;
  solver: PressureSolver;
  tuning?: TuningName;
}

export interface Measurement extends Omit<Trial, 'tuning'>, Speed {
  /** A step's time over that of copying one f32 field; each sample has its own copy time. */
  copyPasses: number;
  copyMilliseconds: number;
  dispatchesPerStep: number;
  readbacksPerStep: number;
  iterationsPerStep: SolveCounts['iterations'];
  bytesPerCell: number;
  bytesMovedPerCellStep: number;
  /** For one step, from a run of its own in which each dispatch is timed. */
  kernelMilliseconds: Record<string, number>;
}

function mapValues<Key extends string>(
  record: Record<Key, number>,
  change: (value: number, key: Key) => number,
): Record<Key, number> {
  return Object.fromEntries(
    Object.entries<number>(record).map(([key, value]) => [key, change(value, key as Key)]),
  ) as Record<Key, number>;
}

/** Times the travelling vortex on one grid. */
export async function measure(device: GPUDevice, { cells, mach, solver, tuning }: Trial): Promise<Measurement> {
  const queue = new MeteredQueue(device, tuningFor(describeDevice(device), tuning));
  const backend: Backend = {
    ...gpuBackend(device),
    createSolver: (problem, initial) => GpuSolver.create(queue, problem, initial),
  };
  const simulation = await BackendSimulation.create(vortex(cells, mach, solver), backend);
  const copy = new CopyKernel(new Queue(device, queue.tuning), cells ** 2);
  try {
    await Promise.all([simulation.step(WARM_UP_STEPS), copy.time()]);
    const guess = await timeSteps(simulation, 1);
    const steps = Math.min(BATCH_STEPS.most, Math.max(BATCH_STEPS.fewest, Math.round(BATCH_SECONDS / guess)));
    const samples = Math.min(SAMPLES.most, Math.max(SAMPLES.fewest, Math.floor(SAMPLES.seconds / (steps * guess))));

    const before = simulation.progress.solves.iterations;
    queue.counts = { dispatches: 0, bytes: 0, readbacks: 0 };
    const stepSeconds: number[] = [];
    const copyMilliseconds: number[] = [];
    for (let sample = 0; sample < samples; sample++) {
      stepSeconds.push(await timeSteps(simulation, steps));
      copyMilliseconds.push(await copy.time());
    }
    const perStep = mapValues(queue.counts, (count) => count / (samples * steps));
    const iterationsPerStep = mapValues<LinearSolver>(
      simulation.progress.solves.iterations,
      (count, name) => (count - before[name]) / (samples * steps),
    );
    const speed = await checkedSpeed(simulation, stepSeconds);

    queue.profile = {};
    await simulation.step(PROFILED_STEPS);
    return {
      cells,
      mach,
      solver,
      ...speed,
      copyPasses: median(stepSeconds, (seconds, i) => (1000 * seconds) / copyMilliseconds[i])!,
      copyMilliseconds: median(copyMilliseconds)!,
      dispatchesPerStep: perStep.dispatches,
      readbacksPerStep: perStep.readbacks,
      iterationsPerStep,
      bytesPerCell: (simulation.solver as GpuSolver).workspace.bytes / cells ** 2,
      bytesMovedPerCellStep: perStep.bytes / cells ** 2,
      kernelMilliseconds: mapValues(queue.profile, (milliseconds) => milliseconds / PROFILED_STEPS),
    };
  } finally {
    copy.dispose();
    await simulation.dispose();
  }
}
