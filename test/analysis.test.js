import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { appendixCoefficients } from '../src/analysis/appendix';
import { energies, splitVector } from '../src/analysis/helmholtz';
import { errorTable } from '../src/analysis/norms';
import { amplificationAtInfinity, growthPerStep, largestStableCfl } from '../src/analysis/stability';
import { builtInCase } from '../src/case/built-in';
import { divergence } from '../src/cpu/operators';
import { TABLEAUX } from '../src/scheme/tableau';
import { Lab } from '../src/verify/lab';
import { investigate } from '../src/verify/report';
import { table1 } from '../src/verify/tables';
import { command, largest, SEED, solve, useBackends, useFolder } from './support';

const backends = useBackends();
const cwd = useFolder();
const allmach = async (line) => {
  const { status, stdout } = await command([...line.split(' '), '--json'], { cwd });
  return { status, ...JSON.parse(stdout) };
};

describe.each([
  ['gpu', 1e-12],
  ['cpu', 1e-26],
])('the wave system on the %s', (name, rounding) => {
  const waves = (cells, overrides) =>
    solve(builtInCase('advected-waves', { 'grid.cells': [cells, cells], ...overrides }), backends[name]);

  test('is second order', async () => {
    const [coarse, fine] = [await waves(32), await waves(64)].map(({ fields, exact }) => errorTable(fields, exact).l2);
    for (const component of Object.keys(fine))
      expect(Math.log2(coarse[component] / fine[component])).toBeGreaterThan(1.9);
  });

  test('keeps well-prepared data so', async () => {
    const { grid, gas, fields } = await waves(32, { project: true, 'time.end': 1 });
    const { acoustic, total } = energies(grid, gas, fields);
    expect(total).toBeGreaterThan(0.03);
    expect(acoustic / total).toBeLessThan(rounding);
  });
});

test('the Helmholtz–Leray split is orthogonal, on any grid', () => {
  const values = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 90, maxLength: 90 });
  const boundary = fc.constantFrom('periodic', 'wall');
  const property = fc.property(values, boundary, boundary, fc.boolean(), (all, x, y, highOrder) => {
    const grid = { cells: [6, 5], lower: [0, 0], upper: [1, 2], boundary: [x, y], highOrder };
    const [densityDeviation, ...velocity] = [0, 30, 60].map((from) => Float64Array.from(all.slice(from, from + 30)));
    const { total, incompressible, acoustic } = energies(
      grid,
      { mach: 0.7, gamma: 1.4, referenceDensity: 2 },
      { densityDeviation, velocity },
    );
    expect(Math.abs(total - incompressible - acoustic)).toBeLessThan(1e-14);
    expect(largest(divergence(grid, splitVector(grid, velocity).solenoidal))).toBeLessThan(1e-13);
  });
  fc.assert(property, { seed: SEED });
});

