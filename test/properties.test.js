import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { builtInCase } from '../src/case/built-in';
import { addScaled } from '../src/common/field';
import { divergence, gradient } from '../src/cpu/collocated/differences';
import { roughCase, wave } from './rough-cases';
import { joined, largest, mean, problemOn, relativeError, SEED, solve, useBackends } from './support';

const backends = useBackends();

describe.each([
  ['gpu', 1.2e-7],
  ['cpu', 2.3e-16],
])('on the %s', (name, rounding) => {
  test('a wall is a mirror', async () => {
    const initial = {
      densityDeviation: 'cos(3*x)*sin(2*pi*y) + x^2',
      velocity: ['x*(1 - x^2)', '0.3 + x^2*cos(2*pi*y)'],
    };
    const common = { mach: 0.3, gamma: 1.4, initial, scheme: { reconstruction: 'cweno' }, time: { end: 0.1 } };
    const half = await solve({ ...common, grid: { cells: [7, 6], boundary: ['wall', 'periodic'] } }, backends[name]);
    const whole = await solve({ ...common, grid: { cells: [14, 6], lower: [-1, 0] } }, backends[name]);
    const rightHalf = joined(whole.fields.velocity).filter((_, i) => i % 14 >= 7);
    expect(relativeError(joined(half.fields.velocity), rightHalf)).toBeLessThan(100 * rounding + 1e-10);
  });

  test('the explosion is the same with x and y exchanged', async () => {
    const { fields } = await solve(builtInCase('cylindrical-explosion', { 'grid.cells': [15, 15] }), backends[name]);
    const transposed = fields.velocity[1].map((_, i) => fields.velocity[1][(i % 15) * 15 + Math.floor(i / 15)]);
    expect(relativeError(transposed, fields.velocity[0])).toBeLessThan(100 * rounding + 1e-10);
  });

  test('the choice of ρ₀ does not matter', async () => {
    const around = (referenceDensity) => {
      const definition = { ...roughCase([8, 6], ['periodic', 'periodic'], 1e-3), referenceDensity };
      definition.initial = { density: `1.3 + 1e-7*${wave(0)}`, velocity: definition.initial.velocity };
      return solve(definition, backends[name], 3);
    };
    expect(
      relativeError(joined((await around(1)).fields.velocity), joined((await around(1.3)).fields.velocity)),
    ).toBeLessThan(10 * rounding + 1e-10);
  });
});

test('the differences are antisymmetric, so that D·D is symmetric', () => {
  const fields = fc.array(fc.double({ min: -1, max: 1, noNaN: true }), { minLength: 60, maxLength: 60 });
  const property = fc.property(fields, fc.constantFrom('periodic', 'wall'), (values, boundary) => {
    const mesh = problemOn({ cells: [5, 4], upper: [1, 3], boundary: [boundary, 'wall'] });
    const [scalar, ...vector] = [0, 20, 40].map((from) => Float64Array.from(values.slice(from, from + 20)));
    const sum = divergence(mesh, vector, 'momentum').map((value, i) => value * scalar[i]);
    gradient(mesh, scalar).forEach((slope, axis) =>
      addScaled(
        sum,
        1,
        slope.map((value, i) => value * vector[axis][i]),
      ),
    );
    expect(Math.abs(mean(sum))).toBeLessThan(1e-14);
    expect(largest(gradient(mesh, new Float64Array(20).fill(values[0]))[0])).toBe(0);
  });
  fc.assert(property, { seed: SEED });
});
