import { mean, min, sum } from 'd3-array';
import { formatNumber } from '../common/format';
import { variesInTime } from '../model/formulas';
import { soundSpeed } from '../model/gas';
import { spacing, stretches, type Grid } from '../model/grid';
import { faceGrid, openSides, type OpenSide } from '../model/openings';
import { evenTimes, shapeOf, signalsOf } from '../model/signals';
import { timeUnit } from '../model/units';
import type { Problem } from '../scheme/problem';
import { FEWEST_STEPS_A_PERIOD } from '../scheme/source-timing';
import type { Butcher } from '../scheme/tableau';

/** A wave is too short if it is off by this share of its amplitude when it has crossed the domain. */
const TOLERABLE_ERROR = 0.2;

/** Of the quickest swing in what a side gives to the flow, in the units of the problem. A ramp or a jump has none. */
function shortestPeriod(problem: Problem, side: OpenSide): number | undefined {
  const { formulas } = side.opening;
  const flow = {
    ...formulas,
    components: formulas.components.filter((_, i) => [side.axis, problem.sides.length].includes(i)),
  };
  if (!variesInTime(flow)) return undefined;
  const { end } = problem.stepRule;
  const shapes = signalsOf(faceGrid(problem, side), flow).flatMap((signals) =>
    signals.at(evenTimes(0, end * timeUnit(problem.units), signals.density)).map((values) => shapeOf(values, end)),
  );
  // A sine stays up for a quarter of its period.
  return min(shapes, ({ range, noise, swings, dwell }) => (range > noise && swings > 1.5 ? 4 * dwell : undefined));
}

/** How far a step of an implicit tableau takes a wave from where it should be, if that should turn by an angle. */
function errorOfStep({ a, b }: Butcher, turn: number): number {
  const stages: number[][] = [];
  const after = (row: number[]): number[] =>
    stages.reduce(([re, im], [x, y], l) => [re - turn * row[l] * y, im + turn * row[l] * x], [1, 0]);
  a.forEach((row, k) => {
    const [re, im] = after(row);
    const own = turn * row[k];
    stages.push([(re - own * im) / (1 + own ** 2), (im + own * re) / (1 + own ** 2)]);
  });
  const [re, im] = after(b);
  return Math.hypot(re - Math.cos(turn), im - Math.sin(turn));
}

/** The width of even cells that would delay a wave as much as those along an axis do. */
function crossedWidth(grid: Grid, axis: number): number {
  const own = stretches(grid, axis);
  return spacing(grid)[axis] * Math.sqrt(sum(own, (stretch) => stretch ** 3) / sum(own));
}

/** Of waves that come in by a side, and that the cells, or steps of at most this length, get wrong on their way across. */
export function incomingWaveWarnings(problem: Problem, longest: number): string[] {
  const { gas, grid, rest, stepRule, tableau, units } = problem;
  return openSides(problem).flatMap((side) => {
    // A river's flood wave is borne by its flow, which the steps follow.
    const period = gas.mach > 0 && !side.opening.isShared ? shortestPeriod(problem, side) : undefined;
    if (!period) return [];
    const speed = soundSpeed(gas, 0, rest && mean(rest.filter((depth) => depth > 0)));
    const width = crossedWidth(grid, side.axis);
    const length = grid.upper[side.axis] - grid.lower[side.axis];
    const frequency = (2 * Math.PI) / period;
    const travel = Math.min(stepRule.end, length / speed);
    const errorAt = (dt: number): number => (errorOfStep(tableau.implicit, frequency * dt) * travel) / dt;
    const step = stepRule.step ?? Math.min(longest, period / FEWEST_STEPS_A_PERIOD);
    const wave = `The wave that sides.${side.name} sends in has a period of about ${formatNumber(period * timeUnit(units), 2)}`;

    if ((((frequency * width) / speed) ** 2 / 24) * frequency * travel > TOLERABLE_ERROR)
      return [
        `${wave}, and so only ${formatNumber((speed * period) / width, 2)} cells to its length. It is too short for the grid, and is damped or delayed on its way. ${grid.focus ? 'Widen grid.focus, or lower its spacing or its growth' : 'Raise grid.cells'}.`,
      ];
    if (errorAt(step) <= TOLERABLE_ERROR) return [];
    let enough = Math.min(step, period / 8);
    while (errorAt(enough) > TOLERABLE_ERROR / 4) enough *= 0.8;
    return [
      `${wave}, which is too short for the steps, so it is damped or delayed on its way. Set time.${stepRule.step ? 'step' : 'maxStep'}=${formatNumber(enough * timeUnit(units), 1)}.`,
    ];
  });
}
