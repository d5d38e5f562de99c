import { messageOf } from '../../common/errors';
import { GpuSolver } from '../../gpu/solver';
import { checkpointStream } from '../../io/checkpoint';
import { npzStream, resultArrays } from '../../io/npz';
import type { BackendSimulation } from '../../simulation';
import { GpuObserver } from './gpu-observer';
import { hostObserver, type Observer } from './observer';
import { takePicture } from './picture';
import type { News, Picture, Request, View } from './protocol';
import { Reference } from './reference';

/** A batch should take about this long: short enough to look smooth, long enough that drawing is a small share. */
const BATCH_MILLISECONDS = 30;

type Unnumbered<Each> = Each extends { run: number } ? Omit<Each, 'run'> : never;
export type Announce = (news: Unnumbered<News>, transfer?: Transferable[]) => void;

/** The engine's side of one run. Its loop is driven by the solver's promises, so it goes on in a hidden tab. */
export class Session {
  private readonly observer: Observer;
  private readonly reference?: Reference;
  private readonly finished: Promise<void>;
  private wake = (): void => {};
  private closed = false;

  private goal?: { until: number; lastStep: number; pace: number };
  private batch = 1;
  private overhead = 0;
  private view?: View;
  private pictureWanted = false;
  private pictureStale = true;
  private readonly exports: Extract<Request, { kind: 'export' }>[] = [];

  constructor(
    private readonly simulation: BackendSimulation,
    validates: boolean,
    private readonly announce: Announce,
  ) {
    const { solver, problem, calibration } = simulation;
    this.observer =
      solver instanceof GpuSolver ? new GpuObserver(solver, problem, calibration) : hostObserver(simulation);
    if (validates) this.reference = new Reference();
    this.finished = this.loop();
  }

  handle(request: Exclude<Request, { kind: 'load' }>): void {
    if (request.kind === 'advance') {
      this.goal = { ...request, lastStep: this.simulation.progress.steps + request.steps };
    } else if (request.kind === 'pause') {
      this.goal = undefined;
    } else if (request.kind === 'look') {
      this.view = request.view;
      this.pictureWanted = true;
      this.pictureStale ||= request.changed;
    } else {
      this.exports.push(request);
    }
    this.wake();
  }

  async close(): Promise<void> {
    this.closed = true;
    this.reference?.end();
    this.wake();
    await this.finished;
    await this.simulation.dispose();
  }

  private async loop(): Promise<void> {
    await this.attempt(async () => {
      await this.reference?.ask({ definition: this.simulation.case });
      await this.sample(0);
    });
    while (!this.closed) {
      if (this.pictureWanted && this.pictureStale) await this.attempt(() => this.draw());
      if (this.exports.length > 0) await this.attempt(() => this.export());
      if (this.goal) await this.attempt(() => this.advance());
      const busy = this.goal || this.exports.length > 0 || (this.pictureWanted && this.pictureStale);
      await this.rest(busy || this.closed ? 0 : Infinity);
    }
  }

  /** Lets messages in: the CPU solver never yields by itself. */
  private rest(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      this.wake = milliseconds === Infinity ? resolve : () => {};
      if (milliseconds < Infinity) setTimeout(resolve, milliseconds);
    });
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    try {
      if (!this.closed) await work();
    } catch (error) {
      this.goal = undefined;
      if (!this.closed) this.announce({ kind: 'failed', message: messageOf(error) });
    }
  }

  private async sample(seconds: number): Promise<void> {
    const started = performance.now();
    const sample = { ...(await this.observer.measure()), progress: this.simulation.progress, seconds };
    this.announce({ kind: 'sample', sample });
    this.overhead += performance.now() - started;
  }

  private async advance(): Promise<void> {
    const { simulation, reference, goal } = this;
    const { until, lastStep, pace } = goal!;
    const before = simulation.progress;
    const started = performance.now();
    const allowed = Math.max(BATCH_MILLISECONDS, 2 * this.overhead);
    const paced = before.steps === 0 ? 1 : Math.ceil((pace * (allowed + this.overhead)) / 1000 / before.lastStep);
    const steps = Math.min(this.batch, paced, lastStep - before.steps);
    const drawing = this.overhead;
    [this.overhead, this.pictureStale] = [0, true];

    const times: number[] = [];
    // The reference needs the time of each step.
    const stride = reference ? 1 : steps;
    for (let step = 0; step < steps && simulation.progress.time < until; step += stride) {
      times.push((await simulation.step(stride, until)).time);
    }
    const solving = performance.now() - started;
    for (const stepTo of times) await reference?.ask({ stepTo });
    const took = performance.now() - started;
    this.batch = Math.max(1, Math.round(steps * Math.min(2, allowed / took)));
    await this.sample(solving / 1000);

    const { time, steps: taken } = simulation.progress;
    if (this.goal === goal && (time >= until || taken >= lastStep)) {
      this.goal = undefined;
      this.announce({ kind: 'stopped' });
    }
    const early = (1000 * (time - before.time)) / pace - took - drawing;
    if (this.goal && early > 0) await this.rest(Math.min(early, 150));
  }

  private async picture(view: View, observer: Observer): Promise<Picture> {
    if (!this.reference) return takePicture(this.simulation, observer, view);
    return (await this.reference.ask({ gpu: await this.simulation.readFields(), view }))!;
  }

  private async draw(): Promise<void> {
    this.pictureWanted = this.pictureStale = false;
    const started = performance.now();
    const picture = await this.picture(this.view!, this.observer);
    const bitmaps = picture.panels.flatMap((panel) =>
      panel.kind === 'heat-map' && 'picture' in panel.raster ? [panel.raster.picture] : [],
    );
    this.announce({ kind: 'picture', picture }, bitmaps);
    this.overhead = Math.min(500, this.overhead + performance.now() - started);
  }

  private async export(): Promise<void> {
    const { simulation } = this;
    const request = this.exports.shift()!;
    if (request.what === 'figure') {
      this.announce({ kind: 'figure', picture: await this.picture(request.view, hostObserver(simulation)) });
    } else {
      const isCheckpoint = request.what === 'checkpoint';
      const archive = isCheckpoint
        ? checkpointStream(await simulation.checkpoint())
        : npzStream(resultArrays(simulation.problem, await simulation.readFields()));
      this.announce({
        kind: 'file',
        extension: isCheckpoint ? 'checkpoint.npz' : 'npz',
        file: await new Response(archive).blob(),
      });
    }
  }
}
