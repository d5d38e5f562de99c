import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { builtInCase } from '../../src/case/built-in';
import { resolveCase } from '../../src/case/case';
import { outline } from '../../src/case/problem';
import { Queue } from '../../src/gpu/device/queue';
import { tuningFor } from '../../src/gpu/device/tuning';
import { fieldSizes } from '../../src/gpu/size';
import { GpuSolver } from '../../src/gpu/solver';
import { cutIntoStrips } from '../../src/gpu/step/strips';
import { PRESSURE_SOLVERS } from '../../src/scheme/problem';
import { BackendSimulation } from '../../src/simulation';
import { expectGolden, GOLDEN_NAMES } from '../golden';
import { anyCase, expectAgreement, roughCase } from '../rough-cases';
import { command, deviceOf, openUnoptimised, SEED, useBackends, useFolder } from '../support';

const backends = useBackends(openUnoptimised);
const cwd = useFolder();

describe.each(GOLDEN_NAMES)('%s on Dawn', (name) => {
  test.each(PRESSURE_SOLVERS)('with %s', (solver) => expectGolden(name, backends.gpu, solver));
  test('tuned for hardware', () => expectGolden(name, backends.hardware, 'fft'));
});

describe('the GPU agrees with the CPU', () => {
  const expectOnRandomCases = (backend, seed, numRuns) =>
    fc.assert(
      fc.asyncProperty(anyCase, (definition) => expectAgreement(definition, backend)),
      { seed, numRuns, endOnFailure: true },
    );

  test('on random cases', () => expectOnRandomCases(backends.gpu, SEED + 1, 24), 600_000);

  async function tunedAs(name, changes) {
    const queue = new Queue(await deviceOf(backends.gpu), { ...tuningFor(backends.runtime.adapter, name), ...changes });
    return { ...backends.gpu, createSolver: (problem, initial) => GpuSolver.create(queue, problem, initial) };
  }

  test('on random cases, with the long strips that a real GPU takes on large grids', async () =>
    expectOnRandomCases(await tunedAs('hardware', { fewestInvocations: 2 }), SEED + 2, 12));

  test('with a dispatch for each Fourier pass, as on large grids', async () => {
    const definition = roughCase([15, 36, 5], ['wall', 'periodic', 'periodic'], 1e-3);
    await expectAgreement(definition, await tunedAs('software', { mostCellsInPairs: 0 }));
  });

  test.each([
    ['gpu', [21], ['wall'], 1, false],
    ['gpu', [7, 5, 9], ['periodic', 'no-slip', 'wall'], 0, false],
    ['hardware', [37, 12], ['periodic', 'no-slip'], 0.3, false],
    ['hardware', [10, 12], ['wall', 'periodic'], 1, true],
  ])(
    'with the fast preset, tuned as "%s", on %j, %j, at ε = %f, with shocks %s',
    (tuning, cells, sides, mach, shocks) => {
      const flow = roughCase(cells, sides, mach, { preset: 'fast', shocks });
      return expectAgreement({ ...flow, viscosity: 0.02, force: cells.map(() => 'cos(t + x)') }, backends[tuning]);
    },
  );

  test('tuned for hardware, on a grid large enough for such strips', () => {
    const definition = { ...roughCase([451, 440], ['wall', 'periodic'], 0.3), viscosity: 1e-4, tracers: { dye: 'x' } };
    expect(
      cutIntoStrips(outline(resolveCase(definition)), tuningFor(backends.runtime.adapter, 'hardware'), 'sublattice')
        .constants.STRIP_LENGTH,
    ).toBe(3);
    return expectAgreement(definition, backends.hardware, 2);
  });
});

test.each([
  ['travelling-vortex', {}],
  ['travelling-vortex', { 'scheme.method': 'explicit', mach: 0.1 }],
  ['kolmogorov-flow', { force: ['t', 0], 'scheme.order': 'high', tracers: { dye: 0 } }],
  ['vortex-street', {}],
  ['seamount-vortex', { force: ['v', 0], tracers: { dye: { initial: 0, diffusivity: 1 } } }],
])('the memory that %s with %j is expected to need is what it takes', async (name, overrides) => {
  const simulation = await BackendSimulation.create(
    builtInCase(name, { 'grid.cells': [256, 256], ...overrides }),
    backends.gpu,
  );
  const expected = fieldSizes(simulation.problem, backends.runtime.adapter).reduce((sum, size) => sum + size);
  // What is left out is less than one field: tables, and folded sums.
  expect(simulation.solver.workspace.bytes - expected).toSatisfy((bytes) => bytes >= 0 && bytes < 3 * 256 ** 2);
  await simulation.dispose();
});

test.each(['node', 'chrome'])('bench through %s gives its figures and a report', async (runtime) => {
  const { status, stdout } = await command(
    ['bench', '--cells', '32', '--mach', '1e-6', '--runtime', runtime, '--json'],
    { cwd },
  );
  expect(status).toBe(0);
  const { results, cpuReference, files } = JSON.parse(stdout);
  expect(results).toMatchObject([{ cells: 32, mach: 1e-6, iterationsPerStep: { fft: 2 } }]);
  expect(Object.keys(results[0].kernelMilliseconds)).toContain('collocated/advect');
  expect(cpuReference[0].cellStepsPerSecond).toBeGreaterThan(0);
  expect(files[1]).toMatch(/bench\.html$/);
});
