import { errorTable } from '../analysis/norms';
import { cellCount, spacing } from '../model/grid';
import { atLeast, heldTo, within } from './claims';
import { mapOf, square, type Chapter } from './lab';
import { peakOf } from './peaks';

/** An eddy of 200 km, which the pressure, the Earth's rotation and its own hold in balance. */
const EDDY = {
  surface: '-size^2/2*(spin^2/2 + f*spin)/gravity',
  velocity: ['-y*spin', 'x*spin'],
};

export const geostrophicVortex: Chapter = {
  title: 'Rotation: a vortex in geostrophic balance',
  introduction:
    'An exact steady eddy at a Rossby number of 0.1, in a sea 4 km deep, after five days. Its Froude number is 0.004.',
  async investigate(lab) {
    const grids = lab.quick ? [32, 64] : [64, 128];
    const claims = [];
    for (const preset of ['paper', 'fast']) {
      const errors = [];
      for (const cells of grids) {
        const { fields, exact } = await lab.solve('geostrophic-adjustment', {
          ...square(cells),
          bed: -4000,
          let: { f: 1e-4, size: 2e5, spin: '1e-5*exp(-(x^2 + y^2)/size^2)' },
          initial: EDDY,
          exact: EDDY,
          scheme: { preset },
          time: { end: 5 * 86400 },
        });
        errors.push(errorTable(fields, exact!).l1);
      }
      const [coarse, fine] = errors;
      for (const name of ['u1', 'surface'])
        claims.push(
          atLeast(
            `The order of ${name} from ${grids[0]}² to ${grids[1]}², with the ${preset} preset`,
            Math.log2(coarse[name] / fine[name]),
            1.9,
          ),
        );
    }
    return { claims: heldTo('exact', 'An eddy in gradient-wind balance', ...claims) };
  },
};

export const soliton: Chapter = {
  title: 'Rotation: the equatorial soliton',
  introduction:
    "Boyd's soliton at t = 120, with the fast preset, against a published run on a fine grid. Ours starts from the soliton to lowest order; that run may have had the next order too.",
  async investigate(lab) {
    const coarse = { 'grid.cells': [96, 28], 'grid.lower': [-24, -7], 'grid.upper': [24, 7] };
    const snapshot = await lab.solve('equatorial-soliton', lab.quick ? coarse : {});
    const { grid, fields } = snapshot;
    const [columns] = grid.cells;
    const [width] = spacing(grid);
    const surface = fields.surface!;
    const peaks = Array.from({ length: cellCount(grid) / columns }, (_, row) =>
      peakOf(surface.subarray(row * columns, (row + 1) * columns)),
    );
    const { place: row, height } = peakOf(Float64Array.from(peaks, (peak) => peak.height));
    const x = grid.lower[0] + (peaks[Math.round(row)].place + 0.5) * width;
    return {
      claims: heldTo(
        'benchmark',
        'Huang and others (2008)',
        within('The height of its peaks', height, 0.1567, 0.03),
        // It has left by the western side, and come back by the eastern.
        within('The distance that it has gone', columns * width - x, 47.2, 0.02),
      ),
      figures: [{ caption: 'At t = 120.', rows: [[mapOf(snapshot, 'Surface', 'elevation')]] }],
    };
  },
};
