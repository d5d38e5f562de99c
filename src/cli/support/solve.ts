import { sum } from 'd3-array';
import { bodyResults, type BodyResults } from '../../analysis/body-results';
import { lateBehaviour, lateFrom, type LateBehaviour } from '../../analysis/late-behaviour';
import { errorTable, type ErrorTable } from '../../analysis/norms';
import { cappedWarning, settlingWarnings } from '../../analysis/settling';
import type { Settled } from '../../analysis/steadiness';
import { columnScales } from '../../case/history-rows';
import { exactFields, exactFlow } from '../../case/setup';
import { messageOf } from '../../common/errors';
import { formatCells, formatDuration, formatNumber } from '../../common/format';
import type { Energies } from '../../model/diagnostics';
import type { Fields } from '../../model/fields';
import { cellCount } from '../../model/grid';
import { describeWaves } from '../../model/wave-parameter';
import { describeScheme } from '../../render/captions';
import type { Problem } from '../../scheme/problem';
import type { SolveCounts } from '../../scheme/solver';
import { chiefLimits, describeLimit, type LimitCounts } from '../../scheme/step-limits';
import type { Simulation } from '../../interface';
import type { BackendSimulation } from '../../simulation';
import type { NamedCase } from './case-argument';
import { ProgressLine } from './progress';
import { waterSummary, type WaterSummary } from './water-summary';

/** What `--json` says of one run. Records of earlier versions lack what concerns bodies, or have only their forces. */
export interface RunSummary extends WaterSummary, Partial<BodyResults> {
  adapter: string;
  time: number;
  steps: number;
  /** Of wall time, once the kernels of the first step are compiled. */
  seconds: number;
  cellStepsPerSecond: number;
  pressureSolves: SolveCounts;
  /** How many steps each cause has limited, and the chief ones in words. Records of earlier versions have neither. */
  stepLimits?: LimitCounts;
  limitedBy?: string;
  /** Against the exact solution, if the case has one. */
  errors?: ErrorTable;
  /** Of the final state. Earlier versions left it out of the records of large runs. */
  energies?: Energies;
  /** With `time.until: steady`: why it stopped. It is null if it came to `time.end` first. */
  settled?: Settled | null;
  /** If the run has a history: how each of its columns behaves from the time `from` on. */
  late?: { from: number; columns: Record<string, LateBehaviour>; caution?: string };
  warnings: string[];
  /** Of keys that do not apply, if there are any. */
  notes?: string[];
}

export interface Outcome {
  summary: RunSummary;
  fields: Fields;
  exact?: Partial<Fields>;
}

export function announce({ title, definition }: NamedCase, { isStaggered }: Problem): void {
  const { grid, time } = definition;
  console.error(
    `${title}: ${formatCells(grid.cells)} cells, ${describeWaves(definition)}, ${describeScheme(definition, isStaggered)}, ${time.until === 'steady' ? 'until steady, at most ' : ''}to t = ${formatNumber(time.end, 6)}`,
  );
}

const shownWarnings = new WeakMap<Simulation, number>();

/** Prints those that it has not printed yet, in the place of a `line` of progress. */
export function showWarnings(simulation: Simulation, line?: ProgressLine): void {
  if (simulation.warnings.length !== shownWarnings.get(simulation)) line?.clear();
  for (const text of shownWarnings.has(simulation) ? [] : simulation.notes) console.error(`note: ${text}`);
  for (const text of simulation.warnings.slice(shownWarnings.get(simulation))) console.error(`warning: ${text}`);
  shownWarnings.set(simulation, simulation.warnings.length);
}

/** Spares the user the first warnings of a second run, as far as they are those of `another`. */
export function countAsShown(simulation: Simulation, another: string[]): void {
  const news = simulation.warnings.findIndex((text) => !another.includes(text));
  shownWarnings.set(simulation, news < 0 ? simulation.warnings.length : news);
}

/** A fault in the exact solution must not cost a finished run. */
function exactIfSound(simulation: BackendSimulation): Partial<Fields> | undefined {
  const { case: definition, problem, progress } = simulation;
  try {
    // Only the pictures of 1D show the exact density.
    return (definition.grid.cells.length === 1 ? exactFields : exactFlow)(definition, problem, progress.time);
  } catch (error) {
    simulation.warnings.push(`There are no error norms, as ${messageOf(error)}`);
    return undefined;
  }
}

/** A run that has reached its end, and took `seconds` for its steps after `stepsBefore`. */
interface Ending {
  fields: Fields;
  energies: Energies;
  seconds: number;
  stepsBefore?: number;
  /** If another run of the case has sampled it. */
  exact?: Partial<Fields>;
}

