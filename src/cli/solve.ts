import { errorTable, type ErrorTable } from '../analysis/norms';
import type { Fields } from '../case/fields';
import { messageOf } from '../errors';
import { formatCells, formatDuration, formatNumber } from '../format';
import { describeScheme } from '../io/pictures';
import { cellCount } from '../scheme/grid';
import type { SolveCounts } from '../scheme/solver';
import type { Simulation } from '../simulation';
import type { NamedCase } from './case-argument';
import { ProgressLine } from './progress';

/** What `--json` says of one run. */
export interface RunSummary {
  adapter: string;
  time: number;
  steps: number;
  /** Of wall time, compiling the kernels included. */
  seconds: number;
  cellStepsPerSecond: number;
  pressureSolves: SolveCounts;
  /** Against the exact solution, if the case has one. */
  errors?: ErrorTable;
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

/** A fault in the exact solution must not cost a finished run. */
function exactIfSound(simulation: Simulation): Partial<Fields> | undefined {
  try {
    return simulation.exactFields();
  } catch (error) {
    console.error(`warning: there are no error norms, as ${messageOf(error)}`);
    return undefined;
  }
}

/** Runs to the end of the case, showing progress. */
export async function solve(simulation: Simulation, label: string): Promise<Outcome> {
  const line = new ProgressLine(label, simulation.case.time.end);
  const started = performance.now();
  const { time, steps, solves } = await simulation
    .run({ onProgress: (progress) => line.update(progress) })
    .finally(() => line.clear());
  const seconds = (performance.now() - started) / 1000;
  const fields = await simulation.readFields();
  const exact = exactIfSound(simulation);
  const summary = {
    adapter: simulation.adapter,
    time,
    steps,
    seconds,
    cellStepsPerSecond: (cellCount(simulation.case.grid) * steps) / seconds,
    pressureSolves: solves,
    errors: exact && errorTable(fields, exact),
  };
  return { summary, fields, exact };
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
