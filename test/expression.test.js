import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../src/common/errors';
import { parseExpression } from '../src/expression/parse';
import { evaluateRows } from '../src/expression/rows';
import { dependencies } from '../src/expression/tree';
import { SEED } from './support';

const evaluate = (source, x = 3) =>
  evaluateRows([parseExpression(source, ['x'], 'here')], [], { x: () => x }, { rows: 1, columns: 1 })[0][0];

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

describe('trees', () => {
  const parse = (text) => parseExpression(text, ['x', 'y', 't', 'a', 'b', 'tt'], 'here');
  const definitions = Object.entries({ a: 'sin(t)', b: 'a*x', tt: 'y' }).map(([name, text]) => [name, parse(text)]);

  test.each([
    ['b + 1', ['t', 'x'], ['a', 'b']],
    ['tt*tan(1e-3)', ['y'], ['tt']],
    ['pi', [], []],
  ])('%s depends on %j, through %j', (text, variables, names) => {
    const { freeVariables, needed } = dependencies([parse(text)], definitions);
    expect([[...freeVariables].sort(), needed.map(([name]) => name)]).toEqual([variables, names]);
  });

  test('rows of any length give the values of single cells, whatever varies along them', () => {
    const texts = ['b - tt/(1 + x)', 'cos(x)', 'y < 2 ? y : a', '7'];
    const property = fc.property(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 2500 }), (rows, columns) => {
      const xs = Float64Array.from({ length: columns }, (_, i) => i / 7);
      const variables = { x: () => xs, y: (row) => row, t: () => 0.3 };
      const fields = evaluateRows(texts.map(parse), definitions, variables, { rows, columns });
      const inCell = (x, y) => [Math.sin(0.3) * x - y / (1 + x), Math.cos(x), y < 2 ? y : Math.sin(0.3), 7];
      return fields.every((field, k) =>
        field.every((value, i) => value === inCell(xs[i % columns], Math.floor(i / columns))[k]),
      );
    });
    fc.assert(property, { seed: SEED, numRuns: 30 });
  });
});
