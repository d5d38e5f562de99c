import { bodyStatistics, type BodyStatistics } from '../analysis/body-results';
import { builtInCase } from '../case/built-in';
import type { Overrides } from '../case/parse';
import { OPEN_CYLINDER_DRAG_COEFFICIENT } from '../case/published';
import type { LinePlot } from '../render/plot/line-plot';
import { heldTo, within } from './claims';
import { closeMapOf, type Chapter, type Lab, type Snapshot } from './lab';

/** By these times the drag has under 0.5% still to change. */
const ENDS = { 40: 70, 100: 111 };

type Reynolds = keyof typeof ENDS;

/** What the case `open-cylinder` is given for this Reynolds number. */
export function openCylinderAt(lab: Lab, reynolds: Reynolds): Overrides {
  const coarse = { 'grid.focus.spacing': 0.1, 'grid.focus.growth': 1.2, 'time.end': 60 };
  return { 'let.reynolds': reynolds, 'time.end': ENDS[reynolds], ...(lab.quick && coarse) };
}

const statisticsOf = (snapshot: Snapshot): BodyStatistics =>
  bodyStatistics(snapshot, 'cylinder', snapshot.references[0], snapshot.history);

function coefficientPlot({ history }: Snapshot, title: string): LinePlot {
  return {
    kind: 'line-plot',
    title,
    x: { label: 't' },
    y: { label: '', lowest: -0.5, highest: 2 },
    series: Object.entries({ drag: 'X', lift: 'Y' }).map(([label, axis]) => ({
      label,
      x: history.time,
      y: history[`cylinder.force${axis}`].map((force) => 2 * force),
    })),
  };
}

export const openCylinder: Chapter = {
  title: 'Bodies: the cylinder in an open stream',
  introduction:
    'A cylinder with 16 cells across it, on a stretched grid that is 60 diameters wide and has far-field sides.',
  async investigate(lab) {
    const solve = (reynolds: Reynolds): Promise<Snapshot> =>
      lab.solveOnce('open-cylinder', builtInCase('open-cylinder', openCylinderAt(lab, reynolds)));
    const runs = { 'Re = 40': await solve(40), 'Re = 100': await solve(100) };
    const [steady, shedding] = Object.values(runs).map(statisticsOf);
    return {
      claims: heldTo(
        'benchmark',
        'The cylinder in an unbounded stream, as computed by Posdziech and Grundmann (2007) and others',
        within('The drag coefficient at Re = 40', steady.drag.mean, OPEN_CYLINDER_DRAG_COEFFICIENT, 0.02),
        within('The mean drag coefficient at Re = 100', shedding.drag.mean, 1.33, 0.02),
        within('The Strouhal number at Re = 100', shedding.strouhal?.value ?? NaN, 0.164, 0.015),
      ),
      figures: [
        {
          caption: 'The coefficients, and the wakes at the end.',
          rows: Object.entries(runs).map(([name, run]) => [
            coefficientPlot(run, name),
            closeMapOf(run, 'Vorticity', 'vorticity'),
          ]),
        },
      ],
    };
  },
};
