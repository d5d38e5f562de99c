import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_NAMES, builtInCase } from '../src/case/built-in';
import { resolveCase } from '../src/case/case';
import { parseCase } from '../src/case/parse';
import { initialState } from '../src/case/setup';
import { InputError } from '../src/common/errors';
import { densityDeviation, pressureDeviation } from '../src/model/gas';
import { orderOf } from '../src/scheme/order-conditions';
import { TABLEAUX } from '../src/scheme/tableau';
import { SEED } from './support';

const PLAIN = 'mach: 0.1\ngamma: 2\ngrid: {cells: [4, 2]}\ninitial: {density: 1, velocity: [0, 0]}\ntime: {end: 1}';
const prepare = (overrides) => initialState(parseCase(PLAIN, overrides));

describe('cases', () => {
  test.each(BUILT_IN_NAMES)('%s is valid, and unchanged by a round trip through JSON', (name) => {
    expect(parseCase(JSON.stringify(builtInCase(name)))).toEqual(builtInCase(name));
  });

  test.each([
    [{ 'grid.cels': [4, 2] }, 'unknown key "grid.cels"; did you mean "grid.cells"?'],
    [{ cfl: 0.3 }, 'did you mean "scheme.cfl"?'],
    [{ gamma: null }, 'gamma is missing'],
    [{ mach: -1 }, 'mach must be at least 0, but is -1'],
    [{ 'grid.cells': [4.5, 2] }, 'grid.cells[0] must be a whole number'],
    [{ 'scheme.tableau': 'ars22' }, 'did you mean "ars222"?'],
    [{ 'initial.velocity': [0, 0, 0] }, 'initial.velocity needs one entry an axis'],
    [{ 'initial.densityDeviation': 0 }, 'both density and densityDeviation'],
    [{ 'grid.upper': [1, 0] }, 'y runs from 0 to 0'],
    [{ 'let.x': 1 }, 'let.x: this name is built in'],
    [{ let: { a: 'b', b: 1 } }, 'let.a: unknown name "b"'],
    [{ 'initial.velocity.1': '1 +' }, 'initial.velocity[1]: expected a number'],
    [{ 'initial.density': '0.6 - x' }, 'density is -0.025 in cell (2, 0) at x = 0.625, y = 0.25'],
    [{ 'initial.density': 'sqrt(0.5 - y)' }, 'initial.density is NaN in cell (0, 1)'],
    [{ 'initial.density': null, 'initial.pressureDeviation': -200 }, 'initial pressure is -1 in cell (0, 0)'],
    [{ mach: 0, 'initial.density': '1 + x' }, 'At mach = 0'],
    [{ mach: 0, 'time.acousticCfl': 1 }, 'infinitely fast'],
    [{ remarks: 'mine' }, /unknown key "remarks"; the keys there are .*Notes go into "description"/],
    [{ 'initial.density': 'wobble' }, /unknown name "wobble" \(there are x, y, z, t/],
    [{ referenceDensity: 1, 'initial.density': 1e-24 }, 'Set referenceDensity near the lowest density'],
    [{ version: 2 }, 'this case is of version 2'],
  ])('%j is refused', (overrides, message) => {
    expect(() => prepare(overrides)).toThrow(InputError);
    expect(() => prepare(overrides)).toThrow(message);
  });

  test('broken YAML is refused with its line', () => {
    expect(() => parseCase('mach: 1\ngrid: [1, 2\ngamma: 2')).toThrow(/not valid YAML.*line 3/);
  });

  test('ρ₀ is by default the mean density, and a uniform density has no deviation', () => {
    expect(prepare({ 'initial.density': '1 + x' }).problem.gas.referenceDensity).toBe(1.5);
    expect([...prepare({ mach: 1e-9, 'initial.density': 1.9 }).state.sigma]).toEqual(new Array(8).fill(0));
  });

  test('a program may give functions and typed arrays', () => {
    const initial = { density: new Float32Array(8).fill(2), velocity: [(x, y) => x + 10 * y, 0] };
    const { momentum } = initialState(resolveCase({ ...parseCase(PLAIN), initial })).state;
    expect(momentum[0][5]).toBe(2 * (0.375 + 7.5));
  });
});

describe('tableaux', () => {
  test('each built-in one has its order', () => {
    expect(Object.values(TABLEAUX).map(orderOf)).toEqual([1, 2, 2, 2, 2, 3, 2]);
  });

  const { explicit, implicit } = TABLEAUX.cn222;
  test.each([
    [
      { explicit: { ...explicit, a: [[], [0.5], [1, 1]], c: [0, 0.5, 1] }, implicit },
      'row 3 of a sums to 2, but its c is 1',
    ],
    [{ explicit: { ...explicit, b: [0, 0.9, 0] }, implicit }, 'order 1 condition'],
    [{ explicit, implicit, order: 3 }, 'order 3 condition'],
    [{ explicit: implicit, implicit }, 'zero on and above the diagonal'],
    [{ explicit, implicit: explicit }, 'neither of type A'],
    [{ explicit, implicit: { ...implicit, b: [1, 0, 0] } }, 'amplifies fast sound'],
    [{ explicit, implicit: { ...implicit, b: [1] } }, '3 entries in b'],
    [{ explicit, implicid: implicit }, 'did you mean "scheme.tableau.implicit"?'],
  ])('faulty coefficients are refused (%#)', (tableau, message) => {
    expect(() => prepare({ 'scheme.tableau': tableau })).toThrow(message);
  });
});

test('σ and π convert into each other at any Mach number', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(0, 1), between(0.2, 5), between(-0.5, 2), (mach, gamma, sigma) => {
    const gas = {
      mach,
      gamma,
      referenceDensity: 1.3,
      compressibility: mach ** 2,
      referenceStiffness: gamma * 1.3 ** (gamma - 1),
    };
    expect(densityDeviation(gas, pressureDeviation(gas, sigma))).toBeCloseTo(sigma, 12);
  });
  fc.assert(property, { seed: SEED });
});

test.each([
  ['gresho', { mach: 0, 'scheme.method': 'explicit' }, 'cannot run at mach = 0'],
  ['gresho', { 'grid.boundary': 'no-slip' }, 'needs a viscosity'],
  ['gresho', { tracers: { density: 1 } }, 'will not do as a name'],
  ['gresho', { advection: [1, 0] }, 'belongs to "equations: wave"'],
  ['lid-driven-cavity', { 'wallVelocity.yUpper': [1, 1] }, 'can only slide along itself'],
  ['advected-waves', { advection: [0, 0] }, 'nothing bounds the step'],
  ['kolmogorov-flow', { force: ['sin(', 0] }, 'force[0]: expected'],
])('%s with %j is refused', (name, overrides, message) => {
  expect(() => builtInCase(name, overrides)).toThrow(message);
});
