import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_NAMES, builtInCase } from '../src/case/built-in';
import { resolveCase } from '../src/case/case';
import { parseCase } from '../src/case/parse';
import { setUp } from '../src/case/setup';
import { InputError } from '../src/common/errors';
import { compileExpression } from '../src/expression/parse';
import { densityDeviation, pressureDeviation } from '../src/model/gas';
import { orderOf } from '../src/scheme/order-conditions';
import { TABLEAUX } from '../src/scheme/tableau';
import { SEED } from './support';

const evaluate = (source, x = 3) => compileExpression(source, ['x'], 'here')(Float64Array.of(x));

const PLAIN = 'mach: 0.1\ngamma: 2\ngrid: {cells: [4, 2]}\ninitial: {density: 1, velocity: [0, 0]}\ntime: {end: 1}';
const prepare = (overrides) => setUp(parseCase(PLAIN, overrides));

describe('expressions', () => {
  test.each([
    ['-x^2', -9],
    ['(-x)^2', 9],
    ['2^3^2', 512],
    ['2^-1*4', 2],
    ['1 - 2 - 3', -4],
    ['8/4/2', 1],
    ['1 + (x >= 3) + (x != 3)', 2],
    ['x < 1 ? 5 : x < 4 ? 6 : 7', 6],
    ['mod(-1, x) + mod(-1e-30, 1)', 2],
    ['max(1, x, 2) + hypot(x, 4)', 8],
    ['.5e1 + 1. + cos(pi)', 5],
  ])('%s is %f', (source, value) => expect(evaluate(source)).toBe(value));

  test.each([
    ['1 + * 2', /here: expected a number.*column 5/],
    ['sin(x', /expected "\)".*column 6/],
    ['2 x', /expected an operator.*column 3/],
    ['sine(x)', /unknown function "sine" \(did you mean "sin"\?\)/],
    ['1 + pie', /unknown name "pie" \(did you mean "pi"\?\) at column 5/],
    ['atan2(x)', /takes 2 arguments, not 1/],
    ['0 < x < 1', /do not chain/],
    ['constructor(1)', /unknown function/],
    ['('.repeat(500), /nested more than/],
  ])('%s is refused', (source, message) => expect(() => evaluate(source)).toThrow(message));

  test('a random tree keeps its value when it is written out', () => {
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.nat(9).map((n) => [String(n), n]),
        fc
          .tuple(tie('tree'), tie('tree'), tie('tree'))
          .map(([[a, u], [b, v], [c, w]]) => [`(${a} - ${b}*-${c}^2)`, u - v * -(w ** 2)]),
        fc.tuple(tie('tree'), tie('tree')).map(([[a, u], [b, v]]) => [`min(${a}, ${b} + 1)`, Math.min(u, v + 1)]),
      ),
    }));
    fc.assert(
      fc.property(tree, ([source, value]) => evaluate(source) === value),
      { seed: SEED },
    );
  });

  test('any text gives a number or a message', () => {
    const text = fc.string({ unit: fc.constantFrom(...'x1.e+-*/^(),?:<= ', 'sin', 'max') });
    const outcome = (source) => {
      try {
        return typeof evaluate(source) === 'number';
      } catch (error) {
        return error instanceof InputError;
      }
    };
    fc.assert(fc.property(text, outcome), { seed: SEED, numRuns: 2000 });
  });
});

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
    [{ version: 2 }, 'this case is of version 2'],
  ])('%j is refused', (overrides, message) => {
    expect(() => prepare(overrides)).toThrow(InputError);
    expect(() => prepare(overrides)).toThrow(message);
  });

  test('broken YAML is refused with its line', () => {
    expect(() => parseCase('mach: 1\ngrid: [1, 2\ngamma: 2')).toThrow(/not valid YAML.*line 3/);
  });

  test('ρ₀ is by default the mean density, and a uniform density has no deviation', () => {
    expect(prepare({ 'initial.density': '1 + x' }).frame.gas.referenceDensity).toBe(1.5);
    expect([...prepare({ mach: 1e-9, 'initial.density': 1.9 }).initial.sigma]).toEqual(new Array(8).fill(0));
  });

  test('a program may give functions and typed arrays', () => {
    const initial = { density: new Float32Array(8).fill(2), velocity: [(x, y) => x + 10 * y, 0] };
    const { momentum } = setUp(resolveCase({ ...parseCase(PLAIN), initial })).initial;
    expect(momentum[0][5]).toBe(2 * (0.375 + 7.5));
  });
});

describe('tableaux', () => {
  test('each built-in one has its order', () => {
    expect(Object.values(TABLEAUX).map(orderOf)).toEqual([1, 2, 2, 2, 2, 3]);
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
    const gas = { mach, gamma, referenceDensity: 1.3 };
    expect(densityDeviation(gas, pressureDeviation(gas, sigma))).toBeCloseTo(sigma, 12);
  });
  fc.assert(property, { seed: SEED });
});
