import { messageOf, RunError } from '../../common/errors';
import { cpuBackend } from '../../cpu/backend';
import { hostMemory, type GpuRuntime } from '../../runtime/runtime';
import type { Backend } from '../../scheme/solver';

export interface BackendOptions {
  backend?: Backend['kind'];
  runtime?: 'chrome' | 'node';
}

const LAST_RESORTS = 'Install Chrome, or set CHROME_PATH to its program. The option --backend cpu needs no WebGPU.';

/** Each runtime is loaded only when it is needed. Unless one is asked for, Chrome is tried first, and then Dawn. */
export async function openRuntime({ runtime }: BackendOptions): Promise<GpuRuntime> {
  const dawn = async (): Promise<GpuRuntime> => (await import('../../runtime/dawn')).openDawn();
  if (runtime === 'node') return dawn();
  try {
    return await (await import('../../runtime/chrome/runtime')).openChrome();
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    if (runtime === 'chrome') throw new RunError(`${error.message}\n${LAST_RESORTS}`);
    const fallback = await dawn().catch((second: unknown) => {
      throw new RunError(`${error.message}\nNor did --runtime node work: ${messageOf(second)}\n${LAST_RESORTS}`);
    });
    console.error(`${error.message}\nUsing --runtime node instead.`);
    return fallback;
  }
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
