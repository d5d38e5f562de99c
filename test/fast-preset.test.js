import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { errorTable } from '../src/analysis/norms';
import { builtInCase } from '../src/case/built-in';
import { resolveCase } from '../src/case/case';
import { expectAgreement, roughCase, wave } from './rough-cases';
import { mean, momentumOf, SEED, solve, useBackends } from './support';

const backends = useBackends();
const FAST = { preset: 'fast' };

/** A stream of speed 1 at this Mach number, with a faint noise that holds every wave of the grid. */
function noisyStream(cells, direction, localMach) {
  const noise = (k) => `1e-4*sin(${12989 + 77 * k}*x*x + ${7823 + 31 * k}*y*y + 4511*z*z + 917*x*y + ${k})`;
  const velocity = direction.map((part, axis) => `${part / Math.hypot(...direction)} + ${noise(axis + 1)}`);
  const initial = { densityDeviation: noise(0), velocity };
  return { mach: localMach * Math.sqrt(1.4), gamma: 1.4, grid: { cells }, initial, scheme: FAST, time: { end: 1e5 } };
}

async function growthOfNoise(definition, steps) {
  const { initial, fields } = await solve(definition, backends.cpu, steps);
  const variance = (values) => mean(values.map((value) => value - mean(values)).map((value) => value * value));
  const energy = ({ velocity, densityDeviation }) =>
    velocity.reduce((sum, u) => sum + variance(u), 1.4 * definition.mach ** 2 * variance(densityDeviation));
  return energy(fields) / energy(initial);
}

describe('noise on a stream dies away', () => {
  test('at every twentieth of a Mach number up to 1', async () => {
    for (let twentieths = 0; twentieths <= 20; twentieths++)
      expect(await growthOfNoise(noisyStream([32], [1], twentieths / 20), 200), `${twentieths}/20`).toBeLessThan(1);
  });

  test('in any direction, the diagonals too', () => {
    const directions = fc.array(fc.constantFrom(1, -1, 0.4), { minLength: 2, maxLength: 2 });
    const property = fc.asyncProperty(directions, fc.nat(100), async (direction, percent) => {
      const cells = direction.map(() => (direction.length === 2 ? 10 : 6));
      expect(await growthOfNoise(noisyStream(cells, direction, percent / 100), 80)).toBeLessThan(1);
    });
    const examples = [0, 70, 100].flatMap((percent) => [2, 3].map((axes) => [new Array(axes).fill(1), percent]));
    return fc.assert(property, { seed: SEED, numRuns: 12, examples });
  });

  test('but not with a longer step', async () => {
    const definition = { ...noisyStream([32], [1], 0.7), scheme: { ...FAST, cfl: 1.8 } };
    expect(await growthOfNoise(definition, 200)).toBeGreaterThan(1);
  });
});

test.each([
  ['gpu', 1.2e-7],
  ['cpu', 2.3e-16],
])('on the %s, mass and momentum are conserved at any Mach number', (name, rounding) => {
  const property = fc.asyncProperty(fc.double({ min: 0, max: 1, noNaN: true }), async (mach) => {
    const definition = { ...roughCase([9, 8], ['periodic', 'periodic'], mach, FAST), viscosity: 0.01 };
    const { initial, fields } = await solve(definition, backends[name], 25);
    const totals = (state) => [state.densityDeviation, ...momentumOf(state)].map(mean);
    totals(fields).forEach((total, i) => expect(Math.abs(total - totals(initial)[i])).toBeLessThan(32 * rounding));
  });
  return fc.assert(property, { seed: SEED, numRuns: 5, examples: [[0], [0.3], [1]] });
});

test('the GPU agrees with the CPU, with walls, viscosity, a force and a tracer', () => {
  const flow = roughCase([13, 7], ['no-slip', 'periodic'], 1e-3, FAST);
  return expectAgreement({ ...flow, viscosity: 0.02, force: [wave(5), -1], tracers: { dye: wave(4) } }, backends.gpu);
});

test('20² cells and 50 steps take the lattice to an error of 3e-4', async () => {
  const definition = builtInCase('incompressible-limit', { mach: 0, 'grid.cells': 20, 'time.end': 1, scheme: FAST });
  const { fields, exact, progress } = await solve(definition, backends.cpu);
  expect(errorTable(fields, exact).l1.u1).toBeLessThan(3e-4);
  expect(progress.steps).toBeLessThanOrEqual(50);
});

test('the preset only fills in what the case leaves open', () => {
  const schemeOf = (scheme) => resolveCase(roughCase([8, 8], 'periodic', 0.1, scheme)).scheme;
  expect(schemeOf({})).toMatchObject({ order: 'second', tableau: 'ars222', cfl: 0.45 });
  expect(schemeOf(FAST)).toMatchObject({ order: 'high', tableau: 'fast442', cfl: 1.6 });
  expect(schemeOf({ ...FAST, tableau: 'ars443' })).toMatchObject({ tableau: 'ars443', cfl: 0.8 });
  expect(schemeOf({ ...FAST, order: 'second' })).toMatchObject({ order: 'second', cfl: 0.45 });
});
