import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { builtInCase } from '../src/case/built-in';
import { resolveCase } from '../src/case/case';
import { outline } from '../src/case/problem';
import { cpuBackend } from '../src/cpu/backend';
import { eddyViscosity } from '../src/cpu/staggered/eddies';
import { flowOf } from '../src/cpu/staggered/flow';
import { indicesOf, layoutOf, placeAlong } from '../src/model/layout';
import { total, tunnel } from './open-cases';
import { largest, relativeError, SEED, solve } from './support';

const run = (definition, steps) => solve(definition, cpuBackend(), steps);

describe('implicit viscosity', () => {
  test('lets a vortex decay at its rate, in few steps', async () => {
    const velocity = ['decay*sin(pi*x)*cos(pi*y)', '-decay*cos(pi*x)*sin(pi*y)'];
    const { fields, exact, progress } = await run({
      ...{ mach: 0, gamma: 1.4, viscosity: 100, let: { decay: 'exp(-200*pi^2*t)' } },
      grid: { cells: [24, 23], boundary: 'wall' },
      scheme: { grid: 'staggered' },
      initial: { density: 1, velocity },
      exact: { velocity },
      time: { end: 1e-3 },
    });
    expect(relativeError(fields.velocity[0], exact.velocity[0])).toBeLessThan(1e-3);
    expect(progress.limits).toEqual({ decay: 32 });
  });

  test.each([0, 1e-3])('builds the pressure along a long channel within four steps, at ε = %f', async (mach) => {
    const { history } = await run(
      tunnel([40, 12], [20, 1], {
        mach,
        viscosity: 100,
        grid: { cells: [40, 12], upper: [20, 1], boundary: ['wall', 'no-slip'] },
        sides: { xLower: { type: 'inflow', velocity: ['6*y*(1 - y)', 0] }, xUpper: 'outflow' },
        probes: { middle: [5, 0.5] },
        time: { end: 100 },
      }),
      4,
    );
    expect(history['middle.pressureDeviation'].at(-1) / (12 * 100 * 15)).toBeCloseTo(1, 1.4);
  });

  test('is stable beside slivers, and gives any body the whole of the force that drives the fluid past it', async () => {
    const size = fc.integer({ min: 60, max: 300 }).map((n) => n / 1000);
    await fc.assert(
      fc.asyncProperty(size, size, fc.constantFrom(1, 100), async (width, height, viscosity) => {
        const { history, solids } = await run({
          ...{ mach: 0, gamma: 1.4, viscosity, force: [1, 0.5], grid: { cells: [12, 10] } },
          bodies: { block: { distance: `max(abs(x - 0.5) - ${width}, abs(y - 0.5) - ${height})` } },
          initial: { density: 1, velocity: 0 },
          time: { end: 10 / viscosity },
        });
        expect(history['block.forceX'].at(-1)).toBeCloseTo(total(solids.fraction) / 120, 2);
      }),
      { seed: SEED, numRuns: 4, examples: [[0.2, 0.198, 1]] },
    );
  });

  test('is taken by a plain box at Re = 0.01, which then needs no more steps than at Re = 20', async () => {
    const cavity = (viscosity, more) =>
      run(builtInCase('lid-driven-cavity', { viscosity, 'grid.cells': [16, 16], 'time.end': 3, ...more }));
    const [creeping, usual, staggered] = [
      await cavity(100),
      await cavity(0.05),
      await cavity(0.05, { 'scheme.grid': 'staggered' }),
    ];
    expect([creeping.isStaggered, usual.isStaggered]).toEqual([true, false]);
    expect(creeping.progress.steps).toBeLessThanOrEqual(Math.min(usual.progress.steps, staggered.progress.steps));
    // Stokes flow has no upstream or downstream.
    const [u] = creeping.fields.velocity;
    const mirrored = u.map((_, cell) => u[cell + 15 - 2 * (cell % 16)]);
    expect(relativeError(u, mirrored)).toBeLessThan(1e-3);
  });
});

