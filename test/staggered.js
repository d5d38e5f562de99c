import { describe, expect, test } from 'vitest';
import { errorTable } from '../src/analysis/norms';
import { builtInCase } from '../src/case/built-in';
import { heldIn, tunnel } from './open-cases';
import { roughCase, wave } from './rough-cases';
import { solve } from './support';
import { NOISE } from './terrain-cases';

/** The staggered scheme and its elliptic solver, on one back end. `some` picks from the variants of a test. */
export function describeStaggered(backends, name, some = (all) => all) {
  const run = (definition, steps) => solve(definition, backends[name], steps);

  test.each([1, 1e-2, 1e-6])("the paper's vortex converges at second order, at ε = %f", async (mach) => {
    const errorOn = async (n) => {
      const overrides = { mach, 'grid.cells': [n, n], 'scheme.grid': 'staggered' };
      const { fields, exact } = await run(builtInCase('travelling-vortex', overrides));
      return errorTable(fields, exact).l1;
    };
    const [coarse, fine] = [await errorOn(30), await errorOn(60)];
    for (const key of ['u1', 'u2']) expect(Math.log2(coarse[key] / fine[key]), key).toBeGreaterThan(1.9);
  });

  test.each(
    some([
      [1, 0.01],
      [1e-3, 0.01],
      [0.3, 1e-6],
    ]),
  )('mass is kept at ε = %f with the tolerance %f', async (mach, pressureTolerance) => {
    const { initial, fields } = await run(
      {
        ...roughCase([17, 13], ['periodic', 'wall'], mach, { pressureTolerance }),
        bodies: { post: { distance: 'circle(0.4, 0.6, 0.23)' } },
      },
      30,
    );
    const [before, after] = [initial, fields].map((each) => heldIn(each, each.densityDeviation));
    expect(Math.abs(after - before) / (17 * 13)).toBeLessThan(name === 'cpu' ? 1e-14 : 1e-7);
  });

  describe('the multigrid needs few cycles for six digits', () => {
    const strict = { pressureTolerance: 1e-6 };
    const stirred = (cells, boundary, more) => ({
      ...roughCase(cells, boundary, 0, { ...strict, grid: 'staggered' }),
      ...more,
    });
    test.each(
      some([
        [
          'round a thin slanted plate',
          tunnel([101, 53], [2, 1], {
            bodies: { plate: { distance: 'box(0, -0.3, 0.004, 0.3)', rotate: 20, translate: [0.7, 0.5] } },
            scheme: strict,
          }),
        ],
        ['on a periodic grid of primes', stirred([67, 71], 'periodic')],
        ['on long cells', stirred([127, 9], ['wall', 'periodic'])],
        [
          'in 3D',
          stirred([17, 19, 13], ['periodic', 'wall', 'wall'], {
            bodies: { ball: { distance: 'sphere(0.5, 0.6, 0.8, 0.3)' } },
          }),
        ],
        [
          'at a depth ratio of 1000',
          stirred([64, 63], 'wall', { referenceDensity: `1000^(0.5 + 0.5*${wave(9)})*(1 + ${NOISE})` }),
        ],
      ]),
    )('%s', async (_, definition) => {
      const { solves } = (await run(definition, 1)).progress;
      expect(solves.mostPerStage).toSatisfy((cycles) => cycles > 1 && cycles <= 20);
    });
  });
}
