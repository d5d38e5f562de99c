import { describe, expect, test } from 'vitest';
import { openDawn } from '../../src/runtime/dawn';
import { PRESSURE_SOLVERS } from '../../src/scheme/solver';
import { expectGolden, GOLDEN_NAMES } from '../golden';
import { command, useBackends, useFolder } from '../support';

const backends = useBackends(openDawn);
const cwd = useFolder();

describe.each(GOLDEN_NAMES)('%s on Dawn', (name) => {
  test.each(PRESSURE_SOLVERS)('with %s', (solver) => expectGolden(name, backends.gpu, solver));
  test('tuned for hardware', () => expectGolden(name, backends.hardware, 'fft'));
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
