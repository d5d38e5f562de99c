import { existsSync } from 'node:fs';
import { totalmem } from 'node:os';
import type { Measurement, Trial } from '../../bench/measure';
import type { StepTrace } from '../../bench/trace/trace';
import type { Case } from '../case/schema';
import type { AdapterDescription } from '../gpu/device/adapter';
import type { TuningName } from '../gpu/device/tuning';
import type { Backend } from '../scheme/solver';

export type RuntimeName = 'chrome' | 'node';

/** What gives the command a WebGPU device. */
export interface GpuRuntime {
  readonly name: RuntimeName;
  /** The program that provides WebGPU, for people. */
  readonly description: string;
  readonly adapter: AdapterDescription;
  backend(tuning?: TuningName): Backend;
  /** Runs next to the device, so that no message is timed. */
  benchmark(trial: Trial): Promise<Measurement>;
  trace(definition: Case, tuning?: TuningName): Promise<StepTrace>;
  close(): Promise<void>;
}

/** On Linux a GPU shows as a device file. Without one, trying Vulkan only brings delay and noise. */
export function mayHaveGpu(): boolean {
  return process.platform !== 'linux' || ['/dev/dri', '/dev/nvidiactl', '/dev/dxg'].some((path) => existsSync(path));
}

/** The memory of this machine, or of its container. */
export function hostMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}