/** Adds the warnings that it calls for. In a flood nobody expects the forces to settle. */
function judgeHistory(simulation: BackendSimulation, isFlood: boolean): RunSummary['late'] {
  const { problem, calibration, progress, warnings } = simulation;
  const from = lateFrom(problem, progress.time);
  const scales = columnScales(problem, calibration, simulation.references);
  const late = {
    from,
    columns: lateBehaviour(simulation.readHistory(), from, scales),
    caution: cautionOnForces(simulation),
  };
  if (simulation.case.time.until === 'steady')
    warnings.push(...(simulation.settled ? [] : [cappedWarning(problem, progress.time)]));
  else if (!isFlood) warnings.push(...settlingWarnings(problem, progress.steps, late, scales));
  return late;
}

function describeLimits({ problem, progress: { limits } }: BackendSimulation): string | undefined {
  const chief = chiefLimits(limits);
  const total = sum(Object.values(limits));
  const share = (count: number): string => (chief.length > 1 ? ` (${Math.round((100 * count) / total)}%)` : '');
  return chief.map((limit) => describeLimit(problem, limit) + share(limits[limit]!)).join(', and by ') || undefined;
}

export function conclude(simulation: BackendSimulation, ending: Ending): Outcome {
  const { fields, energies, seconds, stepsBefore = 0, exact = exactIfSound(simulation) } = ending;
  const { time, steps, solves, limits } = simulation.progress;
  const ofWater = waterSummary(simulation, fields);
  const late = simulation.history.length > 0 ? judgeHistory(simulation, ofWater.flooded !== undefined) : undefined;
  showWarnings(simulation);
  const summary = {
    adapter: simulation.adapter,
    time,
    steps,
    seconds,
    cellStepsPerSecond: seconds === 0 ? 0 : (cellCount(simulation.case.grid) * (steps - stepsBefore)) / seconds,
    pressureSolves: solves,
    stepLimits: limits,
    limitedBy: describeLimits(simulation),
    errors: exact && errorTable(fields, exact, simulation.problem.grid),
    energies,
    settled: simulation.case.time.until === 'steady' ? (simulation.settled ?? null) : undefined,
    ...bodyResults(simulation.problem, simulation.references, simulation.history),
    late,
    ...ofWater,
    warnings: [...simulation.warnings],
    notes: simulation.notes.length > 0 ? simulation.notes : undefined,
  };
  return { summary, fields, exact };
}

/** Runs to the end of the case, showing progress; or to where a `rival` run of it has stopped. */
export async function solve(simulation: BackendSimulation, label: string, rival?: Outcome): Promise<Outcome> {
  simulation.checkReach();
  showWarnings(simulation);
  const line = new ProgressLine(label, simulation.case.time.end);
  const started = performance.now();
  try {
    for await (const progress of simulation.iterate({ until: rival?.summary.time })) {
      showWarnings(simulation, line);
      line.update(progress);
    }
  } finally {
    line.clear();
  }
  const seconds = (performance.now() - started) / 1000;
  const { energies } = await simulation.diagnose();
  return conclude(simulation, { fields: await simulation.readFields(), energies, seconds, exact: rival?.exact });
}

function cautionOnForces({ problem: { solids, water } }: BackendSimulation): string | undefined {
  return solids?.walls.sharp.includes(1)
    ? `Without viscosity it is the grid that decides how the flow leaves a sharp edge, so below the speed of ${water ? 'the waves' : 'sound'} drag and lift are only rough.`
    : undefined;
}

export function describeRun({ adapter, time, steps, seconds, pressureSolves, limitedBy, settled }: RunSummary): string {
  const stop = settled ? `\n  Stopped at t = ${formatNumber(time)}, as the flow had become ${settled}` : '';
  const { stages, newtonSteps, iterations, mostPerStage } = pressureSolves;
  const timing = `${steps} step${steps === 1 ? '' : 's'} in ${formatDuration(seconds)} on ${adapter}${stop}${limitedBy ? `\n  The step was limited by ${limitedBy}` : ''}`;
  if (stages === 0) return timing;
  const used = Object.entries(iterations).filter(([, count]) => count > 0);
  const mean = (count: number): string => formatNumber(count / stages, 3);
  const total = used.reduce((sum, [, count]) => sum + count, 0);
  const solvers = used.map(([solver]) => solver).join(' and ');
  return `${timing}\n  Pressure solve (${solvers}), a stage: Newton steps ${mean(newtonSteps)}, iterations ${mean(total)} (at most ${mostPerStage})`;
}
