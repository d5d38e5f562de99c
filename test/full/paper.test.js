import { expect, test } from 'vitest';
import { builtInCase } from '../../src/case/built-in';
import { errorsOf, largest, solve, useBackends } from '../support';

const backends = useBackends();

// From an independent NumPy solver of the same scheme. The paper prints errors 2% to 20% higher.
test.each([
  [10, 0.7452],
  [20, 0.2322],
  [40, 0.0513],
])('Table 2 on %i²', async (cells, measured) => {
  const { l1 } = await errorsOf(backends.gpu, 'incompressible-limit', cells, 1e-6);
  for (const error of [l1.u1, l1.u2]) expect(Math.abs(error / measured - 1)).toBeLessThan(0.02);
});

test('the vortex is second order from 160² to 320² at ε = 1e-6', async () => {
  const [coarse, fine] = [
    await errorsOf(backends.gpu, 'travelling-vortex', 160, 1e-6),
    await errorsOf(backends.gpu, 'travelling-vortex', 320, 1e-6),
  ];
  for (const name of ['u1', 'u2']) expect(Math.log2(coarse.l1[name] / fine.l1[name])).toBeGreaterThan(1.9);
});

test.each([64, 100, 127, 1024])('a stage takes at most 2 Fourier solves at ε = 1e-3 on %i²', async (cells) => {
  const { solves } = (await errorsOf(backends.gpu, 'travelling-vortex', cells, 1e-3, 2)).progress;
  expect(solves.mostPerStage).toBeLessThanOrEqual(2);
  expect(solves.iterations).toEqual({ jacobi: 0, cg: 0, fft: expect.toSatisfy((count) => count >= solves.stages) });
});

test.each([
  [0.1, 2.444],
  [0.24, 3.25],
  [0.5, 1.773],
])('the explosion at t = %f peaks at the measured density', async (end, peak) => {
  const { fields } = await solve(builtInCase('cylindrical-explosion', { 'time.end': end }), backends.gpu);
  expect(Math.abs(largest(fields.density) / peak - 1)).toBeLessThan(0.005);
});
