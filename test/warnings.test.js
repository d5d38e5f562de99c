import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_NAMES, builtInCase } from '../src/case/built-in';
import { parseCase } from '../src/case/parse';
import { cpuBackend } from '../src/cpu/backend';
import { BackendSimulation } from '../src/simulation';
import { command, pathOf, useFolder } from './support';
import { water } from './terrain-cases';

const cwd = useFolder();

/** The warnings come from the host, which needs to know only how many bits the solver has. */
const warningsOf = async (definition, kind = 'gpu') =>
  (await BackendSimulation.create(definition, { ...cpuBackend(), kind })).warnings;
const flow = (cells, mach, density, velocity, more) => ({
  mach,
  gamma: 1.4,
  grid: { cells },
  initial: { density, velocity },
  time: { end: 0.25 },
  ...more,
});

const PULSE = '1 + 1e-4*exp(-200*(x - 0.5)^2)';
const DIVERGENT = flow([32, 32], 0, 1, ['sin(2*pi*x) + sin(2*pi*y)', 0]);
const WEAK_FORCE = flow([256], 0, 1, [10], { force: [1e-3] });
const BOX = { cells: [8, 9], boundary: 'wall' };

const channel = (cells, xLower, time) =>
  water([cells], [1000], {
    bed: -10,
    sides: { xLower },
    initial: { surface: 0, velocity: [0] },
    time: { end: 200, ...time },
  });
const swell = (period) => ({ type: 'outflow', surface: `0.01*sin(2*pi*t/${period})` });

describe('there is a warning', () => {
  test.each([
    [
      'for a swell that the steps damp',
      channel(400, swell(20), { step: 4 }),
      /sides.xLower sends in has a period of about 20.*too short for the steps.*time.step=/,
    ],
    [
      'for a paddle that is too quick for the grid',
      channel(40, { type: 'inflow', velocity: ['0.01*sin(t)'] }),
      /2.5 cells to its length.*grid.cells/,
    ],
    ['for sound in one step', flow([200], 1, PULSE, 0), /^Sound holds 100%.*time.acousticCfl/],
    ['for sound on a stream', flow([200], 0.01, PULSE, 1), /^Sound holds/],
    ['for a travelling wave', flow([200], 1, PULSE, [`1.18*(${PULSE} - 1)`]), /^Sound holds 100%/],
    [
      'for a jump of density at low Mach number',
      flow([64], 1e-3, '1 + 1e-3*(x < 0.5)', 0),
      /^Sound holds.*project=true/,
    ],
    ['for a divergent start', DIVERGENT, /not well prepared: 50%.*project=true/],
    ['for one on a large grid', { ...DIVERGENT, grid: { cells: [601, 500] } }, /not well prepared: 50%/],
    ['for a stream into a wall', flow([], 1e-4, 1, [1, 0], { grid: BOX }), /not well prepared/],
    ['for a weak force', WEAK_FORCE, /the force changes the velocity by less than the spacing.*--backend cpu/],
    [
      'for a faint wave on a stream',
      flow([256, 1], 0, 1, [10, '10 + 1e-5*sin(2*pi*x)']),
      /the velocity changes by less/,
    ],
    [
      'for a weak viscosity',
      flow([64, 64], 0, 1, ['sin(2*pi*y)', 0], { viscosity: 1e-7 }),
      /the velocity changes by less/,
    ],
    [
      'for a tracer that hardly moves in a step',
      flow([256], 0, 1, 1, { tracers: { heat: '9 + sin(2*pi*x)' }, time: { end: 1, maxStep: 1e-7 } }),
      /the tracer heat changes/,
    ],
    [
      'for gravity with JIN',
      flow([], 0, 1, 0, { grid: BOX, force: [0, -1], scheme: { tableau: 'jin222' } }),
      /scheme.tableau=ars222/,
    ],
    [
      'for a fixed step over a pulse',
      flow([8], 0, 1, 0, { force: ['exp(-((t - 3.3)/0.05)^2)'], time: { end: 10, step: 1 } }),
      /time.step is too long/,
    ],
    [
      'for high order at a strong jump',
      builtInCase('dam-break', { 'let.left': 1000, 'scheme.order': 'high' }),
      /only advection is of high order/,
    ],
  ])('%s', async (_, definition, text) => expect(await warningsOf(definition)).toEqual([expect.stringMatching(text)]));
});

