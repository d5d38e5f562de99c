import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createSimulation } from '../../src/index';
import { tunnel } from '../open-cases';
import { command, jsonCommand, solve, useBackends, useFolder } from '../support';
import { water } from '../terrain-cases';

const backends = useBackends();
const cwd = useFolder();

let count = 0;
function lineFor(definition) {
  writeFileSync(join(cwd, `${++count}.json`), JSON.stringify(definition));
  return `run ${count}.json --backend cpu --out out-${count}`;
}
const printed = (definition) => command(lineFor(definition).split(' '), { cwd });

const stream = (more) => ({
  mach: 0.5,
  gamma: 1.4,
  grid: { cells: [8, 8] },
  initial: { density: 2, velocity: [3, 0] },
  time: { end: 0.31 },
  ...more,
});

test('the energy is printed with its ½, and stored without', async () => {
  expect((await printed(stream())).stdout).toContain('Energy 9: incompressible 9,');
  expect((await jsonCommand(lineFor(stream()), cwd)).energies.total).toBe(18);
});

describe('what limits the step', () => {
  const LIMITS = [
    ['flow', 'the speed of the flow', {}],
    ['diffusion', 'viscosity', { viscosity: 2 }],
    ['diffusion', 'tracers.heat.diffusivity', { viscosity: 0.1, tracers: { heat: { initial: 'x', diffusivity: 2 } } }],
    ['force', 'force', { force: ['-50*(u - 3)', 0] }],
    ['timing', 'the changes in time of force', { force: ['sin(50*t)', 0] }],
    ['acousticCfl', 'time.acousticCfl', { time: { end: 0.3, acousticCfl: 0.2 } }],
    ['maxStep', 'time.maxStep', { time: { end: 0.3, maxStep: 0.007 } }],
    ['step', 'time.step', { time: { end: 0.3, step: 0.007 } }],
  ];

  test.each(LIMITS)('is %s, and told as %s', async (_, words, more) =>
    expect((await printed(stream(more))).stdout).toContain(`The step was limited by ${words}\n`),
  );

  test.each(LIMITS.filter((_, i) => i !== 2))('is counted as %s on both back ends', async (limit, _, more) => {
    const [gpu, cpu] = [await solve(stream(more), backends.gpu), await solve(stream(more), backends.cpu)];
    expect(gpu.progress.limits).toEqual(cpu.progress.limits);
    expect(cpu.progress.limits[limit] + (cpu.progress.limits.landing ?? 0)).toBe(cpu.progress.steps);
  });
});

describe('a run that would never end', () => {
  test.each([
    [{ time: { end: 1, step: 1e-300 } }, 'time.step limits a step to 1e-300'],
    [{ viscosity: 1e30, scheme: { grid: 'collocated' } }, 'viscosity limits a step'],
    [{ time: { end: 1e30 } }, 'the speed of the flow limits a step'],
  ])(
    'is refused with %j, and leaves no folder',
    async (more, words) => {
      const { status, stderr } = await printed(stream(more));
      expect([status, stderr, existsSync(join(cwd, `out-${count}`))]).toEqual([
        2,
        expect.stringContaining(words),
        false,
      ]);
    },
    30_000,
  );

  test('may still be stepped by a program', async () => {
    const simulation = await createSimulation(stream({ time: { end: 1e30 } }), 'cpu');
    expect((await simulation.step(2)).steps).toBe(2);
    expect((await simulation.run({ until: 0.1 })).time).toBe(0.1);
    await expect(simulation.run()).rejects.toThrow('would never end');
  }, 30_000);
});

test('a steady river has no frequency', async () => {
  const depth = '(0.05*0.3/sqrt(0.005))^0.6';
  const river = water([10], [1000], {
    bed: '-0.005*x',
    manning: 0.05,
    sides: { xLower: { type: 'inflow', momentum: [0.3] }, xUpper: { type: 'outflow', depth } },
    probes: { a: [50], b: [500], c: [950] },
    initial: { depth: 0.45, momentum: [0.3] },
    time: { end: 6000 },
  });
  const { columns } = (await jsonCommand(lineFor(river), cwd)).late;
  expect(Object.values(columns).map(({ frequency }) => frequency)).toEqual(new Array(9).fill(null));
  expect(columns['c.u1'].mean * columns['c.depth'].mean).toBeCloseTo(0.3, 4);
});

test('a force that still drifts gets a warning and no amplitude, and a settled one neither', async () => {
  const post = (end) =>
    tunnel([16, 8], [4, 2], {
      sides: {},
      grid: { cells: [8, 8] },
      viscosity: 0.02,
      force: [1, 0],
      initial: { density: 1, velocity: 0 },
      bodies: { post: { distance: 'circle(0.5, 0.5, 0.25)' } },
      time: { end, maxStep: end / 120 },
    });
  const [early, late] = [await jsonCommand(lineFor(post(0.6)), cwd), await jsonCommand(lineFor(post(12)), cwd)];
  expect([early.warnings, late.warnings]).toEqual([
    [expect.stringMatching(/force on post has not settled.*post.forceX/)],
    [],
  ]);
  const { amplitude, drift } = early.late.columns['post.forceX'];
  expect([amplitude, drift > 0.01]).toEqual([0, true]);
});
