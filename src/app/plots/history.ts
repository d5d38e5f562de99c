import { quantile } from 'd3-array';
import { isWater } from '../../case/equations';
import type { Case } from '../../case/schema';
import { sidesOf } from '../../case/sides';
import type { Extent } from '../../common/field';
import { formatNumber } from '../../common/format';
import { shownEnergy } from '../../model/diagnostics';
import { drawable, LINE_COLOURS } from '../../render/plot/colours';
import { drawLinePlot } from '../../render/plot/line-plot';
import type { SolveCounts } from '../../scheme/solver';
import { byId, element, freshPen, pageStyle, redrawer } from '../page/dom';
import type { Journal, Point } from '../page/journal';

/** The most bodies whose forces are plotted. */
const MOST_BODIES = 4;

interface Trace {
  title: string;
  hint: string;
  axis?: 'logarithmic' | 'fromZero' | 'withoutSpikes';
  suits?(definition: Case): boolean;
  /** Whether it has a line for each body. */
  perBody?: boolean;
  of(point: Point, body: string): number;
  digits?: number;
  /** A second line of text. */
  details?(point: Point): string;
}

const iterations = ({ iterations: { jacobi, cg, fft, multigrid = 0 } }: SolveCounts): number =>
  jacobi + cg + fft + multigrid;

const isClosed = (definition: Case): boolean =>
  !sidesOf(definition)
    .flat()
    .some(({ opening }) => opening);

const gainOfSigma = ({ sample, first }: Point): number => sample.meanDensityDeviation - first.meanDensityDeviation;

function forceTrace(title: string, axis: number): Trace {
  return {
    title: `${title}, along ${'xyz'[axis]}`,
    hint: 'The force of the fluid on each body. In two dimensions it is for a unit of depth',
    axis: 'withoutSpikes',
    suits: ({ bodies = {}, grid }) => Object.keys(bodies).length > 0 && axis < grid.cells.length,
    perBody: true,
    of: ({ sample }, body) => sample.forces[body]?.[axis] ?? NaN,
  };
}

const TRACES: Record<string, Trace> = {
  drag: forceTrace('Drag', 0),
  lift: forceTrace('Lift', 1),
  energy: { title: 'Kinetic energy', hint: 'The mean of ρ|u|²/2', digits: 6, of: ({ sample }) => sample.kineticEnergy },
  acoustic: {
    title: 'Energy of sound',
    hint: 'By the Helmholtz–Leray split. Like the kinetic energy it has a factor ½, which the paper’s E lacks',
    axis: 'logarithmic',
    suits: (definition) => !isWater(definition) && !definition.bodies && !definition.grid.focus && isClosed(definition),
    of: ({ sample }) => shownEnergy(sample.energies.acoustic),
    details: ({ sample: { energies } }) =>
      energies.total > 0 ? `${formatNumber((100 * energies.acoustic) / energies.total, 2)}% of all the energy` : '',
  },
  mass: {
    title: 'Mass drift / ε²',
    hint: 'The change in the mean of (ρ − ρ₀)/ε²',
    suits: (definition) => !isWater(definition) && isClosed(definition),
    of: gainOfSigma,
  },
  level: {
    title: 'Rise of the mean surface',
    hint: 'From the water that has come in since the start',
    suits: isWater,
    of: (point) => point.definition.mach ** 2 * gainOfSigma(point),
  },
  divergence: {
    title: 'Divergence',
    hint: 'The root mean square of div u',
    axis: 'logarithmic',
    // At a shore that moves, it tells only of the thinnest film.
    suits: (definition) => !isWater(definition) || definition.dryDepth !== undefined,
    of: ({ sample }) => sample.divergence,
  },
  dt: {
    title: 'Time step Δt',
    hint: 'It follows the flow, not the sound',
    axis: 'fromZero',
    of: ({ sample }) => sample.progress.lastStep || NaN,
  },
  iterations: {
    title: 'Iterations a stage',
    hint: 'Of the pressure solver',
    axis: 'fromZero',
    of: ({
      sample: {
        progress: { solves },
      },
      previous: {
        progress: { solves: before },
      },
    }) => (iterations(solves) - iterations(before)) / (solves.stages - before.stages),
  },
};

