import { describe, expect, test } from 'vitest';
import { errorTable } from '../../src/analysis/norms';
import { builtInCase } from '../../src/case/built-in';
import { openDawn } from '../../src/runtime/dawn';
import { tunnel } from '../open-cases';
import { joined, relativeError, solve, useBackends } from '../support';

const backends = useBackends(openDawn);

const scheme = { grid: 'staggered', preset: 'fast' };

const post = (more) =>
  tunnel([36, 18], [2, 1], {
    mach: 0,
    viscosity: 0.01,
    bodies: { post: { distance: 'circle(0.5, 0.52, 0.15)' } },
    ...more,
  });

describe('the fast preset on the staggered grid', () => {
  test('solves for the pressure once a step, and is of second order', async () => {
    const errors = [];
    for (const cells of [40, 80]) {
      const vortex = builtInCase('travelling-vortex', { mach: 0, 'grid.cells': cells, 'time.end': 0.5, scheme });
      const { fields, exact, progress } = await solve(vortex, backends.gpu);
      expect(progress.solves.stages).toBe(progress.steps);
      errors.push(errorTable(fields, exact).l1.u2);
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(1.9);
  });

  test('has the forces of the usual scheme, in a stream that pulses', async () => {
    const sides = { xLower: { type: 'inflow', velocity: ['1 + 0.3*sin(4*t)', 0] }, xUpper: 'outflow' };
    const dragOf = async (keys) =>
      (await solve(post({ sides, scheme: keys, time: { end: 3, step: 0.02 } }), backends.gpu)).history[
        'post.forceX'
      ].slice(50);
    expect(relativeError(await dragOf(scheme), await dragOf({}))).toBeLessThan(0.01);
  });

  test('is the same on both back ends', async () => {
    const definition = post({ scheme: { ...scheme, pressureTolerance: 1e-6 } });
    const [actual, expected] = [await solve(definition, backends.gpu, 8), await solve(definition, backends.cpu, 8)];
    expect(relativeError(joined(actual.fields.velocity), joined(expected.fields.velocity))).toBeLessThan(1e-4);
    expect(relativeError(actual.history['post.forceX'], expected.history['post.forceX'])).toBeLessThan(1e-4);
  });

  test.each([{ mach: 0.1 }, { tracers: { dye: 0 } }, { viscosity: 10 }])(
    'solves in every stage with %j',
    async (more) => {
      expect((await solve(post({ scheme, ...more }), backends.cpu, 1)).progress.solves.stages).toBe(4);
    },
  );
});