describe('there is none', () => {
  const IN_CHANNELS = ['channel-cylinder', 'vortex-street', 'wing-section'];

  test.each(BUILT_IN_NAMES)('for %s, but of a channel', async (name) =>
    expect(await warningsOf(builtInCase(name))).toEqual(
      IN_CHANNELS.includes(name) ? [expect.stringContaining('The blockage of')] : [],
    ),
  );

  test("for the paper's vortex on any of its grids", async () => {
    for (const cells of [10, 20, 40, 80, 640])
      for (const mach of [1, 0.1, 1e-3, 1e-6, 0])
        expect(await warningsOf(builtInCase('travelling-vortex', { mach, 'grid.cells': cells }))).toEqual([]);
  });

  test.each([
    ['once sound is resolved', flow([200], 1, PULSE, 0, { time: { end: 0.25, acousticCfl: 0.45 } })],
    ['for a swell in short steps', channel(400, swell(20), { step: 0.2 })],
    ['for a tide', channel(10, swell(44712), { end: 1e5 })],
    ['for a gate that opens', channel(40, { type: 'outflow', surface: '0.1*(t > 1)' })],
    [
      'for a steady river',
      water([41], [2000], {
        bed: '-0.001*x',
        manning: 0.03,
        sides: { xLower: { type: 'inflow', momentum: [1.0541] }, xUpper: { type: 'outflow', depth: 1 } },
        initial: { depth: 1, velocity: [1.0541] },
        scheme: { preset: 'fast' },
        time: { end: 4000 },
      }),
    ],
    ['once the start is projected', { ...DIVERGENT, project: true }],
    ['for a uniform stream', flow([16, 16], 0.1, 1.3, [0.7, 0.1], { viscosity: 1e-6 })],
    ['for water that shears', builtInCase('double-shear-layer', { viscosity: 1e-6 })],
    [
      'for a fixed step that follows its force',
      flow([8], 0, 1, 0, { force: ['sin(t)*(t > 2)'], time: { end: 10, step: 0.1 } }),
    ],
    [
      'for the example of the manual',
      parseCase(/```yaml\n([^]*?)```/.exec(readFileSync(pathOf('../docs/cases.md'), 'utf8'))[1]),
    ],
  ])('%s', async (_, definition) => expect(await warningsOf(definition)).toEqual([]));

  test('for a weak force in 64 bits', async () => expect(await warningsOf(WEAK_FORCE, 'cpu')).toEqual([]));
});

test('a force that has become too weak for the speed that it made is noticed', async () => {
  const simulation = await BackendSimulation.create(flow([4], 0, 1, 0, { force: [1] }), {
    ...cpuBackend(),
    kind: 'gpu',
  });
  await simulation.step(1, 1e-9);
  simulation.solver.state.momentum[0].fill(1);
  expect(simulation.warnings).toEqual([]);
  await simulation.readFields();
  expect(simulation.warnings).toEqual([expect.stringContaining('the force changes')]);
});

test('the command shows them on standard error, in its JSON and in run.json, also when it resumes', async () => {
  writeFileSync(join(cwd, 'case.json'), JSON.stringify({ ...DIVERGENT, grid: { cells: [8, 8] } }));
  for (const line of ['run case.json --backend cpu --out out --json', 'run --resume out --set time.end=0.3 --json']) {
    const { status, stdout, stderr } = await command(line.split(' '), { cwd });
    const { warnings } = JSON.parse(stdout);
    expect([status, warnings]).toEqual([0, [expect.stringContaining('not well prepared')]]);
    expect(stderr.split(`warning: ${warnings[0]}`)).toHaveLength(2);
    expect(JSON.parse(readFileSync(join(cwd, 'out/run.json'), 'utf8')).warnings).toEqual(warnings);
  }
});
