import { byCoefficient } from '../../analysis/body-results';
import { inCoefficients } from '../../analysis/load-signals';
import { pressureTaps, type PressureTaps } from '../../analysis/pressure-taps';
import type { Later } from '../../gpu/device/queue';
import { boxAt } from '../../mesh/mover-surface';
import { surfacePlots } from '../../render/forces';
import type { BackendSimulation } from '../../simulation';
import { atOnce, type Observer } from './observer';
import type { Sample } from './protocol';

/** While the flow runs, Cp is found no oftener than in so many milliseconds, nor takes more than this share of the time. */
const PRESSURES = { milliseconds: 200, share: 0.1 };

type BodyNews = Pick<Sample, 'forces' | 'coefficients' | 'boxes' | 'pressures'>;

/** What a sample tells of the bodies. */
export class BodyWatch {
  private taps?: PressureTaps;
  private dueAt = 0;

  constructor(
    private readonly simulation: BackendSimulation,
    private readonly observer: Observer,
  ) {}

  async sample(isRunning: boolean): Promise<Later<BodyNews>> {
    const { problem, history, references } = this.simulation;
    const news: BodyNews = { forces: {}, coefficients: {}, boxes: {} };
    for (const [name, { force, moment }] of Object.entries(history.lastLoads())) {
      const reference = references[problem.bodies.indexOf(name)];
      news.forces[name] = force;
      if (reference.stream) news.coefficients[name] = byCoefficient(problem, inCoefficients(reference, force, moment));
    }
    const { positions } = history.positionsAt(history.length - 1);
    problem.movers.forEach((mover, i) => (news.boxes[problem.bodies[mover.body]] = boxAt(mover, positions[i])));
    const pressures = isRunning && performance.now() < this.dueAt ? atOnce(undefined) : await this.pressures();
    return async () => ({ ...news, pressures: await pressures() });
  }

  private async pressures(): Promise<Later<Sample['pressures']>> {
    const { problem, history, references } = this.simulation;
    const started = performance.now();
    const body = references.findLastIndex(({ stream }) => stream);
    if (body < 0 || problem.water || history.length === 0) return atOnce(undefined);
    if (!this.taps || problem.movers.length > 0)
      this.taps = pressureTaps(problem, body, references[body], history.positionsAt(history.length - 1).positions);
    this.dueAt = started + Math.max(PRESSURES.milliseconds, (performance.now() - started) / PRESSURES.share);
    const taps = this.taps;
    const marked = problem.grid.cells.length === 3 && ('only' as const);
    const values = await this.observer.probe('pressure', taps.cells);
    return async () => {
      const surface = taps.surfaceOf(await values());
      const series = surface.parts.flat().length > 0 ? surfacePlots(surface)[0].series : [];
      return { body: surface.body, series: series.map((each) => ({ ...each, label: '', marked })) };
    };
  }
}
