import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pairs, range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { resolveCase } from '../src/case/case';
import { outline } from '../src/case/problem';
import { blobSource } from '../src/io/bytes';
import { checkpointStream, parseCheckpoint } from '../src/io/checkpoint';
import { BackendSimulation, prepare } from '../src/simulation';
import { command, readNpz, relativeError, solve, useBackends, useFolder } from './support';

const backends = useBackends();
const folder = useFolder();

const HOUR = 3600;

/** A closed reach 2 km long and 2 m deep, into which the series flows. */
const reach = (flood, more) => ({
  equations: 'shallow-water',
  gravity: 9.81,
  grid: { cells: [20], upper: [2000], boundary: 'wall' },
  series: { flood },
  initial: { depth: 2, velocity: 0 },
  sides: { xLower: { type: 'inflow', momentum: ['flood'] } },
  scheme: { pressureTolerance: 1e-7 },
  time: { end: HOUR },
  ...more,
});

const tabulated = (count, valueAt) => range(count + 1).map((i) => [(HOUR * i) / count, valueAt(i / count)]);
const areaUnder = (rows) => sum(pairs(rows), ([[t0, a], [t1, b]]) => ((t1 - t0) * (a + b)) / 2);

const TRIANGLE = [
  [0, 0],
  [1000, 1],
  [3000, 0],
  [HOUR, 0],
];
const BLOCKS = [
  [0, 0],
  [300, 0],
  [300, 1],
  [900, 1],
  [900.001, 0.3],
  [1500, 0.3],
  [1500 + 1e-9, 0],
  [HOUR, 0],
];
const SMOOTH = tabulated(3000, (share) => Math.sin(Math.PI * share) ** 2);

describe('a series', () => {
  test.each([
    ['kinks', TRIANGLE, 30],
    [
      'kinks among thousands of rows',
      tabulated(3600, (share) => Math.max(0, Math.min(share / 0.3, (0.9 - share) / 0.6))),
      40,
    ],
    ['jumps', BLOCKS, 80],
    ['a smooth curve', SMOOTH, 700],
  ])('delivers its volume across %s', async (_, rows, mostSteps) => {
    for (const backend of [backends.cpu, backends.gpu]) {
      const { fields, progress } = await solve(reach(rows), backend);
      expect(Math.abs((100 * sum(fields.depth, (depth) => depth - 2)) / areaUnder(rows) - 1)).toBeLessThan(1e-5);
      expect(progress.steps).toBeLessThan(mostSteps);
    }
  });

  test('is not stepped over where it has one narrow spike, on either scheme', async () => {
    const pushed = (grid) => ({
      mach: 0.5,
      gamma: 2,
      grid: { cells: [4], upper: [1e7] },
      scheme: { grid },
      series: {
        kick: [
          [0, 0],
          [3, 0],
          [3 + 1e-6, 2e5],
          [3 + 2e-6, 0],
          [10, 0],
        ],
      },
      force: ['kick'],
      initial: { density: 1, velocity: 0 },
      time: { end: 10 },
    });
    for (const grid of ['collocated', 'staggered']) {
      for (const backend of [backends.cpu, backends.gpu]) {
        const { fields, sources } = await solve(pushed(grid), backend);
        expect(fields.velocity[0][0]).toBeCloseTo(0.2, 5);
        expect(sources[0].strength[0]).toBeCloseTo(2e5);
      }
    }
  });

  test('gives the same in any batches, and after a resume', async () => {
    const rows = [...BLOCKS.slice(0, -2), ...tabulated(2000, (share) => share ** 2).slice(1000)];
    const definition = reach(rows, { scheme: {}, time: { end: HOUR, maxStep: 20 } });
    const whole = await solve(definition, backends.gpu);
    let simulation = await BackendSimulation.create(definition, backends.gpu);
    for (let turn = 1; simulation.progress.time < HOUR; turn++) {
      await simulation.step(turn);
      if (turn % 8 > 0) continue;
      const checkpoint = await simulation.checkpoint();
      await simulation.dispose();
      simulation = await BackendSimulation.resume(checkpoint, backends.gpu);
    }
    expect((await simulation.readFields()).depth).toEqual(whole.fields.depth);
    await simulation.dispose();
  });

  test('stops a program that steps past its end', async () => {
    const simulation = await BackendSimulation.create(reach(TRIANGLE), backends.cpu);
    await expect(simulation.step(1, 4000)).rejects.toThrow(/series.flood, row 4: the series ends at t = 3600/);
  });
});

/** Each cell has its own value, in map coordinates. */
const mapped = (more) => ({
  equations: 'shallow-water',
  gravity: 9.81,
  grid: { cells: [6, 4], lower: [500_000, 4_100_000], upper: [500_060, 4_100_040], boundary: 'wall' },
  initial: { depth: 2, velocity: [0, 0] },
  time: { end: 20 },
  ...more,
});
const NUMBERED = Float64Array.from(range(24));
const NUMBER = 'floor((min(x, 500059) - 500000)/10) + 6*floor((y - 4100000)/10)';
const GAPPED = NUMBERED.with(8, NaN);

