import type { Case } from '../../case/schema';
import { formatNumber } from '../../common/format';
import { cellCount } from '../../model/grid';
import type { Sample } from '../engine/protocol';
import { byId } from './dom';

/** The weight of the earlier batches in the speed shown. */
const MEMORY = 0.7;

function formatCount(count: number): string {
  return count < 1e6 ? Math.round(count).toLocaleString('en') : formatNumber(count, 2);
}

/** The line at the foot of the page. */
export class Status {
  private previous?: Sample;
  private explicitSteps = 0;
  private recent = { steps: 0, seconds: 0 };

  start(adapter: string): void {
    [this.previous, this.explicitSteps, this.recent] = [undefined, 0, { steps: 0, seconds: 0 }];
    byId('adapter').textContent = adapter.replace(' (software)', '');
    byId('software').hidden = !adapter.endsWith('(software)');
    byId('speed').textContent = byId('explicit').textContent = '';
  }

  update(sample: Sample, { grid, scheme }: Case): void {
    const { time, steps } = sample.progress;
    byId('clock').textContent = `t = ${formatNumber(time, 6)}, step ${formatCount(steps)}`;
    const before = this.previous?.progress;
    this.previous = sample;
    if (!before || steps === before.steps) return;

    this.explicitSteps += ((time - before.time) * sample.acousticRate) / scheme.cfl;
    byId('explicit').textContent =
      scheme.method === 'explicit'
        ? 'explicit: the steps must follow the sound'
        : Number.isFinite(this.explicitSteps)
          ? `an explicit scheme would have needed ${formatCount(Math.ceil(this.explicitSteps))} steps`
          : 'no explicit scheme can run at ε = 0';
    // The first step also compiles the kernels.
    if (before.steps === 0) return;
    this.recent = {
      steps: MEMORY * this.recent.steps + steps - before.steps,
      seconds: MEMORY * this.recent.seconds + sample.seconds,
    };
    byId('speed').textContent =
      `${formatNumber((cellCount(grid) * this.recent.steps) / this.recent.seconds / 1e6, 3)} million cell-steps a second`;
  }
}
