import { errorTable } from '../src/analysis/norms';
import { builtInCase } from '../src/case/built-in';
import type { Overrides } from '../src/case/parse';
import { formatDuration, formatNumber } from '../src/common/format';
import type { LinePlot } from '../src/render/plot/line-plot';
import type { Backend } from '../src/scheme/solver';
import { BackendSimulation } from '../src/simulation';

const MACHS = [1e-1, 1e-3, 1e-6];
const GRIDS = [16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512];

/** L¹(u₂) of the travelling vortex at t = 0.1, whose exact solution holds at every ε. */
const TARGET_ERROR = 5e-5;

/** A run that would take longer is not made. */
const LONGEST_SECONDS = 6;
const TRIAL_STEPS = 16;

const SCHEMES: Record<string, Overrides> = {
  explicit: { 'scheme.method': 'explicit' },
  paper: {},
  high: { 'scheme.order': 'high' },
};

export interface WorkCurve {
  scheme: string;
  mach: number;
  runs: { cells: number; steps: number; seconds: number; error: number }[];
  /** The wall time of the first run that reached the target, if one did. */
  secondsToTarget: number | null;
  /** The first grid that was too slow to run, with an estimate from its first steps. */
  abandoned?: { cells: number; estimatedSeconds: number };
}

async function climb(backend: Backend, scheme: string, mach: number): Promise<WorkCurve> {
  const curve: WorkCurve = { scheme, mach, runs: [], secondsToTarget: null };
  for (const cells of GRIDS) {
    const definition = builtInCase('travelling-vortex', { ...SCHEMES[scheme], mach, 'grid.cells': [cells, cells] });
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
    if (estimatedSeconds > LONGEST_SECONDS) return { ...curve, abandoned: { cells, estimatedSeconds } };

    const { steps, seconds, error } = await timed((simulation) => simulation.run());
    curve.runs.push({ cells, steps, seconds, error });
    if (error <= TARGET_ERROR) return { ...curve, secondsToTarget: seconds };
  }
  return curve;
}

/** Refines the grid of each scheme until it reaches the target error, or gets too slow. */
export async function studyWork(backend: Backend, onCurve: (label: string) => void): Promise<WorkCurve[]> {
  const curves: WorkCurve[] = [];
  for (const mach of MACHS) {
    for (const scheme of Object.keys(SCHEMES)) {
      onCurve(`Work against error: ${scheme}, ε = ${formatNumber(mach)}`);
      curves.push(await climb(backend, scheme, mach));
    }
  }
  return curves;
}

export function workRows(curves: WorkCurve[]): string[][] {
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
  return [['ε', 'Scheme', 'Last grid', 'Its error', `Time to L¹(u₂) ≤ ${formatNumber(TARGET_ERROR)}`], ...rows];
}

export function workPlots(curves: WorkCurve[]): LinePlot[] {
  return MACHS.map((mach) => ({
    kind: 'line-plot',
    title: `L¹(u₂) at ε = ${formatNumber(mach)}`,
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
