// The library as Node gets it, through the `node` condition in package.json. Bundlers for browsers never see this file.
import { requestDevice as requestFrom } from '../gpu/device/adapter';
import { requestDawnDevice } from './dawn-device';

export * from '../index';

/** As in a browser. Node has no WebGPU of its own, so unless it is given a `gpu` it takes Dawn's. */
export async function requestDevice(
  gpu: GPU | undefined = globalThis.navigator?.gpu,
  options: GPURequestAdapterOptions = {},
): Promise<GPUDevice> {
  return gpu ? requestFrom(gpu, options) : requestDawnDevice(options);
}
