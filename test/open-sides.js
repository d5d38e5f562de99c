import { describe, expect, test } from 'vitest';
import { errorTable } from '../src/analysis/norms';
import { builtInCase } from '../src/case/built-in';
import { extent } from '../src/common/field';
import { measureWedge } from '../src/verify/shocks';
import { heldIn, total, tunnel, volumeOf } from './open-cases';
import { largest, mean, solve } from './support';

/** Inflows and outflows against exact solutions, on one back end. `some` picks from the variants of a test. */
export function describeOpenSides(backends, name, some = (all) => all) {
  const run = (definition, steps) => solve(definition, backends[name], steps);
  const linf = ({ fields, exact }) => errorTable(fields, exact).linf;

  describe('an inflow', () => {
    test("converges to Poiseuille's flow at second order", async () => {
      const errorOn = async (n) => {
        const profile = ['4*y*(1 - y)', 0];
        const sides = {
          xLower: { type: 'inflow', velocity: profile },
          xUpper: 'outflow',
          yLower: 'no-slip',
          yUpper: 'no-slip',
        };
        const exact = { velocity: profile, pressureDeviation: '8*viscosity*(1 - x)' };
        const { fields, exact: expected } = await run(
          tunnel([n, n], 1, { viscosity: 0.2, sides, exact, time: { end: 1.5 } }),
        );
        return errorTable(fields, expected).l1;
      };
      const [coarse, fine] = [await errorOn(10), await errorOn(20)];
      expect(fine.u1).toBeLessThan(2e-3);
      for (const key of ['u1', 'densityDeviation'])
        expect(Math.log2(coarse[key] / fine[key]), key).toBeGreaterThan(1.8);
    });

    test('that varies in time moves all the fluid, against the pressure of its inertia', async () => {
      const sides = {
        xLower: { type: 'inflow', velocity: ['1 + sin(3*t)'] },
        xUpper: { type: 'outflow', pressureDeviation: 7 },
      };
      const exact = { velocity: ['1 + sin(3*t)'], pressureDeviation: '7 + 3*cos(3*t)*(2 - x)' };
      const errors = linf(await run(tunnel([31], 2, { sides, exact, time: { end: 1, maxStep: 0.002 } })));
      expect(errors.u1).toBeLessThan(1e-5);
      expect(errors.densityDeviation).toBeLessThan(0.02);
    });

    test('brings its dye, which flushes the channel', async () => {
      const sides = { xLower: { type: 'inflow', velocity: [1, 0], tracers: { dye: 3 } }, xUpper: 'outflow' };
      const { tracers } = (await run(tunnel([32, 2], 1, { sides, tracers: { dye: 0 }, time: { end: 0.5 } }))).fields;
      expect([tracers.dye[4], mean(tracers.dye), tracers.dye[27]]).toEqual(
        [3, 1.5, 0].map((value) => expect.closeTo(value, 3)),
      );
    });

    test.each(some([0.02, 1]))('fills a closed vessel with all the mass that it brings, at ε = %f', async (mach) => {
      const sides = { xLower: { type: 'inflow', momentum: [`${0.1 * mach}*(1 + y)`, 0] } };
      const bodies = { post: { distance: 'circle(0.5, 0.45, 0.2)' } };
      const { initial, fields, grid } = await run(
        tunnel([17, 14], 1, {
          mach,
          sides,
          bodies,
          initial: { density: 1, velocity: 0 },
          scheme: { pressureTolerance: 1e-6 },
        }),
      );
      const stored = volumeOf(grid) * (heldIn(fields, fields.density) - heldIn(initial, initial.density));
      expect(stored / (0.15 * mach)).toBeCloseTo(1, 4);
    });

    test('that is supersonic sweeps out what lay there, whatever the outflow asks for', async () => {
      const sides = {
        xLower: { type: 'inflow', velocity: [4], density: 1.5 },
        xUpper: { type: 'outflow', density: 0.5 },
      };
      const more = { mach: 1, sides, initial: { density: 1, velocity: [4] }, scheme: { shocks: true } };
      const { density, velocity } = (await run(tunnel([40], 1, more))).fields;
      expect(largest([...density.map((rho) => rho - 1.5), ...velocity[0].map((u) => u - 4)])).toBeLessThan(1e-4);
    });
  });

  describe('an outflow', () => {
    test.each(some([0, 0.3]))('lets out all that has come in and is not stored, at ε = %f', async (mach) => {
      const sides = { xLower: { type: 'inflow', momentum: ['2*y', 0] }, xUpper: 'outflow' };
      const probes = Object.fromEntries(Array.from({ length: 10 }, (_, j) => [`p${j}`, [2, (j + 0.5) / 10]]));
      const bodies = { post: { distance: 'circle(0.6, 0.5, 0.2)' } };
      const more = { mach, viscosity: 0.05, sides, probes, bodies, time: { end: 0.4, maxStep: 0.002 } };
      const { initial, fields, history, grid } = await run(tunnel([20, 10], [2, 1], more));
      const rateAt = (step) =>
        mean(
          Object.keys(probes).map((name) => history[`${name}.u1`][step] * (history[`${name}.density`]?.[step] ?? 1)),
        );
      const left = total(
        history.time.map(
          (time, i) => ((rateAt(i) + rateAt(Math.max(0, i - 1))) * (time - (history.time[i - 1] ?? 0))) / 2,
        ),
      );
      const stored = volumeOf(grid) * (heldIn(fields, fields.density) - heldIn(initial, initial.density));
      // The probes read the centres of the last cells, so half of what those have stored has passed them.
      const passed =
        (volumeOf(grid) * total(fields.density.filter((_, cell) => cell % 20 === 19).map((rho) => rho - 1))) / 2;
      expect((left + stored - passed) / 0.4).toBeCloseTo(1, 3);
    });

    test('lets a vortex leave that flows back in', async () => {
      const swirl = '25*exp(-((x - 0.5)^2 + (y - 0.5)^2)/0.02)';
      const initial = { density: 1, velocity: [`1 - (y - 0.5)*${swirl}`, `(x - 0.5)*${swirl}`] };
      const { initial: start, fields } = await run(tunnel([32, 32], 1, { initial, time: { end: 1.5 } }));
      expect(extent(start.velocity[0]).lowest).toBeLessThan(-0.4);
      expect(largest([...fields.velocity[0].map((u) => u - 1), ...fields.velocity[1]])).toBeLessThan(0.02);
    });

    test.each(some([{}, { method: 'explicit' }]))(
      'that absorbs gives back under 5% of a pulse, with %j',
      async (scheme) => {
        const echo = async (absorb) => {
          const pulse = '0.01*exp(-((x - 0.6)/0.06)^2)';
          const initial = { densityDeviation: pulse, velocity: [`mach*sqrt(gamma)*${pulse}`] };
          const time = { end: (0.8 * 0.1) / Math.sqrt(1.4), acousticCfl: 0.5 };
          const { fields } = await run(
            tunnel([200], 1, { mach: 0.1, sides: { xUpper: { type: 'outflow', absorb } }, initial, scheme, time }),
          );
          return largest(fields.densityDeviation) / 0.01;
        };
        expect(await echo(true)).toBeLessThan(0.05);
        expect(await echo(false)).toBeGreaterThan(0.5);
      },
    );

    test('drives the fluid by its pressure', async () => {
      const sides = { xLower: { type: 'outflow', pressureDeviation: 6 }, xUpper: 'outflow' };
      const exact = { velocity: ['3*t', 0], pressureDeviation: '3*(2 - x)' };
      const errors = linf(await run(tunnel([15, 4], [2, 1], { sides, initial: { density: 1, velocity: 0 }, exact })));
      expect(Math.max(errors.u1, errors.densityDeviation)).toBeLessThan(1e-3);
    });
  });

  test('the shock at a wedge has the exact angle to 1°, at Mach 2', async () => {
    const overrides = {
      'grid.cells': [30, 20],
      'grid.upper': [1.5, 1.25],
      'let.speed': '2*sqrt(gamma)',
      'time.end': 3,
    };
    const result = await run(builtInCase('supersonic-wedge', overrides));
    const { angle, ratio } = measureWedge(result, result.fields.density, 2);
    expect(Math.abs(angle[0] - angle[1])).toBeLessThan(1);
    expect(ratio[0] / ratio[1]).toBeCloseTo(1, 1);
  });
}
