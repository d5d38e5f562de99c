import { InputError, messageOf } from '../../common/errors';
import { cpuBackend } from '../../cpu/backend';
import { gpuBackend } from '../../gpu/backend';
import { describeDevice, requestDevice } from '../../gpu/device/adapter';
import type { Backend } from '../../scheme/solver';
import { BackendSimulation } from '../../simulation';
import { HOST_MEMORY, type News, type Request } from './protocol';
import { Session, type Announce } from './session';

type Load = Extract<Request, { kind: 'load' }>;

let device: Promise<GPUDevice> | undefined;
let session: Session | undefined;
let currentRun = 0;
/** What the page has asked for since a load began, that load included. */
let backlog: Request[] = [];

function post(news: News, transfer: Transferable[] = []): void {
  postMessage(news, { transfer });
}

/** After a loss the next load gets a new device. */
function currentDevice(): Promise<GPUDevice> {
  device ??= requestDevice().then((fresh) => {
    void fresh.lost.then(({ message, reason }) => {
      device = undefined;
      post({
        kind: 'failed',
        run: currentRun,
        message: `The GPU device was lost (${message || reason}). Reset starts again on a new one.`,
      });
    });
    return fresh;
  });
  device.catch(() => (device = undefined));
  return device;
}

async function load({ run, definition, mode, checkpoint }: Load): Promise<void> {
  const announce: Announce = (news, transfer) => post({ ...news, run }, transfer);
  try {
    const backend =
      mode === 'cpu' ? cpuBackend(HOST_MEMORY / 4) : gpuBackend(await currentDevice(), { memory: HOST_MEMORY });
    // The old run makes room only once the new case has passed its checks.
    const createSolver: Backend['createSolver'] = async (...start) => {
      await session?.close();
      session = undefined;
      return backend.createSolver(...start);
    };
    const replacing = { ...backend, createSolver };
    const simulation = await (checkpoint
      ? BackendSimulation.resume(checkpoint, replacing)
      : BackendSimulation.create(definition, replacing));
    currentRun = run;
    announce({ kind: 'loaded', adapter: backend.adapter, warnings: simulation.warnings });
    session = new Session(simulation, mode === 'validate', announce);
  } catch (error) {
    announce({ kind: error instanceof InputError ? 'refused' : 'failed', message: messageOf(error) });
    // What followed was meant for the case that did not load.
    const next = backlog.findLastIndex(({ kind }) => kind === 'load');
    backlog = next > 0 ? [backlog[0], ...backlog.slice(next)] : backlog.slice(0, 1);
  }
}

async function workOff(): Promise<void> {
  while (backlog.length > 0) {
    // Of several loads only the latest matters.
    backlog = backlog.slice(
      Math.max(
        0,
        backlog.findLastIndex(({ kind }) => kind === 'load'),
      ),
    );
    const [request] = backlog;
    if (request.kind === 'load') {
      session?.handle({ kind: 'pause' });
      await load(request);
    } else {
      session?.handle(request);
    }
    backlog.shift();
  }
}

addEventListener('message', ({ data }: MessageEvent<Request>) => {
  if (backlog.push(data) === 1) void workOff();
});

currentDevice().then(
  (first) => post({ kind: 'adapter', adapter: describeDevice(first) }),
  (error: unknown) => post({ kind: 'adapter', reason: messageOf(error) }),
);
