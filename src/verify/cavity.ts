import { resample } from '../analysis/resample';
import { centres } from '../model/grid';
import { profile } from '../render/pictures';
import { near, square, type Chapter, type Claim } from './lab';

/** The centre line's u at two heights, from Ghia, Ghia and Shin (1982); and a grid, a scheme and a time that settle to it. */
const BENCHMARKS = [
  { reynolds: 100, cells: 48, scheme: {}, end: 15, heights: [0.4531, 0.5], expected: [-0.2109, -0.20581] },
  {
    reynolds: 1000,
    cells: 64,
    scheme: { order: 'high', cfl: 0.8 },
    end: 45,
    heights: [0.1719, 0.5],
    expected: [-0.38289, -0.0608],
  },
];

export const cavity: Chapter = {
  title: 'Beyond the paper: the lid-driven cavity',
  introduction:
    'Viscosity, no-slip walls and a moving lid, against the tables of Ghia, Ghia and Shin (1982). Re = 1000 takes the high-order scheme.',
  async investigate(lab) {
    const claims: Claim[] = [];
    const panels = [];
    for (const { reynolds, cells, scheme, end, heights, expected } of BENCHMARKS) {
      const snapshot = await lab.solve('lid-driven-cavity', {
        ...square(cells),
        scheme,
        viscosity: 1 / reynolds,
        'time.end': end,
      });
      const { grid, fields } = snapshot;
      const centreLine = (places: ArrayLike<number>): Float64Array =>
        resample(snapshot, fields.velocity[0], [[0.5], places]);
      centreLine(heights).forEach((u, i) =>
        claims.push(near(`u at y = ${heights[i]}, Re = ${reynolds}, on ${cells}²`, u, expected[i], 0.01)),
      );
      const plot = profile(
        grid,
        `u along x = 0.5 at Re = ${reynolds}`,
        [{ label: 'allmach', y: centreLine(centres(grid, 1)) }],
        1,
      );
      plot.series.push({ label: 'Ghia, Ghia and Shin', x: heights, y: expected, marked: 'only' });
      panels.push(plot);
    }
    return { claims, figures: [{ caption: 'The steady flow on the vertical centre line.', rows: [panels] }] };
  },
};
