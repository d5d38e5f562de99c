import { convergeLoads, type ConvergedLoad, type LoadRun } from '../analysis/load-convergence';
import { builtInCase } from '../case/built-in';
import type { Overrides } from '../case/parse';
import { CYLINDER_DRAG_COEFFICIENT, OPEN_CYLINDER_DRAG_COEFFICIENT } from '../case/published';
import { studySides, withSide } from '../case/refinement';
import { formatEstimate, formatNumber } from '../common/format';
import { STEADY_CHANNEL } from './bodies';
import { atMost, heldTo, near, type Check } from './claims';
import type { Chapter, Lab } from './lab';
import { openCylinderAt } from './open-stream';

/** In % of the value. A wider bar would say little. */
const WIDEST_BAR = 5;

/** What `converge` finds of the drag coefficient, in a case with a body named cylinder. */
async function convergeDrag(lab: Lab, name: string, overrides: Overrides): Promise<ConvergedLoad> {
  const { grid } = builtInCase(name, overrides);
  const runs: LoadRun[] = [];
  for (const side of studySides(grid)) {
    const model = await lab.solveOnce(name, builtInCase(name, { ...overrides, ...withSide(grid, side) }));
    runs.push({ model, references: model.references, columns: model.history });
  }
  return convergeLoads(runs).cylinder.drag;
}

function checksOf(name: string, { value, uncertainty }: ConvergedLoad, published: number): Check[] {
  return [
    near(`${name}: the drag coefficient, to within its own error bar`, value, published, uncertainty),
    atMost(`${name}: that bar, in %`, (100 * uncertainty) / value, WIDEST_BAR),
  ];
}

export const errorBars: Chapter = {
  title: 'Bodies: the error bar of converge',
  introduction:
    'The two steady cylinders are solved again on grids that are 1.5 and 2.25 times coarser, as by allmach converge. ' +
    'The extrapolated drag must have the published one within its error bar, and the bar must be narrow enough to be of use.',
  async investigate(lab) {
    const channel = 'In the channel at Re = 20';
    const open = 'In the open stream at Re = 40';
    const drags = {
      [channel]: await convergeDrag(lab, 'channel-cylinder', STEADY_CHANNEL),
      [open]: await convergeDrag(lab, 'open-cylinder', openCylinderAt(lab, 40)),
    };
    const rows = Object.entries(drags).map(([name, { values, order, value, uncertainty }]) => [
      name,
      ...values.map((each) => formatNumber(each, 5)),
      order?.toFixed(1) ?? 'none',
      formatEstimate(value, uncertainty),
    ]);
    return {
      claims: [
        ...heldTo(
          'benchmark',
          'Schäfer and Turek (1996), 2D-1, as computed by Nabh (1998)',
          ...checksOf(channel, drags[channel], CYLINDER_DRAG_COEFFICIENT),
        ),
        ...heldTo(
          'benchmark',
          'The cylinder in an unbounded stream',
          ...checksOf(open, drags[open], OPEN_CYLINDER_DRAG_COEFFICIENT),
        ),
      ],
      tables: [
        {
          caption: 'The drag coefficient.',
          rows: [['', 'Coarse', 'Middle', 'Fine', 'Order', 'Extrapolated'], ...rows],
        },
      ],
    };
  },
};
