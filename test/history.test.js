import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lateBehaviour } from '../src/analysis/late-behaviour';
import { cpuBackend } from '../src/cpu/backend';
import { tunnel } from './open-cases';
import { jsonCommand, largest, readNpz, solve, useFolder } from './support';

const cwd = useFolder();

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

test('the pressure round a cylinder has no stripes', async () => {
  const more = { viscosity: 0.02, bodies: { post: { distance: 'circle(0.6, 0.5, 0.17)' } }, time: { end: 0.3 } };
  const pressure = (await solve(tunnel([40, 20], [2, 1], more), cpuBackend())).fields.pressureDeviation;
  const isFar = (cell) => Math.hypot((cell % 40) - 11.5, Math.floor(cell / 40) - 9.5) > 6.5;
  // The fourth difference of a stripe is 16 times its height. Close to the body the pressure itself is too rough to tell.
  const heights = [1, 40].flatMap((step) =>
    [...pressure.keys()].map((cell) => {
      const row = [-2, -1, 0, 1, 2].map((k) => cell + k * step);
      const isClear = cell % 40 >= 2 && cell % 40 < 38 && row.every((each) => each >= 0 && each < 800) && isFar(cell);
      return isClear ? row.reduce((sum, each, k) => sum + [1, -4, 6, -4, 1][k] * pressure[each], 0) / 16 : 0;
    }),
  );
  expect(largest(heights) / largest(pressure)).toSatisfy((share) => share > 0 && share < 0.005);
});

describe.each(['cpu', 'gpu'])('a run with all of it on the %s', (backend) => {
  const definition = tunnel([20, 12], [2, 1.2], {
    mach: 0.1,
    viscosity: 0.02,
    sides: {
      xLower: { type: 'inflow', velocity: ['1 + 0.2*y', 0], tracers: { dye: 'y < 0.5' } },
      xUpper: { type: 'outflow', absorb: true },
    },
    bodies: { drum: { distance: 'circle(0.7, 0.6, 0.25)', velocity: ['0.6 - y', 'x - 0.7'] } },
    tracers: { dye: 0 },
    probes: { wake: [1.4, 0.5] },
    average: { from: 0.05 },
    output: { every: 0.1, formats: ['npz', 'vtk', 'zarr'], fields: ['vorticity'] },
  });
  const path = (...names) => join(cwd, backend, ...names);
  const contents = (out) =>
    readdirSync(path(out), { recursive: true })
      .filter((name) => name !== 'run.json' && statSync(path(out, name)).isFile())
      .map((name) => [name, readFileSync(path(out, name), 'base64')]);

  test('writes its history and its bodies, and resumes bit for bit', async () => {
    writeFileSync(join(cwd, 'case.json'), JSON.stringify(definition));
    const run = (end, out) =>
      jsonCommand(`run case.json --backend ${backend} --set time.end=${end} --out ${backend}/${out}`, cwd);
    const [whole] = await Promise.all([run(0.3, 'whole'), run(0.1, 'parts')]);
    await jsonCommand(`run --resume ${backend}/parts --set time.end=0.3`, cwd);
    expect(contents('parts')).toEqual(contents('whole'));

    const [heading, ...rows] = readFileSync(path('whole/history.csv'), 'utf8').trim().split('\n');
    expect(heading).toBe('time,drum.forceX,drum.forceY,wake.u1,wake.u2,wake.pressureDeviation,wake.density,wake.dye');
    expect(rows).toHaveLength(whole.steps);
    expect(rows.at(-1).split(',').map(Number).slice(0, 3)).toEqual([0.3, ...whole.forces.drum]);
    expect(whole.late).toMatchObject({
      from: 0.05,
      columns: { 'drum.forceX': { mean: expect.toSatisfy((drag) => drag > 0) } },
    });

    const [final, frame] = ['final.npz', 'frames/frame-00002.npz'].map((name) => readNpz(path('whole', name)));
    expect([final.solid.values[20 * 6 + 7], final.solid.values[0], final.meanVelocity.shape]).toEqual([
      1,
      0,
      [2, 12, 20],
    ]);
    expect([frame.solid, frame.vorticity.shape]).toEqual([final.solid, [12, 20]]);
    expect(readFileSync(path('whole/frames/frame-00002.vti'), 'latin1')).toContain('Name="solid"');
    expect(readdirSync(path('whole/fields.zarr'))).toContain('solid');
  });
});
