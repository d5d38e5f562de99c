import type { Page } from 'puppeteer-core';
import { DeviceLost, InputError, messageOf, RunError } from '../../common/errors';
import { tuningFor } from '../../gpu/device/tuning';
import { checkGpuSize } from '../../gpu/size';
import type { CaseTerms, Diagnostics } from '../../model/diagnostics';
import type { WholeState } from '../../model/fields';
import { noProgress, type Progress, type Solver } from '../../scheme/solver';
import { unwrap, wrap, type Reply } from '../page/messages';
import type { Advance, GpuService } from '../page/service';
import { hostMemory, type GpuRuntime } from '../runtime';
import { launchChrome } from './launch';
import { servePage, type PageServer } from './page-server';

type Call = <Method extends keyof GpuService>(
  method: Method,
  ...args: Parameters<GpuService[Method]>
) => Promise<Awaited<ReturnType<GpuService[Method]>>>;

function connect(page: Page, server: PageServer): Call {
  // A crashed page never answers.
  const waiting = new Set<(error: Error) => void>();
  let crash: Error | undefined;
  page.once('error', (error) => {
    crash = error;
    for (const reject of waiting) reject(error);
  });

  return (async (method, ...args) => {
    const message = await wrap(args, server.send);
    const reply = await new Promise<Reply>((resolve, reject) => {
      if (crash) return reject(crash);
      waiting.add(reject);
      page
        .evaluate((name, sent) => callService(name, sent), method as keyof GpuService, message)
        .then(resolve, reject)
        .finally(() => waiting.delete(reject));
    }).catch((error: unknown) => {
      throw new DeviceLost(`The browser stopped (${messageOf(error)}). It may have run out of memory.`);
    });
    if ('error' in reply) throw new ({ InputError, DeviceLost }[reply.error.name] ?? RunError)(reply.error.message);
    return unwrap(reply.value, server.receive);
  }) as Call;
}

/** Stands for a GPU solver in the page. */
class RemoteSolver implements Solver {
  readonly records: number[] = [];

  constructor(
    private readonly call: Call,
    private readonly id: number,
    public progress: Progress,
  ) {}

  async advance(until: number, maxSteps: number): Promise<void> {
    try {
      this.take(await this.call('advance', this.id, until, maxSteps));
    } catch (error) {
      await this.call('progress', this.id).then(
        (advance) => this.take(advance),
        () => {},
      );
      throw error;
    }
  }

  readState(): Promise<WholeState> {
    return this.call('readState', this.id);
  }

  diagnose(terms: CaseTerms): Promise<Diagnostics> {
    return this.call('diagnose', this.id, terms);
  }

  async dispose(): Promise<void> {
    // A browser that has stopped holds nothing any more.
    await this.call('dispose', this.id).catch(() => {});
  }

  private take({ progress, records }: Advance): void {
    this.progress = progress;
    for (const value of records) this.records.push(value);
  }
}

export async function openChrome(): Promise<GpuRuntime> {
  const server = await servePage();
  return launchChrome(async (browser, choice): Promise<GpuRuntime> => {
    const page = (await browser.pages())[0] ?? (await browser.newPage());
    await page.goto(server.url);
    const call = connect(page, server);
    const adapter = await call('open');
    return {
      name: 'chrome',
      description: `${await browser.version()} (${choice.origin}: ${choice.path})`,
      adapter,
      backend: (tuning) => ({
        kind: 'gpu',
        adapter: adapter.name,
        smallestBatch: tuningFor(adapter, tuning).smallestBatch,
        checkSize: (problem) => checkGpuSize(problem, adapter, hostMemory()),
        createSolver: async (problem, initial, progress = noProgress()) =>
          new RemoteSolver(call, await call('create', problem, initial, progress, { tuning }), progress),
      }),
      benchmark: (trial) => call('benchmark', trial),
      trace: (definition, tuning) => call('trace', definition, tuning),
      async close() {
        server.close();
        await browser.close().catch(() => {});
      },
    };
  }).catch((error: unknown) => {
    server.close();
    throw error;
  });
}
