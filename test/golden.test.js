import { describe, test } from 'vitest';
import { openChrome } from '../src/runtime/chrome/runtime';
import { PRESSURE_SOLVERS } from '../src/scheme/problem';
import { expectGolden, GOLDEN_NAMES } from './golden';
import { useBackends } from './support';

const backends = useBackends(openChrome);

describe.each(GOLDEN_NAMES)('%s', (name) => {
  test.each(PRESSURE_SOLVERS)('on the CPU with %s', (solver) => expectGolden(name, backends.cpu, solver));
  test.each(PRESSURE_SOLVERS)('on the GPU with %s', (solver) => expectGolden(name, backends.gpu, solver));
  test('on the GPU, tuned for hardware', () => expectGolden(name, backends.hardware, 'fft'));
});
