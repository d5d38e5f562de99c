import { TimeSeries } from '../analysis/time-series';
import { builtInCase } from '../case/built-in';
import type { Overrides } from '../case/parse';
import type { Case } from '../case/schema';
import type { Field } from '../common/field';
import { formatCells } from '../common/format';
import { evaluateQuantity } from '../cpu/quantities';
import type { BodyFile } from '../mesh/shapes/shape';
import type { Fields } from '../model/fields';
import type { QuantityName } from '../model/quantities';
import type { Reference } from '../model/reference';
import { withMoversIn } from '../model/seen-movers';
import { describeWaves } from '../model/wave-parameter';
import { closeUpOf } from '../render/close-up';
import { heatMap, mapOf as windowMapOf, scaleOf, spreadOf, withBodies } from '../render/panels';
import type { ColourScale } from '../render/plot/colours';
import type { Panel } from '../render/plot/figure';
import type { HeatMap } from '../render/plot/heat-map';
import type { Problem } from '../scheme/problem';
import type { Backend, Progress } from '../scheme/solver';
import { BackendSimulation, prepare } from '../simulation';
import type { Claim } from './claims';

/** What a chapter of the report has found. */
export interface Findings {
  claims: Claim[];
  tables?: { caption: string; rows: string[][] }[];
  figures?: { caption: string; rows: Panel[][] }[];
}

export interface Chapter {
  title: string;
  introduction: string;
  investigate(lab: Lab): Promise<Findings>;
}

/** A problem with its solution at one time. */
export interface Snapshot extends Problem {
  fields: Fields;
  exact?: Partial<Fields>;
  progress: Progress;
  history: Record<string, Float64Array>;
  references: Reference[];
}

export function mapOf(snapshot: Snapshot, title: string, quantity: QuantityName): HeatMap {
  const values = withBodies(snapshot, evaluateQuantity(quantity, snapshot, snapshot.fields)!);
  return heatMap(snapshot.grid, title, values, scaleOf(snapshot, quantity, spreadOf(values)));
}

/** The same, of the bodies and their near wakes. */
export function closeMapOf(snapshot: Snapshot, title: string, quantity: QuantityName): HeatMap {
  const { fields, progress } = snapshot;
  const model = withMoversIn(snapshot, fields);
  const values = withBodies(model, evaluateQuantity(quantity, model, fields)!);
  const colours = (seen: Field): ColourScale => scaleOf(model, quantity, spreadOf(seen), true);
  return windowMapOf(model, title, values, colours, closeUpOf(snapshot, progress.time));
}

/** A column of the history. */
export function seriesOf({ history }: Snapshot, column: string): TimeSeries {
  return new TimeSeries(history.time, history[column]);
}

export function square(cells: number): Overrides {
  return { 'grid.cells': [cells, cells] };
}

/** Runs cases for the report. */
export class Lab {
  private readonly kept = new Map<string, Promise<Snapshot>>();

  constructor(
    private readonly backend: Backend,
    readonly quick: boolean,
    private readonly onRun: (label: string) => void = () => {},
  ) {}

  /** One run of a built-in case, seen at each of these times. */
  watch(name: string, overrides: Overrides, times: number[]): Promise<Snapshot[]> {
    return this.run(name, builtInCase(name, overrides), times);
  }

  solve(name: string, overrides: Overrides): Promise<Snapshot> {
    return this.solveCase(name, builtInCase(name, overrides));
  }

  /** For a run that more than one chapter needs. */
  solveOnce(name: string, definition: Case): Promise<Snapshot> {
    const key = JSON.stringify(definition);
    if (!this.kept.has(key)) this.kept.set(key, this.solveCase(name, definition));
    return this.kept.get(key)!;
  }

  /** `files` has those of its bodies, by their names. */
  async solveCase(name: string, definition: Case, files?: Map<string, BodyFile>): Promise<Snapshot> {
    return (await this.run(name, definition, [undefined], files))[0];
  }

  /** A time that is undefined is the case's own end. */
  private async run(
    name: string,
    definition: Case,
    times: (number | undefined)[],
    files?: Map<string, BodyFile>,
  ): Promise<Snapshot[]> {
    this.onRun(`${name}, ${formatCells(definition.grid.cells)}, ${describeWaves(definition)}`);
    const simulation = await BackendSimulation.start(prepare(definition, undefined, files), this.backend);
    try {
      const snapshots: Snapshot[] = [];
      for (const until of times) {
        const progress = await simulation.run({ until });
        snapshots.push({
          ...simulation.problem,
          progress,
          fields: await simulation.readFields(),
          history: simulation.readHistory(),
          references: simulation.references,
          exact: simulation.exactFields(),
        });
      }
      return snapshots;
    } finally {
      await simulation.dispose();
    }
  }
}
