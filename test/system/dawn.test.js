import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { builtInCase } from '../../src/case/built-in';
import { resolveCase } from '../../src/case/case';
import { outline } from '../../src/case/problem';
import { Queue } from '../../src/gpu/device/queue';
import { tuningFor } from '../../src/gpu/device/tuning';
import { fieldSizes } from '../../src/gpu/size';
import { GpuSolver } from '../../src/gpu/solver';
import { cutIntoStrips } from '../../src/gpu/strips';
import { openDawn } from '../../src/runtime/dawn';
import { PRESSURE_SOLVERS } from '../../src/scheme/problem';
import { BackendSimulation } from '../../src/simulation';
import { expectGolden, GOLDEN_NAMES } from '../golden';
import { anyCase, expectAgreement, roughCase } from '../rough-cases';
import { command, deviceOf, SEED, useBackends, useFolder } from '../support';

const backends = useBackends(openDawn);
const cwd = useFolder();
const hardwareTuning = () => tuningFor(backends.runtime.adapter, 'hardware');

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

  test('on random cases', () => expectOnRandomCases(backends.gpu, SEED + 1, 24));

  test('on random cases, with the long strips that a real GPU takes on large grids', async () => {
    const device = await deviceOf(backends.gpu);
    const queue = new Queue(device, { ...hardwareTuning(), fewestInvocations: 2 });
    const createSolver = (problem, initial) => GpuSolver.create(queue, problem, initial);
    await expectOnRandomCases({ ...backends.hardware, createSolver }, SEED + 2, 12);
  });

  test('tuned for hardware, on a grid large enough for such strips', () => {
    const definition = { ...roughCase([451, 440], ['wall', 'periodic'], 0.3), viscosity: 1e-4, tracers: { dye: 'x' } };
    expect(cutIntoStrips(outline(resolveCase(definition)), hardwareTuning(), 'sublattice').constants.STRIP_LENGTH).toBe(
      3,
    );
    return expectAgreement(definition, backends.hardware, 2);
  });
});

test.each([
  ['travelling-vortex', {}],
  ['travelling-vortex', { 'scheme.method': 'explicit', mach: 0.1 }],
  ['kolmogorov-flow', { force: ['t', 0], 'scheme.order': 'high', tracers: { dye: 0 } }],
])('the memory that %s with %j is expected to need is what it takes', async (name, overrides) => {
  const simulation = await BackendSimulation.create(
    builtInCase(name, { 'grid.cells': [256, 256], ...overrides }),
    backends.gpu,
  );
  const expected = fieldSizes(simulation.problem, backends.runtime.adapter).reduce((sum, size) => sum + size);
  // What is left out is less than one field: tables, and partial sums.
  expect(simulation.solver.workspace.bytes - expected).toSatisfy((bytes) => bytes >= 0 && bytes < 3 * 256 ** 2);
  await simulation.dispose();
});

test('what a step at 1024² asks of a real GPU stays within its counts', async () => {
  const result = await backends.runtime.benchmark({ cells: 1024, mach: 1e-6, solver: 'auto', tuning: 'hardware' });
  expect(result.dispatchesPerStep).toSatisfy((count) => count > 10 && count <= 30);
  expect(result.bytesMovedPerCellStep).toSatisfy((bytes) => bytes > 100 && bytes <= 400);
  expect(result.readbacksPerStep).toSatisfy((count) => count > 0 && count <= 1 / 16);
  expect(result.bytesPerCell).toSatisfy((bytes) => bytes > 36 && bytes <= 80);
});

test.each(['node', 'chrome'])('bench through %s gives its figures and a report', async (runtime) => {
  const { status, stdout } = await command(
    ['bench', '--cells', '32', '--mach', '1e-6', '--runtime', runtime, '--json'],
    { cwd },
  );
  expect(status).toBe(0);
  const { results, cpuReference, files } = JSON.parse(stdout);
  expect(results).toMatchObject([{ cells: 32, mach: 1e-6, iterationsPerStep: { fft: 2 } }]);
  expect(Object.keys(results[0].kernelMilliseconds)).toContain('step/advect');
  expect(cpuReference[0].cellStepsPerSecond).toBeGreaterThan(0);
  expect(files[1]).toMatch(/bench\.html$/);
});
