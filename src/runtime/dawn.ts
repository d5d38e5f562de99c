import { measure } from '../../bench/measure';
import { messageOf, RunError } from '../common/errors';
import { gpuBackend } from '../gpu/backend';
import { describeDevice, requestDevice } from '../gpu/device/adapter';
import { hostMemory, mayHaveGpu, type GpuRuntime } from './runtime';

/** Dawn ends its devices when what `create` returned is collected. */
const instances = new Set<GPU>();

/** The native interface of the platform, then OpenGL ES, through which Mesa offers llvmpipe. */
const ROUTES = [
  { flags: [], featureLevel: 'core' },
  { flags: ['backend=opengles'], featureLevel: 'compatibility' },
];

/** WebGPU in this process, from the optional package `webgpu`: hardware if there is any, else llvmpipe. */
export async function openDawn(): Promise<GpuRuntime> {
  const dawn = await import('webgpu').catch((error: unknown) => {
    throw new RunError(`--runtime node needs the package "webgpu", which did not load: ${messageOf(error)}`);
  });
  Object.assign(globalThis, dawn.globals);
  // Without it Mesa looks for a display.
  process.env.EGL_PLATFORM ??= 'surfaceless';

  let chosen: { gpu: GPU; device: GPUDevice } | undefined;
  const release = (): void => {
    chosen?.device.destroy();
    if (chosen) instances.delete(chosen.gpu);
  };
  for (const { flags, featureLevel } of mayHaveGpu() ? ROUTES : ROUTES.toReversed()) {
    if (chosen && !(mayHaveGpu() && describeDevice(chosen.device).software)) break;
    const gpu = dawn.create(flags);
    const device = await requestDevice(gpu, { featureLevel }).catch(() => undefined);
    if (!device) continue;
    release();
    instances.add(gpu);
    chosen = { gpu, device };
  }
  if (!chosen) {
    throw new RunError(
      'Dawn found no adapter. Install a GPU driver, or Mesa (on Debian: libegl1 libgles2 libegl-mesa0 libgl1-mesa-dri), or use --runtime chrome.',
    );
  }

  const { device } = chosen;
  return {
    description: 'Dawn in Node',
    adapter: describeDevice(device),
    backend: (tuning) => gpuBackend(device, { tuning, memory: hostMemory() }),
    benchmark: (trial) => measure(device, trial),
    close: async () => release(),
  };
}
