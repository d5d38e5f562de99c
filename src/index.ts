import type { CaseInput } from './case/schema';
import { cpuBackend } from './cpu/backend';
import { gpuBackend } from './gpu/backend';
import { BackendSimulation, type Simulation } from './simulation';

export { builtInCase } from './case/built-in';
export type { Case, CaseInput } from './case/schema';
export type { Fields } from './model/fields';
export { parseCase } from './case/parse';
export { InputError, RunError } from './common/errors';
export { requestDevice } from './gpu/device/adapter';
export type { Progress } from './scheme/solver';
export type { RunOptions, Simulation } from './simulation';

/** Starts a case on a WebGPU device, or on the f64 reference. */
export function createSimulation(input: CaseInput, device: GPUDevice | 'cpu'): Promise<Simulation> {
  return BackendSimulation.create(input, device === 'cpu' ? cpuBackend() : gpuBackend(device));
}
