import { expect, test, vi } from 'vitest';
import { builtInCase } from '../../src/case/built-in';
import { openDawn } from '../../src/runtime/dawn';
import { expectGolden } from '../golden';
import { solve, useBackends } from '../support';

// An operator that claims to know only that its Fourier solve is good to 20%, as one with a body in it would.
vi.mock('../../src/scheme/pressure-operator', async (original) => {
  const module = await original();
  return { ...module, pressureOperator: (mesh) => ({ ...module.pressureOperator(mesh), fourierCondition: 1.2 }) };
});

const backends = useBackends(openDawn);

test.each(['gpu', 'cpu'])('on the %s a Fourier solve counts as exact only if the operator says so', async (name) => {
  await expectGolden('incompressible-box', backends[name], 'fft');
  const { progress } = await solve(builtInCase('gresho', { mach: 0 }), backends[name], 2);
  expect(progress.solves.mostPerStage).toBeGreaterThan(1);
});
