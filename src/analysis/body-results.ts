import { minus } from '../common/vector';
import { viscosityOf, type Model } from '../model/model';
import type { Reference } from '../model/reference';
import type { Columns, RunHistory } from './history';
import { lateFrom } from './late-behaviour';
import { coefficientNames, inCoefficients, loadSignals, type Coefficients } from './load-signals';
import { statisticsOf, type Estimate, type GroupStatistics, type Statistic } from './load-statistics';

/** A reference as users see it. All but the point need a stream. */
export interface StatedReference extends Partial<Record<'length' | 'area' | 'speed' | 'density', number>> {
  point: number[];
  direction?: number[];
  /** Undefined without viscosity. */
  reynolds?: number;
  /** In shallow water it is the Froude number. */
  mach?: number;
}

export type BodyStatistics = Omit<GroupStatistics, 'statistics'> & Coefficients<Statistic> & { strouhal?: Estimate };

type Parts<Value> = Record<'pressure' | 'friction', Value>;

/** What a run has found of its bodies, each by its name. Only those with a stream have coefficients and statistics. */
export interface BodyResults {
  /** In the last step, with one value an axis. A moment is one number in 2D. */
  forces: Record<string, number[]>;
  moments: Record<string, number | number[]>;
  coefficients: Record<string, Coefficients>;
  /** The part by pressure has all that is not friction. */
  forceParts: Record<string, Parts<number[]>>;
  coefficientParts: Record<string, Parts<Partial<Coefficients>>>;
  references: Record<string, StatedReference>;
  statistics: Record<string, BodyStatistics>;
}

export function statedReference(model: Model, { point, length, area, stream }: Reference): StatedReference {
  const viscosity = viscosityOf(model);
  return stream
    ? { length, area, ...stream, point, reynolds: viscosity > 0 ? (stream.speed * length) / viscosity : undefined }
    : { point };
}

/** In the order of `inCoefficients`. */
export function byCoefficient<Value>({ grid }: Pick<Model, 'grid'>, values: Value[]): Coefficients<Value> {
  const { force, moment } = coefficientNames(grid.cells.length);
  const names = [...force, ...moment];
  return Object.fromEntries(values.map((value, i) => [names[i], value])) as Coefficients<Value>;
}

/** Of the coefficients of a body that has a stream. */
export function bodyStatistics(model: Model, body: string, reference: Reference, columns: Columns): BodyStatistics {
  const from = lateFrom(model, columns.time.at(-1)!);
  const { statistics, ...timing } = statisticsOf(loadSignals(model, body, reference, columns), from);
  const { frequency } = timing;
  const passing = reference.length / reference.stream!.speed;
  const strouhal = frequency && { value: frequency.value * passing, uncertainty: frequency.uncertainty * passing };
  return { ...timing, strouhal, ...byCoefficient(model, statistics) };
}

export function bodyResults(model: Model, references: Reference[], history: RunHistory): BodyResults {
  const bodies = Object.entries(history.lastLoads()).map(([name, loads]) => ({
    ...{ name, ...loads, pressure: minus(loads.force, loads.friction) },
    reference: references[model.bodies.indexOf(name)],
  }));
  type Body = (typeof bodies)[number];
  const each = <Value>(some: Body[], valueOf: (body: Body) => Value): Record<string, Value> =>
    Object.fromEntries(some.map((body) => [body.name, valueOf(body)]));
  const inStream = bodies.filter(({ reference }) => reference.stream);
  const turning = bodies.filter(({ moment }) => moment.length > 0);
  const columns = inStream.length > 0 ? history.columns() : {};
  const scaled = ({ reference }: Body, force: number[], moment?: number[]): Coefficients =>
    byCoefficient(model, inCoefficients(reference, force, moment));
  return {
    forces: each(bodies, ({ force }) => force),
    moments: each(turning, ({ moment }) => (moment.length === 1 ? moment[0] : moment)),
    coefficients: each(inStream, (body) => scaled(body, body.force, body.moment)),
    forceParts: each(bodies, ({ pressure, friction }) => ({ pressure, friction })),
    coefficientParts: each(inStream, (body) => ({
      pressure: scaled(body, body.pressure),
      friction: scaled(body, body.friction),
    })),
    references: each(turning, ({ reference }) => statedReference(model, reference)),
    statistics: each(inStream, ({ name, reference }) => bodyStatistics(model, name, reference, columns)),
  };
}