describe('a raster', () => {
  test('acts as its formula does: in cells, on sides, in time and in a law of the flow', async () => {
    const driven = (cell) =>
      mapped({
        rasters: { cell },
        series: {
          gust: [
            [0, 0],
            [20, 1],
          ],
        },
        manning: '0.02 + cell/1000',
        // In f32 this would never hold.
        force: [0, '1e-3*gust*(cell == 7.1 ? 20 : cell)'],
        sides: { xUpper: { type: 'inflow', velocity: ['-gust*cell/100', 0] } },
      });
    const expected = (await solve(driven(`${NUMBER} + 0.1`), backends.cpu)).fields.velocity;
    for (const [backend, tolerance] of [
      [backends.cpu, 1e-12],
      [backends.gpu, 1e-4],
    ]) {
      const { fields } = await solve(driven(NUMBERED.map((value) => value + 0.1)), backend);
      for (const axis of [0, 1]) expect(relativeError(fields.velocity[axis], expected[axis])).toBeLessThan(tolerance);
    }
  });

  test('may have gaps only where it is not needed', async () => {
    const rough = (manning, more) => solve(mapped({ rasters: { use: GAPPED }, manning, ...more }), backends.cpu, 1);
    await expect(rough('use > 3 ? 0.1 : 0.03')).rejects.toThrow(
      /needs the raster use, which has no data in cell \(2, 1\)/,
    );
    await rough('known(use) ? use/100 : 0.03');
    await rough('y > 4100020 ? use/100 : 0.03');
    await rough('use/100', { bed: GAPPED.map((value) => 0 * value) });
  });

  test('goes through a checkpoint, as does a bed that an expression names', async () => {
    const named = resolveCase(
      mapped({
        bed: 'bed.asc',
        rasters: { use: 'use.tif' },
        let: { isHigh: 'bed > 1' },
        manning: 'isHigh ? use/100 : 0.02',
        initial: { surface: 5, velocity: [0.1, 0] },
        exact: { depth: 'use + bed' },
      }),
    );
    expect(outline(named).sources).toHaveLength(1);
    const withData = { ...named, bed: NUMBERED.map((value) => value / 10), rasters: { use: NUMBERED } };
    const first = await BackendSimulation.start(prepare(named, withData), backends.cpu);
    await first.step(1);
    const file = await new Response(checkpointStream(await first.checkpoint())).blob();
    const second = await BackendSimulation.resume(await parseCheckpoint(blobSource(file), 'file'), backends.cpu);
    await Promise.all([first.run(), second.run()]);
    expect((await second.readFields()).velocity).toEqual((await first.readFields()).velocity);
    expect(second.exactFields().depth[10]).toBeCloseTo(11, 10);
  });
});

test.each([
  [{ series: { flood: 'flood.csv' } }, /series.flood names a file. Read the case with loadCase/],
  [{ rasters: { use: { file: 'use.tif' } } }, /rasters.use names a file. Read the case with loadCase/],
  [
    {
      series: {
        flood: [
          [0, 1],
          [4000, 2],
          [3000, 2],
        ],
      },
    },
    /series.flood, row 3: the rows are out of order/,
  ],
  [
    {
      series: {
        flood: [
          [0, 1],
          [10, 2],
        ],
      },
    },
    /ends at t = 10, before the run does at 3600/,
  ],
  [{ series: { flood: [] } }, /two rows or more/],
  [{ series: { flood: TRIANGLE, 'a b': TRIANGLE } }, /series: "a b" is no name/],
  [{ series: { flood: TRIANGLE, depth: TRIANGLE } }, /series.depth: this name is built in/],
  [{ let: { flood: 1 } }, /series.flood: this name is taken by let.flood/],
  [{ rasters: { flood: 1 } }, /rasters.flood: this name is taken by series.flood/],
  [{ rasters: { use: NUMBERED } }, /rasters.use has 24 values, but the grid has 20 cells/],
  [{ rasters: { use: 'x*flood' } }, /rasters.use may depend only on x, y and z/],
  [{ viscosity: 'flood' }, /viscosity must be a constant, but it depends on flood/],
])('a case is refused: %#', (keys, message) =>
  expect(BackendSimulation.create(reach(TRIANGLE, keys), backends.cpu)).rejects.toThrow(message),
);

test('the command reads the files once, and a resumed run needs none', async () => {
  const files = {
    'case.json': JSON.stringify(
      reach('flood.csv', {
        grid: { cells: [4], upper: [2000], boundary: 'wall' },
        rasters: { n: 'n.asc' },
        manning: 'n',
        time: { end: 1000 },
      }),
    ),
    'flood.csv': 'Time (min);Flow\n0;0\n10;0,5\n60;0\n',
    'n.asc': 'ncols 4\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 500\n0.02 0.03 0.04 0.05\n',
  };
  mkdirSync(join(folder, 'given'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, 'given', name), text);
  const run = (line) => command(['run', ...line.split(' '), '--backend', 'cpu'], { cwd: folder });
  expect(await run('given/case.json --out first')).toMatchObject({ status: 0 });
  for (const name of Object.keys(files)) writeFileSync(join(folder, 'given', name), '');
  expect((await run('--resume first --set time.end=4000')).stderr).toMatch(/series.flood, row 3: the series ends/);
  expect(await run('--resume first --set time.end=3600')).toMatchObject({ status: 0 });
  const { depth } = readNpz(join(folder, 'first', 'final.npz'));
  expect(Math.abs((500 * sum(depth.values) - 4000) / 900 - 1)).toBeLessThan(1e-5);
});
