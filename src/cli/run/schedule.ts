import { resolvedWidths } from '../../model/model';
import type { BackendSimulation } from '../../simulation';

export interface DueFrame {
  number: number;
  time: number;
}

/** Rounded to decimal digits, so that the third frame of 0.1 is at 0.3, where a run to 0.3 ends. */
export function multipleOf(every: number, frame: number): number {
  return Number((frame * every).toPrecision(15));
}

/**
 * Two times that are closer than this count as one: only a sliver of a step would fit between them, and after it the
 * pressure would be rounding over Δt. It does not depend on the state, so that a resumed run has the same frames.
 */
function sliverOf({ problem, calibration }: BackendSimulation, every: number): number {
  const { step = Infinity, maxStep = Infinity } = problem.stepRule;
  const typicalStep = Math.min(...resolvedWidths(problem)) / (4 * calibration.units.speed);
  return Math.min(every / 50, Math.min(step, maxStep, typicalStep) / 4);
}

/**
 * Frame k is at k · `output.every`, except that the last is always at the end: in the place of the first that would come
 * after the end, or only a sliver before it. This gives the first frame after the present time, if any is left.
 * `extended` says that the run had its end, and so a frame, at that time.
 */
export function nextFrame(simulation: BackendSimulation, extended = false): DueFrame | undefined {
  const {
    output,
    time: { end },
  } = simulation.case;
  const { time } = simulation.progress;
  const every = output?.every;
  if (every === undefined || time >= end) return undefined;
  const sliver = sliverOf(simulation, every);
  let number = Math.max(1, Math.floor(time / every) - 1);
  const isLast = (): boolean => multipleOf(every, number) > end - sliver;
  while (!isLast() && multipleOf(every, number) <= time + (extended ? sliver : 0)) number++;
  return { number, time: isLast() ? end : multipleOf(every, number) };
}
