import { expect, test } from 'vitest';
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
