import { describe, expect, test } from 'vitest';
import { extent } from '../../src/common/field';
import { openDawn } from '../../src/runtime/dawn';
import { largest, mean, solve, useBackends } from '../support';

const backends = useBackends(openDawn);

const RIGHTWARDS = [[60], 'x < 0.5'];

async function breakDam(backend, ratio, [cells, deep], gamma, scheme, travel = 0.08) {
  const initial = { density: `${deep} ? ${ratio} : 1`, velocity: 0 };
  const end = travel / Math.sqrt(gamma * ratio ** (gamma - 1));
  const definition = {
    mach: 1,
    gamma,
    grid: { cells, boundary: 'wall' },
    initial,
    tracers: { dye: deep },
    scheme: { shocks: true, ...scheme },
    time: { end },
  };
  const result = await solve(definition, backend);
  const { lowest, highest } = extent(result.fields.density);
  expect([lowest > 0.98, highest < 1.01 * ratio], `${ratio}:1 has densities from ${lowest} to ${highest}`).toEqual([
    true,
    true,
  ]);
  expect(mean(result.fields.density) / mean(result.initial.density)).toBeCloseTo(1, 5);
  return result;
}

describe.each(['second', 'high'])('at %s order', (order) => {
  test.each([1, 1.4, 2])('every ratio runs on the CPU, with γ = %f', async (gamma) => {
    for (const ratio of [1.5, 2, 3, 4, 5, 7, 9, 10, 16, 25, 32, 33, 50, 100, 1e3, 4096, 1e4, 1e5, 1e6])
      for (const reconstruction of ['central', 'cweno'])
        await breakDam(backends.cpu, ratio, RIGHTWARDS, gamma, { order, reconstruction }, 0.03);
  });

  test.each([
    [2, [3, 5, 9, 32, 100, 1e4, 1e6]],
    [1, [5, 1e6]],
  ])('the GPU follows the CPU, with γ = %f', async (gamma, ratios) => {
    for (const ratio of ratios) {
      const [gpu, cpu] = [
        await breakDam(backends.gpu, ratio, RIGHTWARDS, gamma, { order }, 0.04),
        await breakDam(backends.cpu, ratio, RIGHTWARDS, gamma, { order }, 0.04),
      ];
      // In the thin gas too.
      expect(largest(gpu.fields.density.map((rho, i) => rho / cpu.fields.density[i] - 1)), `${ratio}:1`).toBeLessThan(
        0.01,
      );
    }
  });

  test.each([
    ['downwards', [[1, 31], 'y > 0.5']],
    ['along a diagonal', [[12, 13], 'x + y < 1.01']],
  ])('it runs %s', async (_, direction) => {
    for (const name of ['gpu', 'cpu'])
      for (const ratio of [5, 1e6]) await breakDam(backends[name], ratio, direction, 2, { order });
  });
});

test("a dam break of a million to one nears Ritter's solution for a dry bed", async () => {
  const { fields } = await breakDam(backends.gpu, 1e6, [[200], 'x < 0.5'], 2, {}, 0.15);
  expect(Math.abs((fields.density[99] + fields.density[100]) / 2e6 / (4 / 9) - 1)).toBeLessThan(0.05);
});
