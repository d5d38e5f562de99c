import { describe, expect, test } from 'vitest';
import { builtInCase } from '../src/case/built-in';
import { RunError } from '../src/common/errors';
import { BackendSimulation } from '../src/simulation';
import { largest, solve, useBackends } from './support';

const backends = useBackends();

const tube = (initial, time, more) => ({
  mach: 1,
  gamma: 2,
  grid: { cells: [64], boundary: ['wall'] },
  initial,
  time,
  ...more,
});
const vortex = (overrides) => builtInCase('travelling-vortex', { 'grid.cells': [20, 20], ...overrides });

describe.each(['gpu', 'cpu'])('on the %s', (name) => {
  test('the last two steps share what remains', async () => {
    const { progress } = await solve(vortex({ 'time.step': 0.01, 'time.end': 0.0501 }), backends[name]);
    expect(progress).toMatchObject({ time: 0.0501, steps: 6, lastStep: expect.closeTo(0.00505, 12) });
  });

  test.each(['time.step', 'time.maxStep'])('%s that divides the time leaves no extra step', async (key) => {
    const { progress } = await solve(vortex({ [key]: 0.001, 'time.end': 0.3 }), backends[name]);
    expect(progress).toMatchObject({ time: 0.3, steps: 300 });
  });

  test('time.acousticCfl resolves sound', async () => {
    const { progress } = await solve(
      tube({ density: 2, velocity: [0] }, { end: 1, acousticCfl: 0.5 }),
      backends[name],
      1,
    );
    // The speed of sound is √(γρ) = 2.
    expect(progress.lastStep).toBeCloseTo(0.5 / 64 / 2, 8);
  });

  test('uniform fluid at rest stays so, in one step', async () => {
    const { fields, progress } = await solve(tube({ density: 1.9, velocity: [0] }, { end: 5 }), backends[name]);
    expect(progress.steps).toBe(1);
    expect([largest(fields.velocity[0]), largest(fields.densityDeviation)]).toEqual([0, 0]);
  });

  test('fluid at rest under a pressure jump takes a step that its acceleration allows', async () => {
    const definition = tube(
      { density: 'x < 0.5 ? 2 : 1', velocity: [0] },
      { end: 0.2 },
      { scheme: { reconstruction: 'cweno' } },
    );
    const first = await solve(definition, backends[name], 1);
    expect(largest(first.fields.velocity[0]) * first.progress.lastStep * 64).toBeLessThan(0.45);
    // The exact middle state of this dam break.
    expect((await solve(definition, backends[name])).fields.density[31]).toBeCloseTo(1.4538, 1);
  });

  test('the default step is stable along the diagonal in 3D, where 0.45 is not', async () => {
    const ripple = async (scheme) => {
      const initial = { densityDeviation: 0, velocity: ['1 + 1e-4*sin(1000*(x + 2*y*y + 3*z*x))', 1, 1] };
      const { fields } = await solve(
        { mach: 1e-3, gamma: 2, grid: { cells: [6, 6, 6] }, initial, scheme, time: { end: 100 } },
        backends[name],
        40,
      );
      return largest(fields.velocity[0].map((u) => u - 1));
    };
    expect(await ripple({})).toBeLessThan(1e-4);
    expect(await ripple({ cfl: 0.45 })).toBeGreaterThan(1e-2);
  });

  test('a blow-up names the step, time, cell and cause, and keeps the last good state', async () => {
    const simulation = await BackendSimulation.create(vortex({ 'time.step': 0.2, 'time.end': 100 }), backends[name]);
    const error = await simulation.run().catch((caught) => caught);
    expect(error).toBeInstanceOf(RunError);
    expect(error.message).toMatch(
      /blew up in step \d+, at t = [\d.]+: .* in cell \(\d+, \d+\) at x = .*\nLikely cause: time.step/,
    );
    expect(error.message).toContain(`in step ${simulation.progress.steps + 1},`);
    expect((await simulation.readFields()).velocity[0].every(Number.isFinite)).toBe(true);
  });

  test('a vacuum stops the run', async () => {
    const parting = tube({ density: 1, velocity: ['x < 0.5 ? -8 : 8'] }, { end: 1 });
    await expect(solve(parting, backends[name])).rejects.toThrow(/density is no longer positive in cell/);
  });

  test('a solve that does not converge is an error with advice', async () => {
    const definition = tube(
      { densityDeviation: 0, velocity: ['x'] },
      { end: 1 },
      { mach: 0, scheme: { pressureSolver: 'jacobi' } },
    );
    definition.grid.cells = [2000];
    await expect(solve(definition, backends[name])).rejects.toThrow(
      /\(jacobi\) does not converge.*step 1.*\n.*auto or fft/,
    );
  });

  test('auto takes Jacobi for slow sound and the Fourier solve for fast', async () => {
    const used = async (mach) => (await solve(vortex({ mach }), backends[name], 2)).progress.solves.iterations;
    expect(await used(1)).toMatchObject({ cg: 0, fft: 0 });
    expect(await used(1e-2)).toMatchObject({ cg: 0, jacobi: 0 });
  });
});

test('the result does not depend on how the steps are batched', async () => {
  const definition = builtInCase('cylindrical-explosion', { 'grid.cells': [32, 32], 'time.end': 0.6 });
  const stepwise = await BackendSimulation.create(definition, backends.gpu);
  while (stepwise.progress.time < 0.6) await stepwise.step();
  const atOnce = await solve(definition, backends.gpu, 1000);
  expect(atOnce.progress).toEqual(stepwise.progress);
  expect(atOnce.fields).toEqual(await stepwise.readFields());
});