describe('stability', () => {
  test('R(∞) and the last coefficient of the appendix', () => {
    const limits = Object.values(TABLEAUX).map(amplificationAtInfinity);
    expect(limits).toEqual([0, 0, 0, 0.5, -1, 0].map((limit) => expect.closeTo(limit, 12)));
    expect(appendixCoefficients(TABLEAUX.ars222).b4_4).toBeCloseTo(0.0368, 4);
  });

  test.each([
    ['ars222', 1e-3, 'central', 200],
    ['euler111', 1, 'none', 200],
    ['jin222', 1, 'central', 6000],
    ['ars443', 0.1, 'central', 200],
  ])(
    'real runs of %s at ε = %f are stable 10% below the predicted limit, and not 10% above',
    async (tableau, mach, reconstruction, steps) => {
      const limit = largestStableCfl(
        growthPerStep({ tableau: TABLEAUX[tableau], dimensions: 2, reconstruction, mach }),
      );
      const noise = (k) => `sin(${1e4 + k}*(x + y*y + x*y))`;
      const gain = async (cfl) => {
        const initial = { densityDeviation: noise(0), velocity: [noise(1), noise(2)] };
        const definition = builtInCase('advected-waves', {
          mach,
          initial,
          'grid.cells': [32, 32],
          'time.end': 1e4,
          scheme: { tableau, reconstruction, cfl },
        });
        const total = ({ grid, gas }, fields) => energies(grid, gas, fields).total;
        const blownUp = (error) => (error.message.includes('blew up') ? Infinity : NaN);
        return solve(definition, backends.gpu, steps).then(
          (run) => total(run, run.fields) / total(run, run.initial),
          blownUp,
        );
      };
      expect(await gain(0.9 * limit)).toBeLessThan(1);
      expect(await gain(1.1 * limit)).toBeGreaterThan(10);
    },
  );

  test('the command reads a tableau from a file', async () => {
    writeFileSync(
      join(cwd, 'mid.yaml'),
      'explicit: {a: [[], [1/2]], b: [0, 1]}\nimplicit: {a: [[], [0, 1/2]], b: [0, 1]}',
    );
    const result = await allmach('stability mid.yaml --mach 1e-3,1 --dimensions 1');
    expect(result).toMatchObject({
      status: 0,
      order: 2,
      type: 'CK',
      stifflyAccurate: false,
      rInfinity: -1,
      limits: [{ mach: 1e-3 }, { mach: 1 }],
    });
    expect(await allmach('stability ars22')).toMatchObject({
      status: 2,
      error: expect.stringContaining('did you mean "ars222"'),
    });
  });
});

describe('converge', () => {
  test('against the exact solution, with its files', async () => {
    const { rows, files } = await allmach('converge travelling-vortex --cells 20,40 --mach 1e-6,0.1 --backend cpu');
    expect(rows.map(({ mach, cells }) => [mach, cells])).toEqual([
      [1e-6, 20],
      [1e-6, 40],
      [0.1, 20],
      [0.1, 40],
    ]);
    expect(rows[0].order.l1.u1).toBeNull();
    expect(rows[1].order.l2.u2).toBeCloseTo(2, 1);
    expect(readFileSync(join(cwd, files[0]), 'utf8')).toContain(`0.000001,40,${rows[1].l1.u1},`);
    expect(readFileSync(join(cwd, files[1]), 'utf8')).toContain('$10^{-6}$ & $40$ & $3.20');
  });

  test('between grids: high order is fourth order in space where the pressure matters', async () => {
    const initial = { density: '1 + 0.2*sin(2*pi*x)', velocity: ['0.3 + 0.2*cos(2*pi*x)'] };
    const smooth = {
      mach: 0.5,
      gamma: 1.4,
      grid: { cells: [16] },
      initial,
      scheme: { order: 'high' },
      time: { end: 0.1, step: 2e-4 },
    };
    writeFileSync(join(cwd, 'smooth.json'), JSON.stringify(smooth));
    const { rows } = await allmach('converge smooth.json --cells 32,64,128 --backend cpu');
    expect(rows).toHaveLength(2);
    for (const order of Object.values(rows[1].order.l1)) expect(order).toBeGreaterThanOrEqual(3.7);
  });
});

describe('verify', () => {
  test('the quick report passes, and stands alone', async () => {
    const { status, passed, claims, files } = await allmach('verify --quick');
    expect(claims.filter(({ holds }) => !holds)).toEqual([]);
    expect({ status, passed }).toEqual({ status: 0, passed: true });
    const report = readFileSync(join(cwd, files[0]), 'utf8');
    expect(report).toContain(`All ${claims.length} claims hold`);
    expect(report.match(/src="(?!data:)|href="(?!#)/)).toBeNull();
  });

  test('a scheme that has lost its slopes fails', async () => {
    const damaged = {
      ...backends.cpu,
      createSolver: (problem, initial) => backends.cpu.createSolver({ ...problem, reconstruction: 'none' }, initial),
    };
    const { claims } = await investigate(table1, new Lab(damaged, true));
    expect(claims.map(({ holds }) => holds)).toEqual([false, false]);
  });
});
