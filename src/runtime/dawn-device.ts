import { messageOf, RunError } from '../common/errors';
import { describeDevice, requestDevice } from '../gpu/device/adapter';
import { configureMesa, MESA_PACKAGES } from './mesa';
import { mayHaveGpu } from './runtime';

/** Dawn ends its devices when what `create` returned is collected. */
const instances = new Set<GPU>();

/** The native interface of the platform, then OpenGL ES, through which Mesa offers llvmpipe. */
const ROUTES = [
  { flags: [], featureLevel: 'core' },
  { flags: ['backend=opengles'], featureLevel: 'compatibility' },
];

/** A device in this process, from the optional package `webgpu`: hardware if there is any, else llvmpipe. */
export async function requestDawnDevice(options: GPURequestAdapterOptions = {}): Promise<GPUDevice> {
  const dawn = await import('webgpu').catch((error: unknown) => {
    throw new RunError(`WebGPU in Node needs the package "webgpu", which did not load: ${messageOf(error)}`);
  });
  Object.assign(globalThis, dawn.globals);
  configureMesa();

  let chosen: GPUDevice | undefined;
  for (const { flags, featureLevel } of mayHaveGpu() ? ROUTES : ROUTES.toReversed()) {
    if (chosen && !(mayHaveGpu() && describeDevice(chosen).software)) break;
    const gpu = dawn.create(flags);
    const device = await requestDevice(gpu, { featureLevel, ...options }).catch(() => undefined);
    if (!device) continue;
    chosen?.destroy();
    chosen = device;
    instances.add(gpu);
    void device.lost.then(() => instances.delete(gpu));
  }
  if (chosen) return chosen;
  throw new RunError(`Dawn found no adapter. Install a GPU driver, or Mesa (on Debian: ${MESA_PACKAGES}).`);
}
