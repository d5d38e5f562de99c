import { isWater } from '../../case/equations';
import type { Case } from '../../case/schema';
import { formatNumber } from '../../common/format';
import { drawLinePlot } from '../../render/plot/line-plot';
import type { SolveCounts } from '../../scheme/solver';
import type { Sample } from '../engine/protocol';
import { byId, element, freshPen, pageStyle, redrawer } from './dom';

/** Beyond this many, every second point is dropped. */
const MOST_POINTS = 600;

interface Trace {
  title: string;
  hint: string;
  logarithmic?: boolean;
  fromZero?: boolean;
  /** The one kind of fluid that it suits, if it does not suit both. */
  only?: 'gas' | 'water';
  of(sample: Sample, previous: Sample, first: Sample, mach: number): number;
  /** A second line of text. */
  details?(sample: Sample): string;
}

function iterations({ iterations: { jacobi, cg, fft } }: SolveCounts): number {
  return jacobi + cg + fft;
}

const TRACES: Record<string, Trace> = {
  energy: { title: 'Kinetic energy', hint: 'The mean of ρ|u|²/2', of: (sample) => sample.kineticEnergy },
  acoustic: {
    title: 'Acoustic energy',
    hint: 'The part of the energy that is sound, by the Helmholtz–Leray split',
    only: 'gas',
    logarithmic: true,
    of: ({ energies }) => energies.acoustic,
    details: ({ energies }) =>
      `Total ${formatNumber(energies.total, 6)}, incompressible ${formatNumber(energies.incompressible, 6)}`,
  },
  mass: {
    title: 'Mass drift / ε²',
    hint: 'The change in the mean of (ρ − ρ₀)/ε²',
    only: 'gas',
    of: (sample, _, first) => sample.meanDensityDeviation - first.meanDensityDeviation,
  },
  level: {
    title: 'Rise of the mean surface',
    hint: 'From the water that has come in since the start',
    only: 'water',
    of: (sample, _, first, mach) => mach ** 2 * (sample.meanDensityDeviation - first.meanDensityDeviation),
  },
  divergence: {
    title: 'Divergence',
    hint: 'The root mean square of div u',
    logarithmic: true,
    of: (sample) => sample.divergence,
  },
  dt: {
    title: 'Time step Δt',
    hint: 'It follows the flow, not the sound',
    fromZero: true,
    of: ({ progress }) => progress.lastStep || NaN,
  },
  iterations: {
    title: 'Iterations a stage',
    hint: 'Of the pressure solver',
    fromZero: true,
    of: ({ progress: { solves } }, { progress: { solves: before } }) =>
      (iterations(solves) - iterations(before)) / (solves.stages - before.stages),
  },
};

/** The live plots of a run's diagnostics. */
export class History {
  private points: { time: number; values: number[] }[] = [];
  private mach = 0;
  private first?: Sample;
  private previous?: Sample;
  private readonly redraw = redrawer(byId('plots'), () => this.draw());
  private readonly plots = Object.entries(TRACES).map(([name, trace]) => {
    const [output, canvas] = [
      element('output', { id: `plot-${name}`, ariaLive: 'off' }),
      element('canvas', { role: 'img', ariaLabel: trace.title }),
    ];
    const caption = element('figcaption', { title: trace.hint }, trace.title, output);
    const note = element('small');
    if (trace.details) caption.append(note);
    const figure = element(
      'figure',
      { hidden: trace.only === 'water' },
      caption,
      element('div', { className: 'frame' }, canvas),
    );
    byId('plots').append(figure);
    return { ...trace, figure, output, note, canvas };
  });

  start(definition: Case): void {
    for (const { figure, only } of this.plots) figure.hidden = only === (isWater(definition) ? 'gas' : 'water');
    this.mach = definition.mach;
    this.points = [];
    this.first = this.previous = undefined;
  }

  add(sample: Sample): void {
    const values = this.plots.map(({ of }) => of(sample, this.previous ?? sample, this.first ?? sample, this.mach));
    this.first ??= sample;
    this.previous = sample;
    if (this.points.push({ time: sample.progress.time, values }) > MOST_POINTS) {
      // By time, so that the start of a long run is not thinned again and again.
      const slot = (time: number): number => Math.floor((time / sample.progress.time) * (MOST_POINTS / 2));
      this.points = this.points.filter(({ time }, i, all) => i === 0 || slot(time) !== slot(all[i - 1].time));
    }
    this.plots.forEach(
      ({ output }, i) =>
        (output.textContent = Number.isFinite(values[i]) ? formatNumber(values[i], i === 0 ? 6 : 3) : '–'),
    );
    for (const { note, details } of this.plots) note.textContent = details?.(sample) ?? '';
    this.redraw();
  }

  private draw(): void {
    const style = pageStyle();
    const x = this.points.map(({ time }) => time);
    this.plots.forEach(({ figure, canvas, logarithmic, fromZero }, i) => {
      if (figure.hidden) return;
      const y = this.points.map(({ values }) => values[i]);
      const box = { left: 64, top: 8, width: canvas.clientWidth - 80, height: canvas.clientHeight - 32 };
      drawLinePlot(freshPen(canvas, style, true), style, box, {
        kind: 'line-plot',
        title: '',
        x: { label: '', lowest: x[0] ?? 0, highest: x.length > 1 ? x[x.length - 1] : (x[0] ?? 0) + 1 },
        y: {
          label: '',
          logarithmic,
          ...(fromZero && { lowest: 0, highest: 1.25 * Math.max(0, ...y.filter(Number.isFinite)) || 1 }),
        },
        series: [{ label: '', x, y }],
      });
    });
  }
}
