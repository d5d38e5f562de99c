import { cpuBackend } from '../cpu/backend';
import type { Backend } from '../scheme/solver';
import { hostMemory, type GpuRuntime } from './runtime';

export interface BackendOptions {
  backend?: Backend['kind'];
}

export async function withRuntime<Result>(use: (runtime: GpuRuntime) => Promise<Result>): Promise<Result> {
  // Loaded only when needed: the other commands start faster without puppeteer.
  const runtime = await (await import('./chrome/runtime')).openChrome();
  try {
    return await use(runtime);
  } finally {
    await runtime.close();
  }
}

export function withBackend<Result>(
  { backend }: BackendOptions,
  use: (backend: Backend) => Promise<Result>,
): Promise<Result> {
  return backend === 'cpu' ? use(cpuBackend(hostMemory())) : withRuntime((runtime) => use(runtime.backend()));
}
