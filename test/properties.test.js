import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { builtInCase } from '../src/case/built-in';
import { addScaled, difference, divergence, gradient } from '../src/cpu/operators';
import { RECONSTRUCTIONS } from '../src/scheme/solver';
import { TABLEAU_NAMES } from '../src/scheme/tableau';
import { joined, largest, mean, momentumOf, relativeError, SEED, solve, useBackends } from './support';

const backends = useBackends();

const wave = (k) => `sin(${3 + k}*x + ${5 - k}*y + 2*z + ${k})`;

/** A flow with no symmetry, that is neither smooth across the edges nor well prepared. */
function roughCase(cells, boundary, mach, scheme = {}, gamma = 1.4) {
  return {
    mach,
    gamma,
    referenceDensity: 1.3,
    grid: { cells, boundary, upper: cells.map((_, axis) => 1 + 0.3 * axis) },
    initial: { densityDeviation: `0.3*${wave(0)}`, velocity: cells.map((_, axis) => `0.2 + 0.5*${wave(axis + 1)}`) },
    scheme,
    time: { end: 1e4 },
  };
}

async function expectAgreement(definition, backend = backends.gpu, steps = 3) {
  const [gpu, cpu] = [await solve(definition, backend, steps), await solve(definition, backends.cpu, steps)];
  expect(gpu.progress.time / cpu.progress.time).toBeCloseTo(1, 4);
  expect(relativeError(joined(gpu.fields.velocity), joined(cpu.fields.velocity))).toBeLessThan(5e-5);
  expect(relativeError(gpu.fields.densityDeviation, cpu.fields.densityDeviation)).toBeLessThan(2e-3);
}

const anyCase = fc
  .record({
    axes: fc.array(fc.tuple(fc.integer({ min: 3, max: 14 }), fc.constantFrom('periodic', 'wall')), {
      minLength: 1,
      maxLength: 3,
    }),
    mach: fc.constantFrom(0, 1e-6, 1e-2, 0.3, 1),
    gamma: fc.constantFrom(0.5, 1, 1.4, 2, 7),
    tableau: fc.constantFrom(...TABLEAU_NAMES),
    reconstruction: fc.constantFrom(...RECONSTRUCTIONS),
    pressureSolver: fc.constantFrom('auto', 'jacobi', 'cg', 'fft'),
  })
  // Between walls in 1D an incompressible fluid cannot move, which leaves nothing to compare.
  .filter(({ axes, mach }) => axes.length > 1 || mach > 0.1)
  .map(({ axes, mach, gamma, ...scheme }) =>
    roughCase(
      axes.map(([n]) => n),
      axes.map(([, boundary]) => boundary),
      mach,
      scheme,
      gamma,
    ),
  );

describe('the GPU agrees with the CPU', () => {
  test('on random cases', () =>
    fc.assert(
      fc.asyncProperty(anyCase, (definition) => expectAgreement(definition)),
      { seed: SEED, numRuns: 8, endOnFailure: true },
    ));

  test.each([
    [
      [29, 31],
      ['periodic', 'wall'],
    ],
    [
      [58, 45],
      ['periodic', 'periodic'],
    ],
    [
      [6, 37],
      ['periodic', 'periodic'],
    ],
    [
      [98, 1],
      ['wall', 'periodic'],
    ],
    [
      [2, 1, 121],
      ['periodic', 'wall', 'periodic'],
    ],
  ])('on the awkward grid %j, %j', (cells, boundary) => {
    const definition = roughCase(cells, boundary, 0.05, { pressureSolver: 'fft', reconstruction: 'cweno' });
    return expectAgreement(definition);
  });

  // From 2¹⁴ cells on, advection takes runs abreast, and these counts leave the last of them incomplete.
  test.each([
    ['gpu', [131, 126], ['wall', 'periodic']],
    ['hardware', [27, 25, 26], ['periodic', 'wall', 'wall']],
  ])('with the wide kernels of the %s tuning on %j, %j', (tuning, cells, boundary) =>
    expectAgreement(roughCase(cells, boundary, 1e-4), backends[tuning], 2),
  );

  test('with a tableau of more stages than one dispatch can feed', () => {
    const stages = [0, 1, 2, 3, 4, 5];
    const half = (diagonal) => ({
      a: stages.map((k) => [...new Array(k).fill(1 / 6), diagonal]),
      b: stages.map(() => '1/6'),
    });
    return expectAgreement(
      roughCase([8, 6], ['periodic', 'wall'], 1e-3, { tableau: { explicit: half(0), implicit: half(0.2) } }),
    );
  });

  test('with a tableau of type CK that is not stiffly accurate', () => {
    const tableau = { explicit: { a: [[], [0.5]], b: [0, 1] }, implicit: { a: [[], [0, 0.5]], b: [0, 1] }, order: 2 };
    return expectAgreement(roughCase([8, 6], ['periodic', 'wall'], 1e-3, { tableau }));
  });
});

