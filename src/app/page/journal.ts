import type { Case } from '../../case/schema';
import { noProgress, type Progress } from '../../scheme/solver';
import type { Loaded, Sample } from '../engine/protocol';

/** Beyond this many, every second point is dropped. */
const MOST_POINTS = 600;

/** The weight of the earlier batches in the speed. */
const MEMORY = 0.7;

/** A sample, with those that its changes are measured from. */
export interface Point {
  sample: Sample;
  previous: Sample;
  first: Sample;
  definition: Case;
  /** That of the mean surface of water, or of ε²σ, since the flow began. */
  rise: number;
}

/** What the page has heard of one member of a run. */
export class Journal {
  progress: Progress = noProgress();
  points: Point[] = [];
  /** Those that were taken before the case last changed under the flow. */
  earlierSteps = 0;
  /** What an explicit scheme would have needed. */
  explicitSteps = 0;
  /** The solver's time, in all and of late. */
  seconds = 0;
  recent = { steps: 0, seconds: 0 };
  references: Loaded['references'] = {};
  /** The latest. */
  pressures?: Sample['pressures'];
  private latest?: Point;
  private earlierRise = 0;

  constructor(readonly definition: Case) {}

  get steps(): number {
    return this.earlierSteps + this.progress.steps;
  }

  /** For the same flow under another case. This journal stays as it is. A body or a probe that has gone takes its curves along. */
  goingOn(definition: Case): Journal {
    const { steps, explicitSteps } = this;
    const { bodies = {}, probes = {} } = definition;
    const kept = <Value>(named: Record<string, Value>, present: object): Record<string, Value> =>
      Object.fromEntries(Object.entries(named).filter(([name]) => Object.hasOwn(present, name)));
    const points = this.points.map(({ sample, ...point }) => ({
      ...point,
      sample: {
        ...sample,
        forces: kept(sample.forces, bodies),
        coefficients: kept(sample.coefficients, bodies),
        probes: kept(sample.probes, probes),
      },
    }));
    const pressures = Object.hasOwn(bodies, this.pressures?.body ?? '') ? this.pressures : undefined;
    return Object.assign(new Journal(definition), {
      points,
      pressures,
      earlierSteps: steps,
      explicitSteps,
      earlierRise: points.at(-1)?.rise ?? 0,
    });
  }

  advance(progress: Progress, seconds: number): void {
    const { recent, progress: before } = this;
    this.progress = progress;
    this.seconds += seconds;
    // The first step may also compile kernels.
    if (before.steps > 0)
      this.recent = {
        steps: MEMORY * recent.steps + progress.steps - before.steps,
        seconds: MEMORY * recent.seconds + seconds,
      };
  }

  add({ pressures, ...sample }: Sample): void {
    this.pressures = pressures ?? this.pressures;
    const { latest, definition } = this;
    const { time } = sample.progress;
    const span = latest ? time - latest.sample.progress.time : 0;
    if (span > 0) this.explicitSteps += (span * sample.acousticRate) / definition.scheme.cfl;
    const first = latest?.first ?? sample;
    const rise = this.earlierRise + definition.mach ** 2 * (sample.meanDensityDeviation - first.meanDensityDeviation);
    this.latest = { sample, previous: latest?.sample ?? sample, first, definition, rise };
    if (this.points.push(this.latest) <= MOST_POINTS) return;
    // By time, so that the start of a long run is not thinned again and again.
    const slot = (point: Point): number => Math.floor((point.sample.progress.time / time) * (MOST_POINTS / 2));
    this.points = this.points.filter(
      (point, i, all) => i === 0 || point === this.latest || slot(point) !== slot(all[i - 1]),
    );
  }
}
