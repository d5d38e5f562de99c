import type { Case, CaseInput } from '../case/schema';
import { InputError } from '../common/errors';
import { cpuBackend } from '../cpu/backend';
import { gpuBackend } from '../gpu/backend';
import type { Simulation } from '../interface';
import { BackendSimulation } from '../simulation';
import type { Start } from '../start';

/** A symbol outlasts `{ ...loaded, mach: 0.1 }`, and gets into no stored case. */
export const PREPARE = Symbol('prepare');

/** It brings the readers of its files along, so that a program which loads none need not bundle them. */
export type CaseWithFiles = Case & { [PREPARE]: (definition: Case) => Promise<Start> };

/** Starts a case on a WebGPU device, or on the f64 reference. */
export async function createSimulation(input: CaseInput, device: GPUDevice | 'cpu'): Promise<Simulation> {
  if (device !== 'cpu' && !(device as Partial<GPUDevice> | undefined)?.queue)
    throw new InputError("After the case, createSimulation needs a device from `await requestDevice()`, or 'cpu'");
  const backend = device === 'cpu' ? cpuBackend() : gpuBackend(device);
  return BackendSimulation.create(input, backend, (input as Partial<CaseWithFiles> | undefined)?.[PREPARE]);
}
