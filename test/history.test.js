import { describe, expect, test } from 'vitest';
import { lateBehaviour } from '../src/analysis/late-behaviour';
import { cpuBackend } from '../src/cpu/backend';
import { tellingSlice } from '../src/model/slice';
import { BackendSimulation } from '../src/simulation';
import { tunnel } from './open-cases';
import { largest, solve } from './support';

test('probes and averages follow a wave that passes, in metres and seconds', async () => {
  const wave = (x, t) => `3*sin(2*pi*(${x} - 20*${t})/500)`;
  const { history, fields } = await solve(
    {
      mach: 0,
      gamma: 1.4,
      grid: { cells: [64, 1], lower: -100, upper: 400 },
      initial: { density: 1.2, velocity: [20, wave('x', 0)] },
      probes: { mast: [130, 0] },
      average: { from: 12.5 },
      scheme: { preset: 'fast' },
      time: { end: 25, maxStep: 0.1 },
    },
    cpuBackend(),
  );
  const turn = (x, t) => (2 * Math.PI * (x - 20 * t)) / 500;
  expect(largest(history['mast.u2'].map((v, i) => v - 3 * Math.sin(turn(130, history.time[i]))))).toBeLessThan(0.005);
  const halfPeriodMean = (cell) => (6 / Math.PI) * Math.cos(turn(-100 + ((cell + 0.5) * 500) / 64, 25));
  expect(largest(fields.mean.velocity[1].map((v, cell) => v - halfPeriodMean(cell)))).toBeLessThan(0.001);
});

test('the late behaviour is that of whole periods, and a drift has no frequency', () => {
  const time = Float64Array.from({ length: 2000 }, (_, i) => (i / 200) ** 1.1);
  const lift = time.map((t) => (t < 3 ? 50 : 2 + 0.5 * Math.sin(2 * Math.PI * 0.7 * t)));
  const late = lateBehaviour({ time, lift, drift: time }, 4);
  expect([late.lift.mean, late.lift.amplitude, late.lift.frequency]).toEqual(
    [2, 0.5, 0.7].map((value) => expect.closeTo(value, 3)),
  );
  expect(late.drift.frequency).toBeNull();
});

test.each([
  [0.5, 5],
  [0.15, 1],
])('a picture of a ball at z = %f shows layer %i', async (z, layer) => {
  const bodies = { ball: { distance: `sphere(0.5, 0.5, ${z}, 0.14)` } };
  const { problem } = await BackendSimulation.create(tunnel([20, 20, 10], 1, { bodies }), cpuBackend());
  expect(tellingSlice(problem)).toEqual({ normal: 2, layer });
});

describe('the late behaviour', () => {
  const time = Float64Array.from({ length: 1000 }, (_, i) => i / 40);
  const lateOf = (signal, scale) => lateBehaviour({ time, own: time.map(signal) }, 0, { own: scale }).own;

  test.each([0.02, -0.3])('of a swing that drifts by %f has the amplitude and the frequency of the swing', (drift) => {
    const late = lateOf((t) => 0.7 + (drift * t) / 25 + 0.008 * Math.sin(2 * Math.PI * 0.33 * t));
    expect([late.amplitude / 0.008, late.frequency / 0.33, late.drift / drift]).toEqual(
      [1, 1, 1].map((one) => expect.closeTo(one, 2)),
    );
  });

  test('of a value that creeps to its end is all drift', () =>
    expect(lateOf((t) => 1 + Math.exp(-t / 2))).toMatchObject({
      amplitude: 0,
      drift: expect.closeTo(-1, 4),
      frequency: null,
    }));

  test('of a pulse has half its height, and no drift', () =>
    expect(lateOf((t) => 3 * Math.exp(-((t - 12) ** 2)))).toMatchObject({
      amplitude: expect.closeTo(1.5),
      drift: expect.closeTo(0),
    }));

  test('of rounding has no frequency, and of a faint wave has', () => {
    const frequencyAt = (height) => lateOf((t) => 0.76 + height * Math.sin(t), 1).frequency;
    expect([frequencyAt(5e-15), frequencyAt(2e-7), frequencyAt(1e-4)]).toEqual([
      null,
      null,
      expect.closeTo(0.5 / Math.PI, 4),
    ]);
  });
});
