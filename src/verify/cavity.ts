import { transpose } from 'd3-array';
import { resample } from '../analysis/resample';
import { centres } from '../model/grid';
import { profile } from '../render/panels';
import { atMost, heldTo, type Claim } from './claims';
import GHIA_TABLES from './ghia-tables.csv?raw';
import { square, type Chapter } from './lab';

/** Their Tables I and II without the walls, as columns: the places, then the values at each Reynolds number; for u, and then for v. */
const COLUMNS = transpose<number>(
  GHIA_TABLES.trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number)),
);

/** How far from a wall its layer reaches at Re = 1000. */
const LAYER = 0.11;

/** A grid, a scheme and a time that settle to the flow, and how far it may miss the tables. */
const RUNS = [
  { reynolds: 100, cells: 48, scheme: {}, end: 15, bounds: { everywhere: 0.01 } },
  {
    reynolds: 1000,
    cells: 64,
    scheme: { order: 'high', cfl: 0.8 },
    end: 45,
    bounds: { everywhere: 0.02, 'away from the walls': 0.01 },
  },
];

export const cavity: Chapter = {
  title: 'Viscosity: the lid-driven cavity',
  introduction:
    'No-slip walls and a lid that moves at the speed 1, against every point of the two tables of Ghia, Ghia and Shin. Re = 1000 takes the high-order scheme, and its grid has only a few cells in the layers on the walls.',
  async investigate(lab) {
    const claims: Claim[] = [];
    const rows = [];
    for (const [run, { reynolds, cells, scheme, end, bounds }] of RUNS.entries()) {
      const snapshot = await lab.solve('lid-driven-cavity', {
        ...square(cells),
        scheme,
        viscosity: 1 / reynolds,
        'time.end': end,
      });
      const plots = ['u along x = 0.5', 'v along y = 0.5'].map((line, axis) => {
        const places = COLUMNS[3 * axis];
        const expected = COLUMNS[3 * axis + 1 + run];
        const valuesAt = (along: ArrayLike<number>): Float64Array =>
          resample(snapshot, snapshot.fields.velocity[axis], [along, along].with(axis, [0.5]));
        const misses = valuesAt(places).map((value, i) => Math.abs(value - expected[i]));
        for (const [where, bound] of Object.entries(bounds)) {
          const counted = misses.filter((_, i) => where === 'everywhere' || Math.abs(places[i] - 0.5) < 0.5 - LAYER);
          const claim = `The largest miss of ${line}, ${where} (${counted.length} points), at Re = ${reynolds} on ${cells}²`;
          const source = `Ghia, Ghia and Shin (1982), Table ${'I'.repeat(axis + 1)}`;
          claims.push(...heldTo('benchmark', source, atMost(claim, Math.max(...counted), bound)));
        }
        const computed = { label: 'allmach', y: valuesAt(centres(snapshot.grid, 1 - axis)) };
        const plot = profile(snapshot.grid, `${line} at Re = ${reynolds}`, [computed], 1 - axis);
        plot.series.push({ label: 'Ghia, Ghia and Shin', x: places, y: expected, marked: 'only' });
        return plot;
      });
      rows.push(plots);
    }
    return { claims, figures: [{ caption: 'The steady flow on the centre lines.', rows }] };
  },
};
