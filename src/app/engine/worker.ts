import { messageOf } from '../../common/errors';
import { memoised } from '../../common/memoised';
import { cpuBackend } from '../../cpu/backend';
import { gpuBackend } from '../../gpu/backend';
import { describeDevice, requestDevice } from '../../gpu/device/adapter';
import type { Backend } from '../../scheme/solver';
import { Loader, type Post } from './loader';
import { HOST_MEMORY, type Load, type Request, type Slot } from './protocol';

let device: Promise<GPUDevice> | undefined;

const post: Post = (news, transfer = []) => postMessage(news, { transfer });

/** After a loss the next load gets a new device. */
function currentDevice(): Promise<GPUDevice> {
  device ??= requestDevice().then((fresh) => {
    void fresh.lost.then(({ message, reason }) => {
      device = undefined;
      post({
        kind: 'lost',
        message: `The GPU device was lost (${message || reason}). Reset starts again on a new one.`,
      });
    });
    return fresh;
  });
  device.catch(() => (device = undefined));
  return device;
}

async function backendFor({ onCpu }: Load): Promise<Backend> {
  return onCpu ? cpuBackend(HOST_MEMORY / 4) : gpuBackend(await currentDevice(), { memory: HOST_MEMORY });
}

const loaderOf = memoised((slot: Slot) => new Loader(slot, backendFor, post));

addEventListener('message', ({ data }: MessageEvent<Request>) => loaderOf(data.slot).take(data));

currentDevice().then(
  (first) => post({ kind: 'adapter', adapter: describeDevice(first) }),
  (error: unknown) => post({ kind: 'adapter', reason: messageOf(error) }),
);
