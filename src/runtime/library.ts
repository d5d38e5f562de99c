// The library as Node gets it, through the `node` condition in package.json. Bundlers for browsers never see this file.
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Overrides } from '../case/parse';
import type { Case } from '../case/schema';
import { requestDevice as requestFrom } from '../gpu/device/adapter';
import { findCase, readCase, type CaseSource } from '../library/load-case';
import { requestDawnDevice } from './dawn-device';
import { decodePngInNode, folderOnDisk, readTextFile } from './disk';

export * from '../index';

/** As in a browser. Node has no WebGPU of its own, so unless it is given a `gpu` it takes Dawn's. */
export async function requestDevice(
  gpu: GPU | undefined = globalThis.navigator?.gpu,
  options: GPURequestAdapterOptions = {},
): Promise<GPUDevice> {
  return gpu ? requestFrom(gpu, options) : requestDawnDevice(options);
}

/** As in a browser, but a text is a path unless it starts with http: or https:. */
export async function loadCase(source: CaseSource, overrides: Overrides = {}): Promise<Case> {
  const path = /^file:/i.test(String(source)) ? fileURLToPath(String(source)) : source;
  if (typeof path === 'string' && !/^https?:/i.test(path))
    return readCase({ text: await readTextFile(path), folder: folderOnDisk(resolve(dirname(path))) }, overrides);
  const { text, folder } = await findCase(source);
  return readCase({ text, folder: { ...folder, decodePng: decodePngInNode } }, overrides);
}