describe.each([
  ['gpu', 1.2e-7],
  ['cpu', 2.3e-16],
])('on the %s', (name, rounding) => {
  // Rounding adds up as the root of the number of steps, and averages out over the cells.
  const drift = 32 * rounding;

  test.each([
    [0.8, 'ars222', 'auto'],
    [0.3, 'pr222', 'fft'],
    [1e-6, 'ars222', 'auto'],
  ])('mass and momentum last 1,000 steps at ε = %f with %s and %s', async (mach, tableau, pressureSolver) => {
    const definition = roughCase([8, 6], ['periodic', 'periodic'], mach, { tableau, pressureSolver });
    const { initial, fields, progress } = await solve(definition, backends[name], 1000);
    expect(progress.steps).toBe(1000);
    // In σ, as ρ would hide any loss behind ε².
    expect(Math.abs(mean(fields.densityDeviation) - mean(initial.densityDeviation))).toBeLessThan(drift * 0.3);
    momentumOf(fields).forEach((q, axis) =>
      expect(Math.abs(mean(q) - mean(momentumOf(initial)[axis]))).toBeLessThan(drift),
    );
  });

  test('well-prepared data keep no divergence and grow no checkerboard', async () => {
    const n = 16;
    const definition = builtInCase('travelling-vortex', { 'grid.cells': [n, n], 'time.end': 100 });
    const [early, late] = [await solve(definition, backends[name], 100), await solve(definition, backends[name], 1000)];
    // The momentum is below 2. What is not rounding is the compression, −ε² ∂σ/∂t.
    expect(largest(divergence(late.grid, momentumOf(late.fields)))).toBeLessThan(4 * rounding * n + 1e-12);

    const signs = [(i) => (-1) ** i, (i) => (-1) ** Math.floor(i / n), (i) => (-1) ** (i + Math.floor(i / n))];
    const checkerboard = (field) => largest(signs.map((sign) => mean(field.map((value, i) => value * sign(i)))));
    expect(checkerboard(late.fields.densityDeviation)).toBeLessThan(checkerboard(early.fields.densityDeviation));
    expect(largest(late.fields.velocity.map(checkerboard))).toBeLessThan(
      largest(early.fields.velocity.map(checkerboard)),
    );
  });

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
    const grid = { cells: [5, 4], lower: [0, 0], upper: [1, 3], boundary: [boundary, 'wall'] };
    const [scalar, ...vector] = [0, 20, 40].map((from) => Float64Array.from(values.slice(from, from + 20)));
    const sum = divergence(grid, vector).map((value, i) => value * scalar[i]);
    gradient(grid, scalar).forEach((slope, axis) =>
      addScaled(
        sum,
        1,
        slope.map((value, i) => value * vector[axis][i]),
      ),
    );
    expect(Math.abs(mean(sum))).toBeLessThan(1e-14);
    expect(largest(difference(grid, new Float64Array(20).fill(values[0]), 0, false))).toBe(0);
  });
  fc.assert(property, { seed: SEED });
});
