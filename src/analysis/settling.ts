import { loadColumns } from '../case/load-rows';
import { formatNumber } from '../common/format';
import type { Model } from '../model/model';
import { unsteadyFormulas } from '../model/openings';
import type { LateBehaviour } from './late-behaviour';

/** A force has not settled if it drifts by this share of its size. */
const MOST_DRIFT = 0.01;

/** Beside a force that ought to vanish, this share of its scale counts as its size. */
const LEAST_SIZE = 0.1;

/** So few steps show only the start, as their user will know. */
const FEWEST_STEPS = 100;

/** Of the forces on bodies, in a case that gives them no cause to change. `scales` are those of the columns. */
export function settlingWarnings(
  model: Model,
  steps: number,
  { from, columns }: { from: number; columns: Record<string, LateBehaviour> },
  scales: Record<string, number>,
): string[] {
  if (steps < FEWEST_STEPS || unsteadyFormulas(model).length > 0) return [];
  return model.bodies.flatMap((body) => {
    const names = loadColumns(model, body).force.filter((name) => name in columns);
    const size = Math.hypot(...names.map((name) => Math.hypot(columns[name].mean, columns[name].amplitude)));
    // Uneven swings differ by chance, which is no drift.
    const isDrifting = ({ drift, amplitude, frequency }: LateBehaviour, scale: number): boolean =>
      Math.abs(drift) > Math.max(MOST_DRIFT * Math.max(size, LEAST_SIZE * scale), frequency ? 0 : amplitude);
    const name = names.find((each) => isDrifting(columns[each], scales[each]));
    return name
      ? [
          `The force on ${body} has not settled: from t = ${formatNumber(from)} on, ${name} still drifts by ${formatNumber(columns[name].drift, 2)}. Its mean is that of this time only. Raise time.end.`,
        ]
      : [];
  });
}

/** Of a run with `time.until: steady` that has come to its `end` first. */
export function cappedWarning({ bodies }: Model, end: number): string {
  const what = bodies.length > 0 ? 'The forces have' : 'The flow at the probes has';
  return `${what} neither settled nor become periodic by time.end = ${formatNumber(end, 6)}. Raise it; a flow that is chaotic never will, and needs average.from instead.`;
}
