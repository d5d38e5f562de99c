import { min, quantile } from 'd3-array';
import type { Extent } from '../../common/field';
import { formatNumber } from '../../common/format';
import { drawable, LINE_COLOURS } from '../../render/plot/colours';
import { drawLinePlot, type LinePlot } from '../../render/plot/line-plot';
import { byId, element, freshPen, pageStyle, redrawer } from '../page/dom';
import type { Journal } from '../page/journal';
import { TRACES, type Trace } from './traces';

/** The most bodies, or gauges, that are plotted. */
const MOST_LINES = 4;

/** A sudden start or a new body gives a brief force that would flatten the rest. */
function withoutSpikes(lines: number[][]): Partial<Extent> {
  const ends = lines
    .flatMap((line) => [quantile(line, 0.04), quantile(line, 0.9), line.at(-1)])
    .filter(Number.isFinite) as number[];
  if (ends.length === 0) return {};
  const { lowest, highest } = drawable({ lowest: Math.min(0, ...ends), highest: Math.max(0, ...ends) });
  return { lowest: lowest - 0.3 * (lowest < 0 ? highest - lowest : 0), highest: highest + 0.3 * (highest - lowest) };
}

interface Plot {
  figure: HTMLElement;
  output: HTMLElement;
  note: HTMLElement;
  canvas: HTMLCanvasElement;
}

function addPlot(name: string, title: string, hint: string): Plot {
  const output = element('output', { id: `plot-${name}`, ariaLive: 'off' });
  const note = element('small');
  const canvas = element('canvas', { role: 'img', ariaLabel: title });
  const caption = element('figcaption', { title: hint }, title, output, note);
  const figure = element('figure', { hidden: true }, caption, element('div', { className: 'frame' }, canvas));
  byId('plots').append(figure);
  return { figure, output, note, canvas };
}

function legendOf(labels: string[]): HTMLElement[] {
  const entries = labels.map((label) => element('span', {}, label));
  entries.forEach(({ style }, i) => style.setProperty('--line', LINE_COLOURS[i]));
  return entries;
}

function drawOn(canvas: HTMLCanvasElement, plot: Pick<LinePlot, 'x' | 'y' | 'series'>): void {
  const style = pageStyle();
  const box = { left: 60, top: 8, width: canvas.clientWidth - 76, height: canvas.clientHeight - 32 };
  drawLinePlot(freshPen(canvas, style, true), style, box, { kind: 'line-plot', title: '', ...plot });
}

/** The live plots of a run: its traces over time, and the pressure along a body. */
export class History {
  private journal?: Journal;
  private readonly redraw = redrawer(byId('plots'), () => this.draw());
  private readonly pressures = addPlot(
    'pressure',
    'Pressure coefficient Cp',
    'Against the distance from the front of the body, over its reference length. In 3D it is of the section through its middle',
  );
  private readonly plots = Object.entries(TRACES).map(([name, trace]) => ({
    ...trace,
    ...addPlot(name, trace.title, trace.hint),
  }));

  constructor() {
    this.pressures.figure.className = 'tall';
  }

  show(journal?: Journal): void {
    const isAnother = journal !== this.journal;
    this.journal = journal;
    const point = journal?.points.at(-1);
    for (const plot of this.plots) {
      const { figure, output, note, suits, each, of, digits = 3, details } = plot;
      const names = this.namesOf(plot);
      if (isAnother) figure.hidden = !journal || suits?.(journal.definition, journal) === false;
      const valueOf = (name: string): string =>
        point && Number.isFinite(of(point, name)) ? formatNumber(of(point, name), digits) : '–';
      const isSeveral = each && names.length > 1;
      output.textContent = isSeveral ? '' : valueOf(names[0]);
      note.replaceChildren(
        ...(isSeveral
          ? legendOf(names.map((name) => `${name} ${valueOf(name)}`))
          : [(point && details?.(point, names[0])) ?? '']),
      );
    }
    const lowest = min(journal?.pressures?.series ?? [], ({ y }) => min(Array.from(y))) ?? NaN;
    this.pressures.figure.hidden = this.plots[0].figure.hidden || journal!.definition.equations !== 'euler';
    const body = journal?.pressures?.body;
    this.pressures.note.replaceChildren(...legendOf(['upper', 'lower']), body ? `side of ${body}` : '');
    this.pressures.output.textContent = Number.isFinite(lowest)
      ? `least ${formatNumber(lowest, 3).replace('-', '−')}`
      : '–';
    this.redraw();
  }

  /** The latest ones. */
  private namesOf({ each }: Trace): string[] {
    return each ? Object.keys(this.journal?.definition[each] ?? {}).slice(-MOST_LINES) : [''];
  }

  private draw(): void {
    if (!this.pressures.figure.hidden)
      drawOn(this.pressures.canvas, {
        x: { label: '' },
        y: { label: '' },
        series: this.journal?.pressures?.series ?? [],
      });
    for (const plot of this.plots.filter(({ figure }) => !figure.hidden)) {
      const { canvas, axis, each, of } = plot;
      const names = this.namesOf(plot);
      const points = (this.journal?.points ?? []).filter(
        (point) => !each || names.some((name) => !Number.isNaN(of(point, name))),
      );
      const x = points.map(({ sample }) => sample.progress.time);
      const lines = names.map((name) => points.map((point) => of(point, name)));
      const highest = 1.25 * Math.max(0, ...lines.flat().filter(Number.isFinite)) || 1;
      const ends = axis === 'fromZero' ? { lowest: 0, highest } : axis === 'withoutSpikes' ? withoutSpikes(lines) : {};
      drawOn(canvas, {
        x: { label: '', lowest: x[0] ?? 0, highest: x.at(-1)! > x[0] ? x.at(-1) : (x[0] ?? 0) + 1 },
        y: { label: '', logarithmic: axis === 'logarithmic', ...ends },
        series: lines.map((y) => ({ label: '', x, y })),
      });
    }
  }
}
