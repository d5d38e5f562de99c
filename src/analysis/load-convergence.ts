import { loadColumns } from '../case/load-rows';
import { hasFarSide } from '../model/farfield';
import { cellVolume } from '../model/grid';
import type { Model } from '../model/model';
import type { Reference } from '../model/reference';
import { bodyStatistics } from './body-results';
import { crossSection } from './body-warnings';
import { extrapolate, type Extrapolated } from './extrapolation';
import type { Columns } from './history';
import { lateFrom } from './late-behaviour';
import { coefficientNames, loadSignals } from './load-signals';
import { statisticsOf, type Estimate } from './load-statistics';

/** What is kept of a finished run. */
export interface LoadRun {
  model: Model;
  references: Reference[];
  columns: Columns;
}

export interface ConvergedLoad extends Extrapolated {
  /** On each grid, from the coarsest. */
  values: number[];
  /** The part of the uncertainty that allows for far-field sides not being infinitely far. */
  domain: number;
}

/** By their names: the forces and the moment; and with a stream the coefficients, and of a wake that sheds its amplitude and Strouhal number. */
function estimatesOf({ model, columns }: LoadRun, body: string, reference: Reference): Record<string, Estimate> {
  const { force, moment } = loadColumns(model, body);
  const signals = loadSignals(model, body, { ...reference, stream: undefined }, columns);
  const { statistics } = statisticsOf(signals, lateFrom(model, columns.time.at(-1)!));
  const loads = [...force, ...moment].map((column, i): [string, Estimate] => {
    const name = column.slice(body.length + 1);
    const lever = i < force.length ? 1 : reference.length;
    const { mean, uncertainty } = statistics[i];
    return [name === 'moment' ? 'momentZ' : name, { value: lever * mean, uncertainty: lever * uncertainty }];
  });
  if (!reference.stream) return Object.fromEntries(loads);

  const { strouhal, ...found } = bodyStatistics(model, body, reference, columns);
  const names = Object.values(coefficientNames(force.length)).flat();
  return Object.fromEntries([
    ...names.map((name) => [name, { value: found[name]!.mean, uncertainty: found[name]!.uncertainty }]),
    ...(strouhal
      ? [
          ['liftAmplitude', { value: found.lift.amplitude, uncertainty: found.lift.amplitudeUncertainty }],
          ['strouhal', strouhal],
        ]
      : []),
    ...loads,
  ]);
}

/**
 * Far-field sides stand for an open stream. Below the speed of sound the wake still speeds it up, by a quarter of the drag's
 * area over that of the domain, and the loads by twice that share.
 */
function confinement(model: Model, { stream, area }: Reference, drag = 0): number {
  if (!stream || stream.mach >= 1 || !hasFarSide(model)) return 0;
  return (Math.abs(drag) * area) / (2 * crossSection(model, stream.direction));
}

/** For each body, what its loads come to on a grid without end. `runs` are three or more, from the coarsest; all take the references of the finest. */
export function convergeLoads(runs: LoadRun[]): Record<string, Record<string, ConvergedLoad>> {
  const { model, references } = runs.at(-1)!;
  const spacings = runs.map((run) => cellVolume(run.model.grid) ** (1 / refinedAxes(runs)));
  const ofBody = (body: string, reference: Reference): Record<string, ConvergedLoad> => {
    const estimates = runs.map((run) => estimatesOf(run, body, reference));
    const share = confinement(model, reference, estimates.at(-1)!.drag?.value);
    const names = Object.keys(estimates.at(-1)!).filter((name) => estimates.every((each) => name in each));
    return Object.fromEntries(
      names.map((name) => {
        const grids = estimates.map((each, i) => ({ ...each[name], spacing: spacings[i] }));
        const { value, uncertainty, order } = extrapolate(grids.slice(-3));
        const domain = share * Math.abs(value);
        return [
          name,
          { value, uncertainty: uncertainty + domain, order, values: grids.map((each) => each.value), domain },
        ];
      }),
    );
  };
  return Object.fromEntries(model.bodies.map((body, i) => [body, ofBody(body, references[i])]));
}

/** An axis of one cell stays so. */
function refinedAxes(runs: LoadRun[]): number {
  return runs[0].model.grid.cells.filter((count, axis) => count !== runs.at(-1)!.model.grid.cells[axis]).length;
}