/** A sudden start or a new body gives a brief force that would flatten the rest. */
function withoutSpikes(lines: number[][]): Partial<Extent> {
  const ends = lines
    .flatMap((line) => [quantile(line, 0.04), quantile(line, 0.9), line.at(-1)])
    .filter(Number.isFinite) as number[];
  if (ends.length === 0) return {};
  const { lowest, highest } = drawable({ lowest: Math.min(0, ...ends), highest: Math.max(0, ...ends) });
  return { lowest: lowest - 0.3 * (lowest < 0 ? highest - lowest : 0), highest: highest + 0.3 * (highest - lowest) };
}

/** The live plots of a run's diagnostics. */
export class History {
  private journal?: Journal;
  private readonly redraw = redrawer(byId('plots'), () => this.draw());
  private readonly plots = Object.entries(TRACES).map(([name, trace]) => {
    const [output, canvas] = [
      element('output', { id: `plot-${name}`, ariaLive: 'off' }),
      element('canvas', { role: 'img', ariaLabel: trace.title }),
    ];
    const note = element('small');
    const caption = element('figcaption', { title: trace.hint }, trace.title, output, note);
    const figure = element('figure', { hidden: true }, caption, element('div', { className: 'frame' }, canvas));
    byId('plots').append(figure);
    return { ...trace, figure, output, note, canvas };
  });

  show(journal?: Journal): void {
    const isAnother = journal !== this.journal;
    this.journal = journal;
    const [point, bodies] = [journal?.points.at(-1), this.bodies];
    for (const { figure, output, note, suits, perBody, of, digits = 3, details } of this.plots) {
      if (isAnother) figure.hidden = !journal || suits?.(journal.definition) === false;
      const valueOf = (body: string): string =>
        point && Number.isFinite(of(point, body)) ? formatNumber(of(point, body), digits) : '–';
      const isSeveral = perBody && bodies.length > 1;
      output.textContent = isSeveral ? '' : valueOf(bodies[0]);
      const entries = bodies.map((body) => element('span', {}, `${body} ${valueOf(body)}`));
      entries.forEach(({ style }, i) => style.setProperty('--line', LINE_COLOURS[i]));
      note.replaceChildren(...(isSeveral ? entries : [(point && details?.(point)) ?? '']));
    }
    this.redraw();
  }

  /** The latest ones. */
  private get bodies(): string[] {
    return Object.keys(this.journal?.definition.bodies ?? {}).slice(-MOST_BODIES);
  }

  private draw(): void {
    const [style, all] = [pageStyle(), this.journal?.points ?? []];
    for (const { figure, canvas, axis, perBody, of } of this.plots) {
      if (figure.hidden) continue;
      const points = perBody
        ? all.filter(({ definition }) => this.bodies.some((body) => definition.bodies?.[body]))
        : all;
      const x = points.map(({ sample }) => sample.progress.time);
      const lines = (perBody ? this.bodies : ['']).map((body) => points.map((point) => of(point, body)));
      const highest = 1.25 * Math.max(0, ...lines[0].filter(Number.isFinite)) || 1;
      const ends = axis === 'fromZero' ? { lowest: 0, highest } : axis === 'withoutSpikes' ? withoutSpikes(lines) : {};
      const box = { left: 64, top: 8, width: canvas.clientWidth - 80, height: canvas.clientHeight - 32 };
      drawLinePlot(freshPen(canvas, style, true), style, box, {
        kind: 'line-plot',
        title: '',
        x: { label: '', lowest: x[0] ?? 0, highest: x.at(-1)! > x[0] ? x.at(-1) : (x[0] ?? 0) + 1 },
        y: { label: '', logarithmic: axis === 'logarithmic', ...ends },
        series: lines.map((y) => ({ label: '', x, y })),
      });
    }
  }
}
