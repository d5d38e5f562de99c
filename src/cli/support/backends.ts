import { cpuBackend } from '../../cpu/backend';
import { holds, openRuntime } from '../../runtime/choice';
import { spareThreadsOn } from '../../runtime/mesa';
import { hostMemory, type GpuRuntime, type RuntimeName } from '../../runtime/runtime';
import type { Problem } from '../../scheme/problem';
import type { Backend } from '../../scheme/solver';

export interface BackendOptions {
  backend?: Backend['kind'];
  runtime?: RuntimeName;
}

/** Unless a runtime is asked for, one is chosen that has room for the `problems`. */
export async function withRuntime<Result>(
  options: BackendOptions,
  use: (runtime: GpuRuntime) => Promise<Result>,
  problems?: Problem[],
): Promise<Result> {
  const runtime = await openRuntime(options.runtime, problems);
  try {
    return await use(runtime);
  } finally {
    await runtime.close();
  }
}

/** Opens a back end when it is first needed, and a new one after `close`, or for problems that have outgrown it. */
export class BackendSource {
  private runtime?: GpuRuntime;

  constructor(private readonly options: BackendOptions) {}

  async get(problems: Problem[]): Promise<Backend> {
    if (this.options.backend === 'cpu') return cpuBackend(hostMemory());
    if (this.runtime && !this.options.runtime && !holds(this.runtime.adapter, problems)) await this.close();
    return (this.runtime ??= await openRuntime(this.options.runtime, problems)).backend();
  }

  async close(): Promise<void> {
    await this.runtime?.close();
    this.runtime = undefined;
  }
}

export async function withBackend<Result>(
  options: BackendOptions,
  problems: Problem[],
  use: (backend: Backend) => Promise<Result>,
): Promise<Result> {
  const source = new BackendSource(options);
  spareThreadsOn(problems);
  try {
    return await use(await source.get(problems));
  } finally {
    await source.close();
  }
}
