import { describe, expect, test } from 'vitest';
import { builtInCase } from '../../src/case/built-in';
import { divergence } from '../../src/cpu/collocated/differences';
import { roughCase } from '../rough-cases';
import { largest, mean, momentumOf, solve, useBackends } from '../support';

const backends = useBackends();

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
    expect(largest(divergence(late, momentumOf(late.fields), 'momentum'))).toBeLessThan(4 * rounding * n + 1e-12);

    const signs = [(i) => (-1) ** i, (i) => (-1) ** Math.floor(i / n), (i) => (-1) ** (i + Math.floor(i / n))];
    const checkerboard = (field) => largest(signs.map((sign) => mean(field.map((value, i) => value * sign(i)))));
    expect(checkerboard(late.fields.densityDeviation)).toBeLessThan(checkerboard(early.fields.densityDeviation));
    expect(largest(late.fields.velocity.map(checkerboard))).toBeLessThan(
      largest(early.fields.velocity.map(checkerboard)),
    );
  });
});
