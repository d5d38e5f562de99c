import { formatDuration, formatNumber } from '../../common/format';
import type { Progress } from '../../scheme/solver';

const BAR_WIDTH = 20;

/** Shows progress and the time left on standard error: one live line on a terminal, a line now and then in a log. */
export class ProgressLine {
  private readonly live = process.stderr.isTTY;
  private shownAt = performance.now();
  private interval = this.live ? 200 : 2000;
  /** The first report sets the pace's origin, so that compiling the kernels does not count. */
  private origin?: { at: number; time: number };

  constructor(
    private readonly label: string,
    private readonly end: number,
  ) {}

  update({ time, steps }: Progress): void {
    const now = performance.now();
    this.origin ??= { at: now, time };
    if (now - this.shownAt < this.interval || time >= this.end) return;
    this.shownAt = now;

    const share = time / this.end;
    const secondsLeft = (((now - this.origin.at) / 1000) * (this.end - time)) / (time - this.origin.time);
    const left = Number.isFinite(secondsLeft) ? `, ${formatDuration(secondsLeft)} left` : '';
    const status = `${Math.floor(100 * share)}%  t = ${formatNumber(time)} of ${formatNumber(this.end)}, step ${steps}${left}`;
    if (this.live) {
      const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
      process.stderr.write(`\r${`${this.label} ${bar} ${status}`.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    } else {
      console.error(`${this.label} ${status}`);
      this.interval = Math.min(60_000, 1.25 * this.interval);
    }
  }

  clear(): void {
    if (this.live) process.stderr.write('\r\x1b[K');
  }
}
