import type { Splat } from '../model/splat';
import { bitmapsIn } from './engine/bitmaps';
import type { ExportedFile, Order, RunNews } from './engine/protocol';
import type { Proposal } from './proposals';
import type { Run, Runs } from './runs';
import { download, fileStem } from './page/downloads';
import { showNotice } from './page/notice';
import { showBusy } from './page/shell';
import { Transport } from './page/transport';
import type { Views } from './views';

/** Shows one of the engine's runs, steers it, and follows the news of them all. */
export class Player {
  readonly transport = new Transport((order) => this.steer(order));
  private run?: Run;

  /** `reset` is the remedy that a failure offers. */
  constructor(
    private readonly engine: Worker,
    private readonly runs: Runs,
    private readonly views: Views,
    private readonly reset: () => void,
  ) {}

  get shown(): Run | undefined {
    return this.run;
  }

  /** While another run is on its way, the transport goes on showing whether that one is to run. */
  show(run: Run, look?: Proposal): void {
    // The views ask for a picture as they change, which must wait until they all show this run.
    this.run = undefined;
    this.views.showRun(run, look);
    this.run = run;
    this.look();
    const course = this.runs.latestLoading ? { ...run.course, running: this.transport.running } : run.course;
    this.transport.take(run.work.definition.time.end, run.journals[0].progress.time, course);
  }

  /** Pauses the run that is shown, and takes it off the page unless it `stays`. */
  leave(stays = false): void {
    if (this.run && !this.runs.latestLoading) this.run.course = this.transport.course;
    this.send({ kind: 'pause' });
    if (stays) return;
    this.run = undefined;
    this.views.clear();
  }

  look(): void {
    if (this.run) this.send({ kind: 'look', view: this.views.flowView.view });
  }

  touch(splats: Splat[]): void {
    if (this.run?.slot !== 'flow') return;
    this.send({ kind: 'touch', splats });
    this.views.showMark((this.run.mark = 'stirred'));
    if (this.transport.hasArrived) this.transport.start(Infinity);
  }

  lead(body: string, shift: number[]): void {
    this.send({ kind: 'lead', body, shift });
  }

  save(what: ExportedFile | 'figure'): void {
    this.send({ kind: 'export', ...(what === 'figure' ? { what, view: this.views.flowView.view } : { what }) });
  }

  follow(run: Run, news: RunNews): void {
    const isShown = run === this.run;
    switch (news.kind) {
      case 'advanced':
      case 'sample':
        if (news.kind === 'sample') run.journals[news.member].add(news.sample);
        else run.journals[news.member].advance(news.progress, news.seconds);
        if (!isShown) return;
        this.transport.moveTo(run.journals[0].progress.time);
        return this.views.showProgress(run);
      case 'picture':
        // A hidden tab has no frames, so nothing is drawn for it.
        requestAnimationFrame(() => this.send({ kind: 'seen' }, run));
        if (!isShown) return bitmapsIn(news.picture).forEach((bitmap) => bitmap.close());
        this.views.showPicture(run, news.member, news.picture);
        if (this.runs.latestLoading) return;
        this.views.tools.dropSketch();
        return showBusy();
      case 'stopped':
        run.course.running = false;
        return void (isShown && !this.runs.latestLoading && this.transport.mark(false));
      case 'failed':
        {
          run.course.running = false;
          run.hasFailed = true;
        }
        if (isShown) this.views.showProgress(run);
        return void (isShown && this.fail(news.message));
      case 'file':
        return download(
          `${fileStem(run.work.definition.title ?? '')}${run.slot === 'flow' ? '' : `-${run.slot}`}.${news.extension}`,
          news.file,
        );
      case 'figure':
        return this.views.saveFigure(run, news.pictures);
    }
  }

  fail(message: string): void {
    this.transport.mark(false);
    showBusy();
    showNotice(message, 'error', { label: 'Reset', act: this.reset });
  }

  private send(order: Order, run = this.run): void {
    if (run) this.engine.postMessage({ ...order, slot: run.slot });
  }

  /** While a run is on its way, Run and Pause are for that. */
  private steer(order: Order): void {
    const loading = this.runs.latestLoading;
    if (loading) loading.course.running = order.kind === 'advance' && order.steps > 1;
    else this.send(order);
  }
}
