import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { errorsOf, pathOf, useBackends } from './support';

const backends = useBackends();

const TABLE_1 = readFileSync(pathOf('../src/verify/paper-tables.csv'), 'utf8')
  .split('\n')
  .filter((line) => line.startsWith('travelling-vortex'))
  .map((line) => line.split(',').slice(1).map(Number));

test.each(TABLE_1)('Table 1 at ε = %f on %i²', async (mach, cells, ...printed) => {
  const { l1, l2 } = await errorsOf(backends.gpu, 'travelling-vortex', cells, mach);
  [l1.u1, l2.u1, l1.u2, l2.u2].forEach((error, i) => expect(error / printed[i]).toBeLessThanOrEqual(1.1));
});

test('the number of steps does not depend on ε', async () => {
  const counts = new Set();
  for (const mach of [1e-1, 1e-2, 1e-3, 1e-6, 0])
    counts.add((await errorsOf(backends.gpu, 'travelling-vortex', 80, mach)).progress.steps);
  expect([...counts]).toEqual([29]);
});
