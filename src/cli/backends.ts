import { cpuBackend } from '../cpu/backend';
import type { Backend } from '../scheme/solver';
import { hostMemory, type GpuRuntime } from './runtime';

export interface BackendOptions {
  backend?: Backend['kind'];
  runtime?: 'chrome' | 'node';
}

/** Each is loaded only when it is needed. */
export async function openRuntime({ runtime }: BackendOptions): Promise<GpuRuntime> {
  return runtime === 'node' ? (await import('./dawn')).openDawn() : (await import('./chrome/runtime')).openChrome();
}

export async function withRuntime<Result>(
  options: BackendOptions,
  use: (runtime: GpuRuntime) => Promise<Result>,
): Promise<Result> {
  const runtime = await openRuntime(options);
  try {
    return await use(runtime);
  } finally {
    await runtime.close();
  }
}

export function withBackend<Result>(
  options: BackendOptions,
  use: (backend: Backend) => Promise<Result>,
): Promise<Result> {
  return options.backend === 'cpu'
    ? use(cpuBackend(hostMemory()))
    : withRuntime(options, (runtime) => use(runtime.backend()));
}
