import { describe, expect, test } from 'vitest';
import { judgeAgreement } from '../../src/analysis/agreement';
import { errorTable } from '../../src/analysis/norms';
import { BUILT_IN_NAMES, builtInCase } from '../../src/case/built-in';
import { divergence } from '../../src/cpu/collocated/differences';
import { scaledCells } from '../../src/model/grid';
import { largest, mean, momentumOf, solve, useBackends } from '../support';

const backends = useBackends();

const run = (name, cells, overrides, backend = backends.gpu, steps) =>
  solve(builtInCase(name, { 'grid.cells': scaledCells(builtInCase(name).grid, cells), ...overrides }), backend, steps);
const errors = ({ fields, exact }) => errorTable(fields, exact).l1;

test.each(BUILT_IN_NAMES)('%s takes steps', async (name) => {
  const { grid } = builtInCase(name);
  const small = grid.focus ? {} : { 'grid.cells': scaledCells(grid, 16) };
  const { fields, progress } = await solve(builtInCase(name, small), backends.cpu, 3);
  expect(progress.time).toBeGreaterThan(0);
  expect(largest(fields.velocity[0])).toBeGreaterThan(0);
});

test.each([
  ['advected-waves', { 'scheme.method': 'explicit' }],
  ['kelvin-helmholtz', { 'scheme.method': 'explicit' }],
  [
    'kolmogorov-flow',
    { force: ['sin(4*y)*cos(9*t)', 't*cos(x)'], 'scheme.tableau': 'pr222', tracers: { a: 'sin(x)', b: 'y > 3' } },
  ],
  [
    'lid-driven-cavity',
    { mach: 0.3, scheme: { order: 'high', reconstruction: 'weno', shocks: true }, tracers: { a: 'y' } },
  ],
  ['viscous-taylor-green-3d', { 'grid.cells': [6, 5, 4], 'grid.boundary': ['periodic', 'wall', 'no-slip'] }],
])('the GPU agrees with the CPU on %s with %j', async (name, overrides) => {
  const [gpu, cpu] = [
    await run(name, 11, overrides, backends.hardware, 5),
    await run(name, 11, overrides, backends.cpu, 5),
  ];
  expect(gpu.progress.time / cpu.progress.time).toBeCloseTo(1, 5);
  expect(judgeAgreement(gpu.fields, cpu.fields, cpu, 5)).toMatchObject({ agrees: true });
});

test('the explicit scheme needs steps of order ε, and is second order', async () => {
  const explicit = (cells, mach) =>
    run('advected-waves', cells, { mach, 'scheme.method': 'explicit', 'time.end': 0.02 }, backends.cpu);
  const [coarse, fine, slow] = [await explicit(32, 0.05), await explicit(64, 0.05), await explicit(32, 0.005)];
  expect(slow.progress.steps / coarse.progress.steps).toBeGreaterThan(9);
  expect(Math.log2(errors(coarse).densityDeviation / errors(fine).densityDeviation)).toBeGreaterThan(1.8);
});

describe('high order', () => {
  test.each([
    [32, 1.5e-4],
    [64, 8e-6],
  ])('on %i² the incompressible limit has an error below %f', async (cells, bound) => {
    const result = await run('incompressible-limit', cells, { 'scheme.order': 'high', 'time.end': 1 });
    expect(errors(result).u1).toBeLessThanOrEqual(bound);
    expect(result.progress.solves.mostPerStage).toBe(1);
  });

  test('at ε = 0 between walls one Fourier solve removes the divergence', async () => {
    const result = await run(
      'lid-driven-cavity',
      11,
      { 'scheme.order': 'high', 'initial.velocity': ['x*y', 'x'] },
      backends.gpu,
      3,
    );
    expect(largest(divergence(result, momentumOf(result.fields), 'momentum'))).toBeLessThan(1e-5);
    expect(result.progress.solves.mostPerStage).toBe(1);
  });
});

