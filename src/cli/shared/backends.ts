import { cpuBackend } from '../../cpu/backend';
import { hostMemory, type GpuRuntime } from '../../runtime/runtime';
import type { Backend } from '../../scheme/solver';

export interface BackendOptions {
  backend?: Backend['kind'];
  runtime?: 'chrome' | 'node';
}

/** Each is loaded only when it is needed. */
export async function openRuntime({ runtime }: BackendOptions): Promise<GpuRuntime> {
  return runtime === 'node'
    ? (await import('../../runtime/dawn')).openDawn()
    : (await import('../../runtime/chrome/runtime')).openChrome();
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

/** Opens a back end when it is first needed, and a new one after `close`. */
export class BackendSource {
  private runtime?: GpuRuntime;

  constructor(private readonly options: BackendOptions) {}

  async get(): Promise<Backend> {
    if (this.options.backend === 'cpu') return cpuBackend(hostMemory());
    return (this.runtime ??= await openRuntime(this.options)).backend();
  }

  async close(): Promise<void> {
    await this.runtime?.close();
    this.runtime = undefined;
  }
}

export async function withBackend<Result>(
  options: BackendOptions,
  use: (backend: Backend) => Promise<Result>,
): Promise<Result> {
  const source = new BackendSource(options);
  try {
    return await use(await source.get());
  } finally {
    await source.close();
  }
}
