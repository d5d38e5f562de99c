import { measure } from '../../bench/measure';
import { traceStep } from '../../bench/trace/trace';
import { gpuBackend } from '../gpu/backend';
import { describeDevice } from '../gpu/device/adapter';
import { requestDawnDevice } from './dawn-device';
import { hostMemory, type GpuRuntime } from './runtime';

export async function openDawn(): Promise<GpuRuntime> {
  const device = await requestDawnDevice();
  return {
    description: 'Dawn in Node',
    adapter: describeDevice(device),
    backend: (tuning) => gpuBackend(device, { tuning, memory: hostMemory() }),
    benchmark: (trial) => measure(device, trial),
    trace: (definition, tuning) => traceStep(device, definition, tuning),
    close: async () => device.destroy(),
  };
}
