import { resample } from '../analysis/resample';
import { meanOf } from '../common/field';
import { centres, spacing } from '../model/grid';
import { heatMap } from '../render/panels';
import { heldTo, within } from './claims';
import { mapOf, square, type Chapter } from './lab';
import { peakOf } from './peaks';

const HOT = 0.5;

export const heatedCavity: Chapter = {
  title: 'Buoyancy: the heated cavity',
  introduction:
    "De Vahl Davis's cavity at Ra = 10⁵ and Pr = 0.71, with the paper's scheme. Speeds are in units of κ/L.",
  async investigate(lab) {
    const snapshot = await lab.solve('heated-cavity', lab.quick ? square(48) : {});
    const { grid, fields } = snapshot;
    const xs = centres(grid, 0);
    const ys = centres(grid, 1);
    const [width] = spacing(grid);
    const besideWall = meanOf(resample(snapshot, fields.tracers.heat, [[xs[0]], ys]));
    const u = resample(snapshot, fields.velocity[0], [[0.5], ys]);
    const v = resample(snapshot, fields.velocity[1], [xs, [0.5]]);
    const maps = [heatMap(grid, 'Temperature', fields.tracers.heat), mapOf(snapshot, 'Speed', 'speed')];
    return {
      claims: heldTo(
        'benchmark',
        'De Vahl Davis (1983)',
        within('The mean Nusselt number of the hot wall', (HOT - besideWall) / (width / 2), 4.519, 0.02),
        within('The peak of u on the vertical centre line', peakOf(u).height, 34.73, 0.02),
        within('The peak of v on the horizontal centre line', peakOf(v).height, 68.59, 0.02),
      ),
      figures: [{ caption: 'The steady flow.', rows: [maps] }],
    };
  },
};
