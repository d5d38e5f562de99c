import { pairs } from 'd3-array';
import { HYSTERESIS } from '../src/analysis/cycles';
import type { Columns } from '../src/analysis/history';
import { TimeSeries } from '../src/analysis/time-series';
import type { Overrides } from '../src/case/parse';

/** Posdziech and Grundmann's cylinder in an unbounded stream at Re = 100. */
const PUBLISHED = { drag: 1.325, strouhal: 0.1644 };

/** After the case's push, the last two periods before this time are within 0.5% of much later ones. The driver for Basilisk has it too. */
export const SHEDDING_END = 40;
const JUDGED_PERIODS = 2;

/** For a multiple of 8 cells across, the cylinder's centre is that of a cell. On 8, sides at ±30 with a growth of 1.2 change the errors by under 0.2%. */
export function sheddingGrid(cellsAcross: number): Overrides {
  const spacing = 1 / cellsAcross;
  const [near, downstream] = [0.625, 2.375].map((distance) => distance + spacing / 2);
  return {
    grid: {
      lower: [-20, -20],
      upper: [20, 20],
      focus: { lower: [-near, -near], upper: [downstream, near], spacing, growth: 1.3 },
    },
  };
}

/**
 * The largest relative miss of the Strouhal number or of the mean drag, in any of the last whole periods of the lift.
 * The diameter, the speed and the density are 1. It is infinite if the later half of the run has too few periods.
 */
export function sheddingError(history: Columns): number {
  const [drag, lift] = ['X', 'Y'].map((axis) =>
    new TimeSeries(history.time, history[`cylinder.force${axis}`]).between(history.time.at(-1)! / 2),
  );
  const periods = pairs(lift.rises(0, HYSTERESIS * lift.halfRange())).slice(-JUDGED_PERIODS);
  if (periods.length < JUDGED_PERIODS) return Infinity;
  const ratios = periods.flatMap(([start, end]) => [
    1 / (end - start) / PUBLISHED.strouhal,
    (2 * drag.mean(start, end)) / PUBLISHED.drag,
  ]);
  return Math.max(...ratios.map((ratio) => Math.abs(ratio - 1)));
}
