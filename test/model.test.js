import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LineReader } from '../src/cpu/collocated/sides';
import { composeShader } from '../src/gpu/device/wgsl';
import { EVEN, heldAt } from '../src/model/sides';
import { pressureOperator } from '../src/scheme/pressure-operator';
import { GHOSTS } from '../src/scheme/stencils';
import { problemOn, SEED } from './support';

describe('sides', () => {
  test('a stencil that is wider than the grid is mirrored in both sides in turn', () => {
    // A straight line through the two held values continues as that line.
    const property = fc.property(fc.integer({ min: 1, max: 5 }), fc.integer(), fc.integer(), (n, low, rise) => {
      const sides = [low, low + n * rise].map((value) => ({ wraps: false, tracer: heldAt(value) }));
      const straight = (from, length) => Float64Array.from({ length }, (_, i) => low + (from + i + 0.5) * rise);
      const domain = { grid: { cells: [n] }, sides: [sides] };
      const reader = new LineReader(domain, 0, (side) => side.tracer);
      expect(reader.read(straight(0, n), 0)).toEqual(straight(-GHOSTS, n + 2 * GHOSTS));
    });
    fc.assert(property, { seed: SEED });
  });

  test.each([
    ['holds the pressure', { pressure: heldAt(0) }],
    ['lets mass in', { momentum: [heldAt(1)] }],
    ['wraps alone', { wraps: true, momentum: [EVEN] }],
  ])('one that %s is not taken for a wall', (_, rules) => {
    const problem = problemOn({ cells: [8], boundary: ['wall'] });
    Object.assign(problem.sides[0][0], rules);
    expect(() => pressureOperator(problem)).toThrow('no null modes and no transform for the sides along x');
  });
});

describe('shaders', () => {
  const probe = (constants, type = 'vec3i') =>
    composeShader('generated/probe', constants, { probe: `const N: ${type} = FROM_HOST;` });

  test('a constant must be given, and fit its type', () => {
    expect(probe({ N: [1, 2, 3] })).toBe('const N: vec3i = vec3i(1, 2, 3);');
    for (const [N, type] of [
      [undefined, 'f32'],
      [0.5, 'i32'],
      [1, 'bool'],
      [1, 'vec3i'],
      [NaN, 'f32'],
    ])
      expect(() => probe({ N }, type)).toThrow(`needs the constant N as ${type}`);
  });
});
