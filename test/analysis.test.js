import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { appendixCoefficients } from '../src/analysis/appendix';
import { energies, splitVector } from '../src/analysis/helmholtz';
import { amplificationAtInfinity } from '../src/analysis/stability';
import { divergence } from '../src/cpu/collocated/differences';
import { TABLEAUX } from '../src/scheme/tableau';
import { jsonCommand, largest, problemOn, SEED, useFolder } from './support';

const cwd = useFolder();
const allmach = (line) => jsonCommand(line, cwd);

test('the Helmholtz–Leray split is orthogonal, on any grid', () => {
  const values = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 90, maxLength: 90 });
  const boundary = fc.constantFrom('periodic', 'wall');
  const property = fc.property(values, boundary, boundary, fc.constantFrom('second', 'high'), (all, x, y, order) => {
    const grid = { cells: [6, 5], upper: [1, 2], boundary: [x, y] };
    const problem = problemOn(grid, { mach: 0.7, gamma: 1.4, referenceDensity: 2, scheme: { order } });
    const [densityDeviation, ...velocity] = [0, 30, 60].map((from) => Float64Array.from(all.slice(from, from + 30)));
    const { total, incompressible, acoustic } = energies(problem, { densityDeviation, velocity });
    expect(Math.abs(total - incompressible - acoustic)).toBeLessThan(1e-14);
    expect(largest(divergence(problem, splitVector(problem, velocity).solenoidal, 'velocity'))).toBeLessThan(1e-13);
  });
  fc.assert(property, { seed: SEED });
});

describe('stability', () => {
  test('R(∞) and the last coefficient of the appendix', () => {
    const limits = Object.values(TABLEAUX).map(amplificationAtInfinity);
    expect(limits).toEqual([0, 0, 0, 0.5, -1, 0, 0].map((limit) => expect.closeTo(limit, 12)));
    expect(appendixCoefficients(TABLEAUX.ars222).b4_4).toBeCloseTo(0.0368, 4);
  });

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
