import { max, min } from 'd3-array';
import type { Calibration } from '../case/calibration';
import { columnScales, probeColumns } from '../case/history-rows';
import { loadColumns } from '../case/load-rows';
import { viscosityOf, type Model } from '../model/model';
import { openFaceCount } from '../model/openings';
import type { Reference } from '../model/reference';
import type { Columns, RunHistory } from './history';
import { loadSignals } from './load-signals';
import { isUntouched, judgeSignals, type Settled, type SignalGroup } from './steadiness';
import { TimeSeries } from './time-series';

/** The history is judged after so many steps, then at least so many apart, and about so often while the steps double. */
const LOOKS = { first: 128, leastGap: 16, inDoubling: 32 };

/** What vanishes at a probe is judged by this share of its scale. */
const PROBE_SHARES = { velocity: 0.05, scalar: 0.5 };

/** The first step count after this one at which a run is judged. It depends on nothing else, so neither does the end of the run. */
export function nextLook(steps: number): number {
  const gap = Math.max(LOOKS.leastGap, 2 ** Math.floor(Math.log2(steps)) / LOOKS.inDoubling);
  return Math.max(LOOKS.first, gap * (Math.floor(steps / gap) + 1));
}

/** Tells when a run with `time.until: steady` may stop: by the loads on its bodies, or if it has none, by its probes. */
export class SteadyWatch {
  private readonly scales: Record<string, number>;
  private judged: { steps: number; verdict?: Settled } = { steps: 0 };

  constructor(
    private readonly model: Model,
    private readonly calibration: Calibration,
    private readonly references: Reference[],
    private readonly history: RunHistory,
  ) {
    this.scales = columnScales(model, calibration, references);
  }

  /** Undefined between two looks. */
  get verdict(): Settled | undefined {
    const steps = this.history.length;
    if (steps !== this.judged.steps)
      this.judged = { steps, verdict: steps === nextLook(steps - 1) ? this.judge(this.history.columns()) : undefined };
    return this.judged.verdict;
  }

  private judge(columns: Columns): Settled | undefined {
    const { model, references, scales } = this;
    const time = columns.time.at(-1)!;
    // The stream must have passed each body, and the averages must have something to show.
    const passing = max(references, ({ length, stream }) => stream && length / stream.speed) ?? 0;
    if (time < 2 * passing || 0.75 * time < (model.averageFrom ?? 0)) return undefined;
    const groups =
      model.bodies.length > 0
        ? model.bodies.map((name, body) =>
            loadSignals(model, name, references[body], columns, scales[loadColumns(model, name).force[0]]),
          )
        : model.probes.flatMap(({ name }) => this.probeSignals(name, columns));
    const verdict = judgeSignals(groups);
    return verdict && time < this.arrivalTime() && groups.some(isUntouched) ? undefined : verdict;
  }

  /** A scalar may lie far from its zero, so only its changes count. */
  private probeSignals(probe: string, columns: Columns): SignalGroup[] {
    const scalars = probeColumns(this.model, probe);
    const velocity = scalars.splice(0, this.model.grid.cells.length);
    const seriesOf = (name: string, level: number): TimeSeries =>
      new TimeSeries(
        columns.time,
        columns[name].map((value) => value - level),
      );
    return [
      {
        signals: velocity.map((name) => seriesOf(name, 0)),
        leastSize: PROBE_SHARES.velocity * this.scales[velocity[0]],
      },
      ...scalars.map((name) => ({
        signals: [seriesOf(name, columns[name].at(-1)!)],
        leastSize: PROBE_SHARES.scalar * this.scales[name],
      })),
    ];
  }

  /** By when anything that is on its way has arrived: with the flow, or in a closed box by diffusion. */
  private arrivalTime(): number {
    const { model } = this;
    const { lower, upper } = this.model.grid;
    const size = max(upper, (end, axis) => end - lower[axis])!;
    const slowest = min([viscosityOf(model), ...model.diffusivities].filter(Boolean));
    const diffusing = slowest && openFaceCount(model) === 0 ? size ** 2 / (16 * slowest) : 0;
    return Math.max((2 * size) / this.calibration.units.speed, diffusing);
  }
}
