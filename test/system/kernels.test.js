import { expect, test, vi } from 'vitest';
import { builtInCase } from '../../src/case/built-in';
import { openDawn } from '../../src/runtime/dawn';
import { deviceOf, solve, useBackends } from '../support';

const backends = useBackends(openDawn);

/** The kernels that a case compiles, once it has run with other keys. */
async function compiledAnew(name, before, after) {
  await solve(builtInCase(name, before), backends.gpu, 2);
  const spy = vi.spyOn(await deviceOf(backends.gpu), 'createShaderModule');
  await solve(builtInCase(name, { ...before, ...after }), backends.gpu, 2);
  const labels = spy.mock.calls.map(([{ label }]) => label);
  spy.mockRestore();
  return labels;
}

test.each([
  ['vortex-street', { 'grid.cells': [40, 15] }, { 'grid.cells': [47, 18], viscosity: 0.01 }],
  ['valley-flood', { 'grid.cells': [20, 10] }, { 'grid.cells': [31, 17], gravity: 9 }],
  ['lid-driven-cavity', { 'grid.cells': 8 }, { 'wallVelocity.yUpper': [0.7, 0], viscosity: 0.02 }],
  ['kolmogorov-flow', { 'grid.cells': 8, force: ['2*sin(y - t) - u/3', 0] }, { force: ['3*sin(y - t) - u/7', 0] }],
])('%s compiles nothing for other sizes or numbers', async (name, before, after) => {
  expect(await compiledAnew(name, before, after)).toEqual([]);
});

test('a plain box compiles only the Fourier transform of a side whose length has changed', async () => {
  const labels = await compiledAnew('travelling-vortex', { 'grid.cells': [16, 12] }, { 'grid.cells': [16, 20] });
  expect(labels).toEqual(['fourier/pair']);
});
