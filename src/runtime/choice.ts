import { RunError } from '../common/errors';
import type { AdapterDescription } from '../gpu/device/adapter';
import { sizeFault } from '../gpu/size';
import type { Problem } from '../scheme/problem';
import { installedBrowser } from './chrome/find';
import { hasMesa, MESA_PACKAGES } from './mesa';
import { hostMemory, mayHaveGpu, type GpuRuntime, type RuntimeName } from './runtime';

/** What can be told without starting a runtime. */
export interface Machine {
  mayHaveGpu: boolean;
  hasMesa: boolean;
  /** The user's own: one that is installed, or that CHROME_PATH names. */
  browser?: 'installed' | 'named';
  open(name: RuntimeName): Promise<GpuRuntime>;
}

/** Each is loaded only when it is needed. */
async function open(name: RuntimeName): Promise<GpuRuntime> {
  return name === 'node' ? (await import('./dawn')).openDawn() : (await import('./chrome/runtime')).openChrome();
}

function thisMachine(): Machine {
  const browser = process.env.CHROME_PATH ? 'named' : installedBrowser() ? 'installed' : undefined;
  return { mayHaveGpu: mayHaveGpu(), hasMesa: hasMesa(), browser, open };
}

const LAST_RESORTS = 'Install Chrome, or set CHROME_PATH to its program. The option --backend cpu needs no WebGPU.';

export function holds(adapter: AdapterDescription, problems: Problem[]): boolean {
  return problems.every((problem) => !sizeFault(problem, adapter, hostMemory()));
}

/** A GPU is sought first through the user's browser, which keeps its compiled shaders. Dawn has the faster software. */
function orderOfTrial({ mayHaveGpu, hasMesa, browser }: Machine): RuntimeName[] {
  const isDawnFirst = mayHaveGpu ? !browser : hasMesa && browser !== 'named';
  return isDawnFirst ? ['node', 'chrome'] : ['chrome', 'node'];
}

/** Hardware counts most, then room for the problems, then speed. If neither has room, the larger is to say what fits. */
function isBetter(second: GpuRuntime, first: GpuRuntime, problems: Problem[], { browser }: Machine): boolean {
  if (second.adapter.software !== first.adapter.software) return first.adapter.software;
  const [room, roomOfFirst] = [second, first].map(({ adapter }) =>
    holds(adapter, problems) ? Infinity : adapter.limits.maxStorageBufferBindingSize,
  );
  return room === roomOfFirst ? second.name === 'node' && browser !== 'named' : room > roomOfFirst;
}

function cannotBeBeaten({ name, adapter }: GpuRuntime, problems: Problem[], machine: Machine): boolean {
  if (adapter.software && machine.mayHaveGpu) return false;
  // SwiftShader has larger buffers than llvmpipe.
  return (adapter.software && name === 'chrome') || holds(adapter, problems);
}

/** Why SwiftShader was taken, and how to do better. */
function noteOnSwiftShader({ hasMesa, browser }: Machine, dawn?: GpuRuntime | RunError): string {
  if (browser === 'named' && hasMesa && !(dawn instanceof RunError))
    return 'CHROME_PATH asks for Chrome. Without a GPU, --runtime node is several times faster.';
  if (dawn && !(dawn instanceof RunError))
    return `The grid is too big for ${dawn.adapter.name}, so SwiftShader takes it, which is slower.`;
  if (dawn && hasMesa) return `SwiftShader is slow, but --runtime node did not work. ${dawn.message.split('\n')[0]}`;
  return `Mesa's llvmpipe is several times faster than SwiftShader. On Debian: apt install ${MESA_PACKAGES}`;
}

async function openFastest(problems: Problem[], machine: Machine): Promise<GpuRuntime> {
  const tried: Partial<Record<RuntimeName, GpuRuntime | RunError>> = {};
  let best: GpuRuntime | undefined;
  for (const name of orderOfTrial(machine)) {
    if (best && cannotBeBeaten(best, problems, machine)) break;
    const next = (tried[name] = await machine.open(name).catch(async (error: unknown) => {
      if (error instanceof RunError) return error;
      await best?.close();
      throw error;
    }));
    if (next instanceof RunError) continue;
    const [winner, loser] = !best || isBetter(next, best, problems, machine) ? [next, best] : [best, next];
    await loser?.close();
    best = winner;
  }
  const [ofChrome, ofDawn] = [tried.chrome, tried.node].map((each) => each instanceof RunError && each.message);
  if (!best) throw new RunError(`${ofChrome}\nNor did --runtime node work: ${ofDawn}\n${LAST_RESORTS}`);
  if (ofChrome) console.error(`${ofChrome}\nUsing --runtime node instead.`);
  const isSlow = best.name === 'chrome' && best.adapter.software && process.platform === 'linux';
  if (isSlow && holds(best.adapter, problems)) console.error(`note: ${noteOnSwiftShader(machine, tried.node)}`);
  return best;
}

/** The runtime of that name; or else the one with the fastest adapter that has room for the `problems`. */
export async function openRuntime(
  name?: RuntimeName,
  problems: Problem[] = [],
  machine = thisMachine(),
): Promise<GpuRuntime> {
  if (!name) return openFastest(problems, machine);
  return machine.open(name).catch((error: unknown) => {
    throw name === 'chrome' && error instanceof RunError ? new RunError(`${error.message}\n${LAST_RESORTS}`) : error;
  });
}
