import { energies, type Energies } from '../../analysis/helmholtz';
import { errorTable, type ErrorTable } from '../../analysis/norms';
import { messageOf } from '../../common/errors';
import { formatCells, formatDuration, formatNumber } from '../../common/format';
import type { Fields } from '../../model/fields';
import { cellCount } from '../../model/grid';
import { describeScheme } from '../../render/pictures';
import type { Problem } from '../../scheme/problem';
import type { SolveCounts } from '../../scheme/solver';
import type { BackendSimulation, Simulation } from '../../simulation';
import type { NamedCase } from './case-argument';
import { ProgressLine } from './progress';

const MOST_CELLS_TO_SPLIT = 2 ** 20;

/** What `--json` says of one run. */
export interface RunSummary {
  adapter: string;
  time: number;
  steps: number;
  /** Of wall time, once the kernels of the first step are compiled. */
  seconds: number;
  cellStepsPerSecond: number;
  pressureSolves: SolveCounts;
  /** Against the exact solution, if the case has one. */
  errors?: ErrorTable;
  /** Of the final state. Left out on large grids, where the Helmholtz–Leray split on the host would take long. */
  energies?: Energies;
  warnings: string[];
}

export interface Outcome {
  summary: RunSummary;
  fields: Fields;
  exact?: Partial<Fields>;
}

export function announce({ title, definition }: NamedCase): void {
  const { grid, mach, time } = definition;
  console.error(
    `${title}: ${formatCells(grid.cells)} cells, ε = ${formatNumber(mach)}, ${describeScheme(definition)}, to t = ${formatNumber(time.end, 6)}`,
  );
}

const shownWarnings = new WeakMap<Simulation, number>();

/** Prints those that it has not printed yet. */
export function showWarnings(simulation: Simulation): void {
  for (const text of simulation.warnings.slice(shownWarnings.get(simulation))) console.error(`warning: ${text}`);
  shownWarnings.set(simulation, simulation.warnings.length);
}

/** A fault in the exact solution must not cost a finished run. */
function exactIfSound(simulation: BackendSimulation): Partial<Fields> | undefined {
  try {
    return simulation.exactFields();
  } catch (error) {
    simulation.warnings.push(`There are no error norms, as ${messageOf(error)}`);
    return undefined;
  }
}

export function energiesOf(problem: Problem, fields: Fields): Energies | undefined {
  return fields.density.length <= MOST_CELLS_TO_SPLIT ? energies(problem, fields) : undefined;
}

/** Of a run that has reached its end, and took `seconds` for its steps after `stepsBefore`. */
export function conclude(simulation: BackendSimulation, fields: Fields, seconds: number, stepsBefore = 0): Outcome {
  const { time, steps, solves } = simulation.progress;
  const exact = exactIfSound(simulation);
  showWarnings(simulation);
  const summary = {
    adapter: simulation.adapter,
    time,
    steps,
    seconds,
    cellStepsPerSecond: seconds === 0 ? 0 : (cellCount(simulation.case.grid) * (steps - stepsBefore)) / seconds,
    pressureSolves: solves,
    errors: exact && errorTable(fields, exact),
    energies: energiesOf(simulation.problem, fields),
    warnings: [...simulation.warnings],
  };
  return { summary, fields, exact };
}

/** Runs to the end of the case, showing progress. */
export async function solve(simulation: BackendSimulation, label: string): Promise<Outcome> {
  showWarnings(simulation);
  const line = new ProgressLine(label, simulation.case.time.end);
  const started = performance.now();
  try {
    for await (const progress of simulation) line.update(progress);
  } finally {
    line.clear();
  }
  const seconds = (performance.now() - started) / 1000;
  return conclude(simulation, await simulation.readFields(), seconds);
}

export function describeRun({ adapter, steps, seconds, pressureSolves }: RunSummary): string {
  const { stages, newtonSteps, iterations, mostPerStage } = pressureSolves;
  const timing = `${steps} step${steps === 1 ? '' : 's'} in ${formatDuration(seconds)} on ${adapter}`;
  if (stages === 0) return timing;
  const used = Object.entries(iterations).filter(([, count]) => count > 0);
  const mean = (count: number): string => formatNumber(count / stages, 3);
  const total = used.reduce((sum, [, count]) => sum + count, 0);
  const solvers = used.map(([solver]) => solver).join(' and ');
  return `${timing}\n  Pressure solve (${solvers}), a stage: Newton steps ${mean(newtonSteps)}, iterations ${mean(total)} (at most ${mostPerStage})`;
}
