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
    benchmark: async (trial) => (await import('../../bench/measure')).measure(device, trial),
    trace: async (definition, tuning) =>
      (await import('../../bench/trace/trace')).traceStep(device, definition, tuning),
    close: async () => device.destroy(),
  };
}
