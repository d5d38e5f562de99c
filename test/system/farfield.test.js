import { describe, expect, test } from 'vitest';
import { resolveCase } from '../../src/case/case';
import { SIDE_NAMES } from '../../src/model/sides';
import { openDawn } from '../../src/runtime/dawn';
import { joined, largest, relativeError, solve, useBackends } from '../support';

const backends = useBackends(openDawn);

/** A stream through a unit box with far-field sides all round. The speed of sound is 1/ε. */
function openAir(cells, velocity, more = {}) {
  const names = SIDE_NAMES.slice(0, 2 * cells.length);
  return {
    ...{ mach: 0, gamma: 2, referenceDensity: 0.5 },
    grid: { cells, upper: cells.map(() => 1) },
    sides: Object.fromEntries(names.map((name) => [name, { type: 'farfield', velocity }])),
    initial: { densityDeviation: 0, velocity },
    time: { end: 1 },
    ...more,
  };
}

const fieldsOf = async (definition) => (await solve(definition, backends.cpu)).fields;

const offStream = ({ velocity }, stream) =>
  largest(joined(velocity.map((u, axis) => Array.from(u, (value) => value - stream[axis]))));

const AT_REST = { densityDeviation: 0, velocity: [0, 0] };

describe('a far-field side', () => {
  test.each([
    [0, [1, 0.07]],
    [0.5, [-0.7, 0.7]],
    [2, [0.2, -1]],
    [0.3, [0.5, -0.6, 0.55]],
  ])('keeps a uniform stream at ε = %d, %j', async (mach, stream) => {
    const fields = await fieldsOf(openAir([5, 4, 3].slice(0, stream.length), stream, { mach }));
    expect(offStream(fields, stream)).toBeLessThan(1e-12);
  });

  test.each([0, 0.5, 2])('brings fluid at rest to its stream at ε = %d', async (mach) => {
    const more = { mach, scheme: { shocks: mach > 1 }, initial: AT_REST, time: { end: 8 } };
    expect(offStream(await fieldsOf(openAir([8, 6], [1, 0.07], more)), [1, 0.07])).toBeLessThan(1e-3);
  });

  test('gives its stream to a projection', async () => {
    const { initial } = await solve(openAir([8, 6], [1, 0.3], { initial: AT_REST, project: true }), backends.cpu, 0);
    expect(offStream(initial, [1, 0.3])).toBeLessThan(1e-3);
  });

  test('follows a stream that turns', async () => {
    const more = { initial: { densityDeviation: 0, velocity: [1, 0] }, time: { end: 2 } };
    const fields = await fieldsOf(openAir([12, 9], ['1 + 0.3*sin(3*t)', '0.4*sin(2*t)'], more));
    expect(offStream(fields, [1 + 0.3 * Math.sin(6), 0.4 * Math.sin(4)])).toBeLessThan(1e-3);
  });

  test('lets a pulse leave', async () => {
    const initial = { densityDeviation: '0.01*exp(-200*(x - 0.5)^2)', velocity: [0] };
    const fields = await fieldsOf(openAir([100], [0], { mach: 1, initial, time: { end: 1, acousticCfl: 0.5 } }));
    expect(largest(fields.densityDeviation)).toBeLessThan(0.01 * 0.005);
  });

  test('lets a shock and a rarefaction leave the state between them', async () => {
    const tube = openAir([100], [0], { mach: 1, scheme: { shocks: true } });
    tube.sides.xLower.density = 1;
    const { density } = await fieldsOf({ ...tube, initial: { density: 'x < 0.5 ? 1 : 0.5', velocity: [0] } });
    // Stoker's solution for a dam between the depths 1 and 1/2.
    expect(largest(density.map((value) => value - 0.72692))).toBeLessThan(0.003);
  });

  test.each([0, 0.3])('lets a vortex leave at ε = %d', async (mach) => {
    const bell = 'exp(0.5 - ((x - 0.5)^2 + (y - 0.5)^2)/0.02)';
    const initial = {
      pressureDeviation: `-0.0225*${bell}^2`,
      velocity: [`1 - 3*(y - 0.5)*${bell}`, `3*(x - 0.5)*${bell}`],
    };
    const fields = await fieldsOf(openAir([20, 20], [1, 0], { mach, initial, time: { end: 1.2 } }));
    expect(offStream(fields, [1, 0])).toBeLessThan(0.02 * 0.3);
  });

  test('lets water onto dry ground as a dam that breaks', async () => {
    const { density } = await fieldsOf({
      ...{ equations: 'shallow-water', gravity: 1, grid: { cells: [100], upper: [4] }, time: { end: 1 } },
      sides: { xLower: { type: 'farfield', velocity: [0], depth: 1 } },
      initial: { depth: 0, velocity: [0] },
    });
    // Ritter's solution.
    for (const cell of [0, 10, 25]) expect(density[cell]).toBeCloseTo((2 - 0.04 * (cell + 0.5)) ** 2 / 9, 2);
  });

  test('needs a velocity', () => {
    expect(() => resolveCase(openAir([8], [0], { sides: { xLower: 'farfield' } }))).toThrow(/needs the velocity/);
  });

  test('is the same on both back ends, with the far field of a body', async () => {
    const definition = openAir([16, 16], [1, 0.2], {
      ...{ mach: 0.4, viscosity: 0.005, scheme: { pressureTolerance: 1e-6 } },
      bodies: { rod: { distance: 'circle(0.49, 0.51, 0.09)' } },
    });
    const [actual, expected] = [await solve(definition, backends.gpu, 8), await solve(definition, backends.cpu, 8)];
    expect(relativeError(joined(actual.fields.velocity), joined(expected.fields.velocity))).toBeLessThan(1e-4);
  });
});

describe('a body without viscosity', () => {
  test('has a lift that does not jitter from step to step, though it is thin', async () => {
    const focus = { lower: [-0.15, -0.25], upper: [1.15, 0.2], spacing: 0.04, growth: 1.25 };
    const bodies = { wing: { distance: 'naca(2412, 0, 0, 1, 4)' } };
    const more = { grid: { lower: [-4, -4], upper: [5, 4], focus }, bodies, time: { end: 9 } };
    const lift = (await solve(openAir([1, 1], [1, 0], more), backends.gpu, 150)).history['wing.forceY'].slice(-20);
    const bends = lift.slice(2).map((force, i) => force - 2 * lift[i + 1] + lift[i]);
    expect(largest(bends) / lift[0]).toBeLessThan(1e-3);
  });

  test('has the same lift however its tip lies in the grid', async () => {
    const [cos, sin] = [Math.cos(0.07), Math.sin(0.07)];
    const liftOf = async (distance, stream) => {
      const focus = { lower: [-0.1, -0.15], upper: [1.15, 0.1], spacing: 1 / 24, growth: 1.5 };
      const more = { grid: { lower: [-2, -2], upper: [3, 2], focus }, bodies: { wing: { distance } }, project: true };
      const { history } = await solve(openAir([1, 1], stream, more), backends.gpu);
      return history['wing.forceY'].at(-2) * stream[0] - history['wing.forceX'].at(-2) * stream[1];
    };
    const [turned, level] = [
      await liftOf('naca(0012, 0.013, 0.03, 1, 4.01)', [1, 0]),
      await liftOf('naca(0012, 0.02, -0.004, 1)', [cos, sin]),
    ];
    expect(level).toBeGreaterThan(0);
    expect(Math.abs(turned / level - 1)).toBeLessThan(0.06);
  });
});
