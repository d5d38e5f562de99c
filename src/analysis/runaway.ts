import { maxIndex, sum } from 'd3-array';
import { magnitude } from '../common/field';
import { mapState, velocityOf, type State } from '../model/fields';
import { describeCell } from '../model/grid';
import { resolvedWidths } from '../model/model';
import { fieldIn, givenAt } from '../model/source-fields';
import { isUnsteady } from '../model/sources';
import { rescaled } from '../model/units';
import { surveyedSource } from '../scheme/law-rates';
import type { Problem } from '../scheme/problem';
import type { Progress } from '../scheme/solver';

/** The flow must be this many times as fast as its start, and the force on fluid at rest, can explain. */
const GROWTH = 10;

/** A force feeds on speed if at `speed` times the speed it pushes over `force` times as hard. One that levels off does not. */
const TRIAL = { speed: 1000, force: 10 };

/** Turbulence would check the growth long before the flow crosses the domain so many times while its speed grows e-fold. */
const UNCHECKED_CROSSINGS = 10;

/** A run is given up if its growing speed would leave it more steps to take than this. */
const MOST_STEPS = 1e8;

export interface Runaway {
  /** It stays the same as the run goes on. */
  warning: string;
  /** If the steps shrink so fast that the run cannot reach its end: where the flow is fastest. */
  endlessIn?: string;
}

/** The friction of a bed alone cannot. */
export function mayRunAway(problem: Problem): boolean {
  return surveyedSource(problem)?.place.includes('force') ?? false;
}

/** Of a force that feeds on the speed that it gives. All is in the solver's terms. */
export function findRunaway(problem: Problem, given: State, { time, lastStep }: Progress): Runaway | undefined {
  if (!mayRunAway(problem)) return undefined;
  const source = surveyedSource(problem)!;
  const { grid, stepRule, units } = problem;
  const state = mapState(given, (field) => new Float64Array(field));
  const velocity = velocityOf(problem, state.sigma, state.momentum);
  const speeds = magnitude(velocity);
  const cell = maxIndex(speeds);
  if (!(speeds[cell] > GROWTH * (1 + time * Math.hypot(...source.strength)))) return undefined;

  const [rate, faster] = [1, TRIAL.speed].map((factor) => {
    const momentum = state.momentum.map((q) => q.map((value) => factor * value));
    const force = fieldIn(source, problem, givenAt(source, problem, time), () => ({ ...state, momentum }));
    return sum(force, (component, axis) => component[cell] * velocity[axis][cell]) / speeds[cell] ** 2;
  });
  if (!(rate * time > 1 && faster > TRIAL.force * rate)) return undefined;

  const crossings =
    sum(resolvedWidths(problem), (width, axis) =>
      width < Infinity ? Math.abs(velocity[axis][cell]) / (grid.upper[axis] - grid.lower[axis]) : 0,
    ) / rate;
  const stepsLeft = Math.expm1(rate * (stepRule.end - time)) / (rate * lastStep);
  const isEndless = crossings > UNCHECKED_CROSSINGS && stepsLeft > MOST_STEPS && !isUnsteady(source);
  return {
    warning: `The force feeds on the speed that it gives, so the flow runs away: it is over ${GROWTH / 2} times as fast as it started. If force is meant as a drag, check its sign.`,
    endlessIn: isEndless ? describeCell(rescaled(grid, units.length), cell) : undefined,
  };
}