describe('shocks', () => {
  const variation = (values) => values.reduce((sum, value, i) => sum + Math.abs(value - values[Math.max(0, i - 1)]), 0);

  test.each([
    [3, 2, 'cweno'],
    [3, 2, 'central'],
    [1.2, 2, 'cweno'],
    [100, 0.3, 'cweno'],
  ])('a dam break of %f:1 stays positive, converges and does not ring', async (left, end, reconstruction) => {
    const overrides = { 'let.left': left, time: { end }, 'scheme.reconstruction': reconstruction };
    const [coarse, fine] = [await run('dam-break', 128, overrides), await run('dam-break', 512, overrides)];
    expect(errors(fine).densityDeviation).toBeLessThan(errors(coarse).densityDeviation / 2.5);
    expect(Math.min(...fine.fields.density)).toBeGreaterThan(0.99);
    expect(variation(fine.fields.density) / variation(fine.exact.density)).toBeLessThan(1.01);
  });

  test('the switch does not amplify rounding: the GPU follows the CPU through a circular dam break', async () => {
    const quarter = { 'grid.lower': 0, 'grid.upper': 10, 'time.end': 4 };
    const [gpu, cpu] = [
      await run('circular-dam-break', 32, quarter),
      await run('circular-dam-break', 32, quarter, backends.cpu),
    ];
    expect(judgeAgreement(gpu.fields, cpu.fields, cpu, cpu.progress.steps)).toMatchObject({ agrees: true });
  });

  test('two streams at Mach 3 stop at the Rankine–Hugoniot state', async () => {
    const initial = { density: 1, velocity: ['-3*sign(x)'] };
    const overrides = {
      mach: 1,
      gamma: 1,
      initial,
      exact: null,
      time: { end: 0.9 },
      'grid.boundary': ['periodic'],
      'grid.lower': [-4],
      'grid.upper': [4],
    };
    const { fields } = await run('dam-break', 512, overrides);
    // For p = ρ the jump conditions give √ρ − 1/√ρ = 3.
    expect(fields.density[250] / ((3 + Math.sqrt(13)) / 2) ** 2).toBeCloseTo(1, 2);
    expect(Math.abs(fields.velocity[0][250])).toBeLessThan(0.01);
  });

  test.each([1e-2, 1e-6, 0])('leave the vortex alone at ε = %f', async (mach) => {
    const [plain, damped] = [
      await run('travelling-vortex', 80, { mach }),
      await run('travelling-vortex', 80, { mach, 'scheme.shocks': true }),
    ];
    for (const name of ['u1', 'u2'])
      expect(Math.abs(errors(damped)[name] / errors(plain)[name] - 1)).toBeLessThan(1e-4);
  });
});

describe('viscosity and forces', () => {
  test.each([
    ['second', 2],
    ['high', 4],
  ])('Taylor–Green converges at %s order', async (order, expected) => {
    // At this viscosity its own error outweighs the dissipation of advection, which is of a higher order.
    const overrides = { viscosity: 0.5, 'scheme.order': order, 'time.end': 0.004 };
    const errorOn = async (cells) => errors(await run('viscous-taylor-green', cells, overrides, backends.cpu)).u1;
    expect(Math.abs(Math.log2((await errorOn(32)) / (await errorOn(64))) - expected)).toBeLessThan(0.1);
  });

  test('a moving wall and a force give the Couette–Poiseuille profile, from rest', async () => {
    const channel = {
      'grid.cells': [2, 16],
      'grid.boundary': ['periodic', 'no-slip'],
      viscosity: 0.5,
      force: [2, 0],
      'time.end': 3,
      exact: { velocity: ['y + 2*y*(1 - y)', 0] },
    };
    // The ghost cells of the walls shift a parabola by Δy² |u″|/8.
    expect(errors(await run('lid-driven-cavity', 16, channel)).u1).toBeCloseTo(4 / 8 / 16 ** 2, 4);
  });

  test.each(['gpu', 'cpu'])('a manufactured compressible solution converges on the %s', async (name) => {
    // A wave that travels at speed 1 keeps its mass when q = ρ − 1/2.
    const errorOn = async (cells) => {
      const flow = { density: 'rho', momentum: ['rho - 0.5'] };
      const definitions = { rho: '2 + 0.3*sin(2*pi*(x - t))', slope: '0.6*pi*cos(2*pi*(x - t))' };
      const force = ['(gamma*rho^(gamma - 1)/mach^2 - 0.25/rho^2)*slope/rho'];
      const definition = {
        mach: 0.5,
        gamma: 1.4,
        grid: { cells: [cells] },
        let: definitions,
        initial: flow,
        exact: flow,
        force,
        time: { end: 0.3 },
      };
      return errors(await solve(definition, backends[name])).u1;
    };
    const [coarse, fine] = [await errorOn(32), await errorOn(64)];
    expect(fine).toBeLessThan(1e-3);
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
  });
});

describe.each([
  ['gpu', 1e-6],
  ['cpu', 1e-11],
])('tracers on the %s', (name, rounding) => {
  const tracers = { even: 0.7, dye: 'hypot(x - 0.2, y) < 0.4' };

  test.each([
    ['cylindrical-explosion', {}],
    ['cylindrical-explosion', { mach: 1e-6, 'scheme.tableau': 'ars222', 'time.end': 3 }],
  ])('a uniform one stays so, and mass is conserved: %s, %j', async (title, overrides) => {
    const { initial, fields } = await run(title, 14, { tracers, 'time.end': 1, ...overrides }, backends[name]);
    const mass = ({ density, tracers: { dye } }) => mean(dye.map((value, i) => value * density[i]));
    expect(fields.tracers.even).toEqual(initial.tracers.even);
    expect(Math.abs(mass(fields) / mass(initial) - 1)).toBeLessThan(rounding);
    expect(fields.tracers.dye).not.toEqual(initial.tracers.dye);
  });

  test('one moves with the stream', async () => {
    const definition = {
      mach: 0.1,
      gamma: 2,
      grid: { cells: [64] },
      initial: { density: 3, velocity: [-1] },
      tracers: { dye: 'sin(2*pi*x)' },
      time: { end: 0.25 },
    };
    const { fields } = await solve(definition, backends[name]);
    expect(
      mean(fields.tracers.dye.map((value, i) => Math.abs(value - Math.cos((2 * Math.PI * (i + 0.5)) / 64)))),
    ).toBeLessThan(2e-3);
  });
});