describe('implicit diffusion', () => {
  const still = (tracers, more) => ({
    ...{ mach: 0, gamma: 1.4, grid: { cells: [24, 16], boundary: ['wall', 'periodic'] } },
    ...{ scheme: { grid: 'staggered' }, initial: { density: 1, velocity: [0, 0] }, tracers, time: { end: 0.1 } },
    ...more,
  });

  test('damps a wave at its rate, and keeps all of a spot', async () => {
    const { initial, fields, progress } = await run(
      still({
        wave: { initial: 'cos(pi*x)', diffusivity: 2 },
        spot: { initial: 'hypot(x - 0.4, y - 0.5) < 0.05', diffusivity: 2 },
      }),
    );
    expect(largest(fields.tracers.wave) / largest(initial.tracers.wave) / Math.exp(-0.2 * Math.PI ** 2)).toBeCloseTo(
      1,
      2,
    );
    expect(total(fields.tracers.spot) / total(initial.tracers.spot)).toBeCloseTo(1, 4);
    expect(progress.steps).toBeLessThan(45);
  });

  test('conducts between walls that hold it', async () => {
    const sides = {
      xLower: { type: 'wall', tracers: { heat: 300 } },
      xUpper: { type: 'wall', tracers: { heat: 310 } },
    };
    const { fields } = await run(still({ heat: { initial: 300, diffusivity: 100 } }, { sides }));
    const line = fields.tracers.heat.map((_, cell) => (10 * ((cell % 24) + 0.5)) / 24);
    expect(
      relativeError(
        fields.tracers.heat.map((heat) => heat - 300),
        line,
      ),
    ).toBeLessThan(1e-5);
  });
});

describe('the eddy viscosity', () => {
  const box = { mach: 0, gamma: 1.4, turbulence: 'wale', initial: { density: 1, velocity: 0 }, time: { end: 1 } };

  /** In a flow whose velocity is this matrix times the place. */
  function viscosityIn(slopes) {
    const model = outline(resolveCase({ ...box, grid: { cells: [4, 4, 4], upper: 2, boundary: 'wall' } }));
    const layout = layoutOf(model);
    const velocity = slopes.map((row, axis) =>
      new Float64Array(layout.count).map((_, face) =>
        total(row.map((slope, along) => slope * 0.5 * (placeAlong(layout, face, along) + (along === axis ? 0 : 0.5)))),
      ),
    );
    const found = eddyViscosity(model, flowOf(model, { velocity, enthalpy: new Float64Array(layout.count) }));
    return Array.from(indicesOf(layout).indexOf, (index) => found[index]);
  }

  test('is 0 in pure shear, and (2/3)^(1/4) (CΔ)² Ω in a rotation', () => {
    const none = [0, 0, 0];
    expect(largest(viscosityIn([[0, 3, 1], none, none]))).toBeLessThan(1e-12);
    for (const viscosity of viscosityIn([[0, -3, 0], [3, 0, 0], none]))
      expect(viscosity).toBeCloseTo((2 / 3) ** 0.25 * (0.325 * 0.5) ** 2 * 3, 12);
  });

  test('takes energy from a vortex, and no momentum', async () => {
    const velocity = ['0.3 + sin(2*pi*x)*cos(2*pi*y)', '-cos(2*pi*x)*sin(2*pi*y)'];
    const vortex = {
      ...box,
      grid: { cells: [12, 12] },
      initial: { density: 1, velocity },
      scheme: { grid: 'staggered' },
    };
    const [eddying, plain] = [await run(vortex), await run({ ...vortex, turbulence: 'none' })];
    const energyOf = ({ fields }) => total(fields.velocity[1].map((v) => v ** 2));
    // The model's 2ν S:S, integrated over the exact vortex, is 5.1% of its energy in unit time.
    expect(energyOf(eddying) / energyOf(plain)).toBeCloseTo(Math.exp(-0.051), 2);
    expect(total(eddying.fields.velocity[0]) / 144).toBeCloseTo(0.3, 4);
  });
});
