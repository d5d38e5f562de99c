import { formatNumber } from '../../common/format';
import type { Order } from '../engine/protocol';
import { byId, onClick } from './dom';
import { showNotice } from './notice';

/** When slowed down to watch, a case lasts at least this long. */
const WATCHING_SECONDS = 15;

/** How a run was left. */
export interface Course {
  running: boolean;
  /** As it was typed. */
  until: string;
}

/** Run, pause, step, and the time to run to. The buttons answer at once; the engine follows. */
export class Transport {
  running = false;
  private time = 0;
  private span = 1;
  private readonly until = byId<HTMLInputElement>('until');

  constructor(private readonly send: (order: Order) => void) {
    onClick('run', () => (this.running ? this.pause() : this.start(Infinity)));
    onClick('step', () => this.start(1));
    byId('paced').addEventListener('change', () => this.running && this.start(Infinity));
    this.until.addEventListener('keydown', ({ key }) => key === 'Enter' && this.runToTyped());
    this.until.addEventListener('change', () => this.running && this.runToTyped());
  }

  get course(): Course {
    return { running: this.running, until: this.until.value };
  }

  /** Whether the run has stopped because it got where it was sent. */
  get hasArrived(): boolean {
    return !this.running && this.time >= Number(this.until.value);
  }

  /** For another run, whose case ends at `end`. */
  take(end: number, time: number, { running, until }: Course): void {
    this.span = end || 1;
    this.until.value = until;
    this.until.ariaInvalid = 'false';
    this.moveTo(time);
    if (running) this.start(Infinity);
    else this.mark(false);
  }

  moveTo(time: number): void {
    this.time = time;
    byId<HTMLProgressElement>('progress').value = Math.min(1, time / Number(this.until.value)) || 0;
  }

  start(steps: number): void {
    const typed = Number(this.until.value);
    this.until.ariaInvalid = String(!Number.isFinite(typed));
    if (!Number.isFinite(typed))
      return showNotice(`The time to run to must be a number, but is "${this.until.value}".`);
    // At its end a run goes on for as long again.
    if (typed <= this.time) this.until.value = formatNumber(this.time + this.span, 12);
    const pace = byId<HTMLInputElement>('paced').checked ? this.span / WATCHING_SECONDS : Infinity;
    this.send({ kind: 'advance', until: Number(this.until.value), steps, pace });
    this.mark(steps > 1);
  }

  mark(running: boolean): void {
    this.running = running;
    byId('run').textContent = running ? 'Pause' : 'Run';
  }

  pause(): void {
    this.send({ kind: 'pause' });
    this.mark(false);
  }

  private runToTyped(): void {
    if (!(Number(this.until.value) <= this.time)) return this.start(Infinity);
    this.pause();
    showNotice(`The run is already at t = ${formatNumber(this.time)}. Reset it to stop at an earlier time.`, 'note');
  }
}
