import { least } from 'd3-array';
import { errorTable } from '../src/analysis/norms';
import { formatDuration, formatNumber } from '../src/common/format';
import type { LinePlot } from '../src/render/plot/line-plot';
import type { Backend } from '../src/scheme/solver';
import { BackendSimulation } from '../src/simulation';
import type { WorkStudy } from './work-studies';

const GRIDS = [16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512];
const TRIAL_STEPS = 16;

export interface WorkCurve {
  scheme: string;
  mach: number;
  runs: { cells: number; steps: number; seconds: number; error: number }[];
  /** The wall time of the first run that reached the target, if one did. */
  secondsToTarget: number | null;
  /** The first grid that was too slow to run, with an estimate from its first steps. */
  abandoned?: { cells: number; estimatedSeconds: number };
}

async function climb(backend: Backend, study: WorkStudy, scheme: string, mach: number): Promise<WorkCurve> {
  const curve: WorkCurve = { scheme, mach, runs: [], secondsToTarget: null };
  for (const cells of GRIDS) {
    const definition = study.caseFor(study.schemes[scheme], mach, cells);
    const timed = async (
      run: (simulation: BackendSimulation) => Promise<unknown>,
    ): Promise<WorkCurve['runs'][number] & { time: number }> => {
      const simulation = await BackendSimulation.create(definition, backend);
      const started = performance.now();
      await run(simulation);
      const seconds = (performance.now() - started) / 1000;
      const error = errorTable(await simulation.readFields(), simulation.exactFields()!).l1.u2;
      await simulation.dispose();
      return { cells, steps: simulation.progress.steps, seconds, error, time: simulation.progress.time };
    };
    // The first trial compiles whatever the solves turn out to need.
    await timed((simulation) => simulation.step(2));
    const trial = await timed((simulation) => simulation.step(TRIAL_STEPS));
    const estimatedSeconds = (trial.seconds * definition.time.end) / trial.time;
    if (estimatedSeconds > study.longestSeconds) return { ...curve, abandoned: { cells, estimatedSeconds } };

    const { steps, seconds, error } = await timed((simulation) => simulation.run());
    curve.runs.push({ cells, steps, seconds, error });
    if (error <= study.target) return { ...curve, secondsToTarget: seconds };
  }
  return curve;
}

/** Refines the grid of each scheme until it reaches the target error, or gets too slow. */
export async function studyWork(
  backend: Backend,
  study: WorkStudy,
  onCurve: (label: string) => void,
): Promise<WorkCurve[]> {
  const curves: WorkCurve[] = [];
  for (const mach of study.machs) {
    for (const scheme of Object.keys(study.schemes)) {
      onCurve(`Work against error: ${scheme}, ${study.parameter} = ${formatNumber(mach)}`);
      curves.push(await climb(backend, study, scheme, mach));
    }
  }
  return curves;
}

export function workRows({ parameter, target }: WorkStudy, curves: WorkCurve[]): string[][] {
  const rows = curves.map(({ scheme, mach, runs, secondsToTarget, abandoned }) => {
    const last = runs.at(-1);
    const outcome = secondsToTarget !== null ? formatDuration(secondsToTarget) : 'not reached';
    const excuse = abandoned
      ? `; ${abandoned.cells}² would take an estimated ${formatDuration(abandoned.estimatedSeconds)}`
      : '';
    return [
      formatNumber(mach),
      scheme,
      last ? `${last.cells}²` : '',
      last?.error.toExponential(1) ?? '',
      outcome + excuse,
    ];
  });
  return [[parameter, 'Scheme', 'Last grid', 'Its error', `Time to L¹(u₂) ≤ ${formatNumber(target)}`], ...rows];
}

/** How soon each other scheme is as accurate as the best run of the explicit one. All these runs were made. */
export function describeEqualAccuracy(curves: WorkCurve[]): string {
  const [explicit, ...others] = curves;
  const best = least(explicit.runs, ({ error }) => error);
  if (!best) return 'The explicit scheme is too slow here for even the coarsest grid.';
  const rivals = others.flatMap(({ scheme, runs }) => {
    const run = runs.find(({ error }) => error <= best.error);
    const ratio = run && formatNumber(best.seconds / run.seconds, 2);
    return run ? [`${scheme} ${formatDuration(run.seconds)} on ${run.cells}² (${ratio} times as fast)`] : [];
  });
  const own = `explicit ${formatDuration(best.seconds)} on ${best.cells}²`;
  return `Time to equal accuracy, L¹(u₂) ≤ ${best.error.toExponential(1)}: ${[own, ...rivals].join('; ')}.`;
}

export function workPlots({ parameter, machs }: WorkStudy, curves: WorkCurve[]): LinePlot[] {
  return machs.map((mach) => ({
    kind: 'line-plot',
    title: `L¹(u₂) at ${parameter} = ${formatNumber(mach)}`,
    x: { label: 'seconds', logarithmic: true },
    y: { label: '', logarithmic: true },
    series: curves
      .filter((curve) => curve.mach === mach)
      .map(({ scheme, runs }) => ({
        label: runs.length > 0 ? scheme : `${scheme} (too slow)`,
        x: runs.map(({ seconds }) => seconds),
        y: runs.map(({ error }) => error),
        marked: true,
      })),
  }));
}
