import { readFile } from 'node:fs/promises';
import { gpuBackend } from '../gpu/backend';
import { describeDevice } from '../gpu/device/adapter';
import { requestDawnDevice } from './dawn-device';
import { resolvePackageFile } from './paths';
import { hostMemory, type GpuRuntime } from './runtime';

export async function openDawn(): Promise<GpuRuntime> {
  const device = await requestDawnDevice();
  const { version } = JSON.parse(await readFile(resolvePackageFile('webgpu/package.json'), 'utf8'));
  return {
    name: 'node',
    description: `Dawn in Node (webgpu/${version})`,
    adapter: describeDevice(device),
    backend: (tuning) => gpuBackend(device, { tuning, memory: hostMemory() }),
    benchmark: async (trial) => (await import('../../bench/measure')).measure(device, trial),
    trace: async (definition, tuning) =>
      (await import('../../bench/trace/trace')).traceStep(device, definition, tuning),
    close: async () => device.destroy(),
  };
}
