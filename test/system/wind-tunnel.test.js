import { describe, expect, test } from 'vitest';
import { builtInCase } from '../../src/case/built-in';
import { cpuBackend } from '../../src/cpu/backend';
import { openDawn } from '../../src/runtime/dawn';
import { BackendSimulation } from '../../src/simulation';
import { describeMovingDiscs, describePistons } from '../moving-bodies';
import { columnsOf, expectSameFindings, findings } from '../open-cases';
import { wave } from '../rough-cases';
import { relativeError, solve, useBackends } from '../support';

const backends = useBackends(openDawn);

describePistons(backends, 'gpu', [2]);
describeMovingDiscs(backends, 'gpu');

test('the drag on a stretched grid does not swing from step to step', async () => {
  const { history } = await solve(builtInCase('open-cylinder', { 'time.until': 'end' }), backends.gpu, 100);
  const [first, second, third] = history['cylinder.forceX'].slice(-3);
  expect(Math.abs((first + third) / (2 * second) - 1)).toBeLessThan(1e-3);
});

/** Every feature of the tunnel at once, with lengths, speeds and densities in these units. */
function everything({ length = 1, speed = 1, density = 1 } = {}) {
  const lengths = (...values) => values.map((value) => value * length);
  const [time, stream] = [length / speed, { type: 'farfield', velocity: [speed, 0.2 * speed] }];
  const disc = (x, y, radius) => `circle(${lengths(x, y, radius)})`;
  return {
    ...{ gamma: 1.4, mach: (0.3 * density ** 0.2) / speed, referenceDensity: density },
    ...{ viscosity: 0.5 * length * speed, turbulence: 'wale' },
    grid: {
      ...{ lower: lengths(-2, -1.5), upper: lengths(3, 2) },
      focus: { lower: lengths(-1, -0.5), upper: lengths(1.1, 1), spacing: 0.1 * length, growth: 1.4 },
    },
    sides: { xLower: stream, xUpper: stream, yLower: 'no-slip', yUpper: stream },
    bodies: {
      post: { distance: disc(0, 0.7, 0.17) },
      paddle: {
        distance: `box(${lengths(-0.8, -0.2, -0.4, 0.25)})`,
        motion: { translate: [`${0.3 * speed}*t`, 0], rotate: `20*sin(3*t/${time})`, about: lengths(-0.6, 0) },
      },
      buoy: {
        distance: disc(0.6, 0, 0.23),
        spring: { mass: 4 * density * length ** 2, stiffness: [3, 5].map((k) => k * density * speed ** 2) },
      },
    },
    initial: { density, velocity: stream.velocity },
    tracers: { dye: { initial: `x/${length}`, diffusivity: length * speed } },
    probes: { near: lengths(1.3, 0.4) },
    average: { from: 0 },
    scheme: { pressureTolerance: 1e-7 },
    time: { end: 1.5 * time },
  };
}

const TUMBLING = {
  ...{ mach: 0, gamma: 1.4, turbulence: 'wale', probes: { near: [0.9, 0.8, 0.1] }, average: { from: 0 } },
  grid: { boundary: ['wall', 'periodic', 'wall'], focus: { lower: 0.2, upper: 0.8, spacing: 0.08, growth: 1.3 } },
  bodies: {
    egg: {
      distance: 'hypot(x - 0.5, 1.2*(y - 0.5), z - 0.5) - 0.22',
      motion: { translate: ['0.1*t', 0, '-0.1*t'], rotate: ['40*t', '-30*t', '50*t'], about: [0.5, 0.45, 0.5] },
    },
  },
  initial: { density: 1, velocity: [1, 2, 3].map((k) => `0.3*${wave(k)}`) },
  scheme: { pressureTolerance: 1e-7 },
  time: { end: 1 },
};

function expectSameRun(actual, expected, units) {
  expectSameFindings(findings(actual, units), findings(expected));
  const { length = 1, speed = 1, density = 1 } = units ?? {};
  for (const [ending, unit] of [
    [/moment.?$/, density * (speed * length) ** 2],
    [/\.[xyz]$/, length],
  ]) {
    const values = columnsOf(actual.history, ending).map((value) => value / unit);
    expect(relativeError(values, columnsOf(expected.history, ending)), ending.source).toBeLessThan(2e-3);
  }
}

describe('with every feature at once', () => {
  test.each([
    ['gpu', 'in 2D', everything()],
    ['hardware', 'in 3D', TUMBLING],
  ])('the %s tuning agrees with the CPU %s', async (tuning, _, definition) => {
    expectSameRun(await solve(definition, backends[tuning], 4), await solve(definition, cpuBackend(), 4));
  });

  test('the units do not matter', async () => {
    const units = { length: 256, speed: 1 / 16, density: 1024, tracer: 1 };
    expectSameRun(await solve(everything(units), backends.gpu, 4), await solve(everything(), backends.gpu, 4), units);
  });

  test.each(['gpu', 'cpu'])('a run goes on bit for bit from a checkpoint, on the %s', async (name) => {
    const whole = await BackendSimulation.create(everything(), backends[name]);
    await whole.step(3);
    const resumed = await BackendSimulation.resume(await whole.checkpoint(), backends[name]);
    for (const each of [whole, resumed]) await each.step(2);
    expect(await resumed.readFields()).toEqual(await whole.readFields());
    expect(resumed.readHistory()).toEqual(whole.readHistory());
    for (const each of [whole, resumed]) await each.dispose();
  });
});
