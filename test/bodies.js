import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { errorTable } from '../src/analysis/norms';
import { anyOpenCase, expectSameFindings, findings, inFluid, total, tunnel, volumeOf } from './open-cases';
import { SCHEMES } from './open-sides';
import { inOtherUnits, roughCase, wave } from './rough-cases';
import { joined, largest, momentumOf, relativeError, SEED, solve } from './support';

/** Bodies and their forces against exact answers, on one back end. `some` picks from the variants of a test. */
export function describeBodies(backends, name, some = (all) => all) {
  const run = (definition, steps) => solve(definition, backends[name], steps);

  describe('a body along the grid', () => {
    test.each(
      some([
        ['wall', 0, {}],
        ['no-slip', 0, { preset: 'fast' }],
        ['no-slip', 0.01, { order: 'high' }],
        ['wall', 1, { shocks: true }],
      ]),
    )('is a %s side, at ε = %f with %j', async (kind, mach, scheme) => {
      const common = {
        ...roughCase([9, 8], ['periodic', kind], mach, scheme),
        viscosity: kind === 'wall' ? 0 : 0.03,
        force: [0.2, '-1 - y'],
        tracers: { dye: wave(2) },
      };
      const [bySide, byBody] = [
        await run({ ...common, grid: { ...common.grid, upper: [1, 1] } }, 8),
        await run(
          { ...common, grid: { cells: [9, 11], upper: [1, 11 / 8] }, bodies: { lid: { distance: '1 - y' } } },
          8,
        ),
      ];
      const flowOf = ({ fields }) =>
        joined([...fields.velocity, fields.tracers.dye].map((field) => inFluid(field, fields)));
      expect(relativeError(flowOf(byBody), flowOf(bySide))).toBeLessThan(5e-5);
      expect(
        relativeError(inFluid(byBody.fields.densityDeviation, byBody.fields), bySide.fields.densityDeviation),
      ).toBeLessThan(2e-3);
    });

    test('is four walls if it frames the fluid', async () => {
      const common = roughCase([8, 8], 'wall', 0.1);
      const frame = {
        grid: { cells: [10, 10], lower: -1 / 8, upper: 9 / 8 },
        bodies: { frame: { distance: '-box(0, 0, 1, 1)' } },
      };
      const [bySides, byBody] = [
        await run({ ...common, grid: { ...common.grid, upper: 1 } }, 8),
        await run({ ...common, ...frame }, 8),
      ];
      const flowOf = ({ fields }) => joined(fields.velocity.map((field) => inFluid(field, fields)));
      expect(relativeError(flowOf(byBody), flowOf(bySides))).toBeLessThan(5e-5);
    });

    test.each(
      some([
        [0, { preset: 'fast' }],
        [0.5, { order: 'high' }],
        [1, { shocks: true }],
      ]),
    )('lets nothing through, though it is one cell thick, at ε = %f with %j', async (mach, scheme) => {
      const left = (value) => `(x < 0.5)*${value}`;
      const { fields, warnings } = await run({
        mach,
        gamma: 1.4,
        viscosity: 0.01,
        grid: { cells: [21, 10], boundary: 'wall' },
        bodies: { plate: { distance: 'box(10/21, -1, 11/21, 2)' } },
        initial: { densityDeviation: left(0.5), velocity: [left(wave(1)), left(wave(2))] },
        tracers: { dye: left(1) },
        scheme: { ...scheme, pressureTolerance: 1e-6 },
        time: { end: 0.5 },
      });
      const beyond = (field) => largest(field.filter((_, cell) => cell % 21 > 10));
      expect(warnings.filter((text) => text.includes('plate'))).toEqual([]);
      expect(largest(fields.velocity[0])).toBeGreaterThan(0.05);
      expect(Math.max(...[...fields.velocity, fields.densityDeviation].map(beyond))).toBeLessThan(1e-5);
      expect(beyond(fields.tracers.dye)).toBe(0);
    });
  });

  test.each(some(SCHEMES))(
    "a surface that slides gives Couette's flow between two cylinders, with %j",
    async (scheme) => {
      const errorOn = async (n) => {
        const rate = '(0.81/(x^2 + y^2) - 1)/(0.81/0.16 - 1)';
        const { fields, exact } = await run({
          mach: 0,
          gamma: 2,
          viscosity: 0.4,
          grid: { cells: [n, n], lower: -1, upper: 1 },
          bodies: {
            drum: { distance: 'circle(0, 0, 0.4)', velocity: ['-y', 'x'] },
            shell: { distance: '-circle(0, 0, 0.9)' },
          },
          initial: { density: 1, velocity: 0 },
          exact: { velocity: [`-y*${rate}`, `x*${rate}`] },
          scheme,
          time: { end: 0.4 },
        });
        return errorTable(fields, exact).l1.u1;
      };
      const [coarse, fine] = [await errorOn(14), await errorOn(28)];
      // Half a percent of the surface's speed, and better than the first order of a staircase.
      expect(fine).toBeLessThan(Math.min(0.005 * 0.4, coarse / 2));
    },
  );

  test.each(some(SCHEMES))(
    'without viscosity a stream slips along a slanted channel unchanged, with %j',
    async (scheme) => {
      const stream = { velocity: [1, 0.3] };
      const more = {
        sides: { xLower: { type: 'inflow', ...stream }, xUpper: 'outflow' },
        bodies: { banks: { distance: '0.25 - abs(y - 0.3*x - 0.36)' } },
        initial: { density: 1, ...stream },
        exact: stream,
        scheme,
        time: { end: 0.3 },
      };
      const { fields, exact } = await run(tunnel([30, 30], 1, more));
      expect(errorTable(fields, exact).linf.u1).toBeLessThan(0.01);
    },
  );

  test('sound round a body without viscosity does not grow', async () => {
    const { initial, fields } = await run({
      mach: 0.5,
      gamma: 1.4,
      grid: { cells: [16, 16], boundary: 'wall' },
      bodies: { post: { distance: 'circle(0.45, 0.52, 0.2)' } },
      initial: { densityDeviation: '0.05*cos(pi*x) + 0.03*cos(5*pi*y)', velocity: 0 },
      scheme: { preset: 'fast' },
      time: { end: 4, acousticCfl: 0.5 },
    });
    const energyOf = ({ densityDeviation, velocity }) =>
      total([...densityDeviation.map((sigma) => 1.4 * 0.25 * sigma ** 2), ...joined(velocity).map((u) => u ** 2)]);
    expect(energyOf(fields) / energyOf(initial)).toSatisfy((kept) => kept > 0.5 && kept < 1);
  });

  describe('the force on a body', () => {
    test.each(
      some([
        [[14, 12], 0, 0.02, {}],
        [[14, 12], 0.3, 0, { preset: 'fast' }],
        [[9, 8, 10], 0.01, 0.02, { tableau: 'pr222' }],
        [[14, 12], 1, 0, { method: 'explicit' }],
      ]),
    )('is what the fluid loses, on %j at ε = %f with ν = %f and %j', async (cells, mach, viscosity, scheme) => {
      const bodies = { ball: { distance: `sphere(0.5, 0.6, ${cells[2] ? 0.8 : 0}, 0.3)` } };
      const definition = {
        ...roughCase(cells, 'periodic', mach, { ...scheme, pressureTolerance: 1e-7 }),
        viscosity,
        bodies,
      };
      const { initial, fields, history, grid } = await run(definition, 10);
      const impulses = [...'XYZ']
        .slice(0, cells.length)
        .map((axis) =>
          total(history[`ball.force${axis}`].map((force, i) => force * (history.time[i] - (history.time[i - 1] ?? 0)))),
        );
      const [before, after] = [initial, fields].map((each) => momentumOf(each).map((q) => volumeOf(grid) * total(q)));
      expect(
        relativeError(
          impulses,
          before.map((q, axis) => q - after[axis]),
        ),
      ).toBeLessThan(1e-5);
    });

    test.each(some(SCHEMES))("in water at rest is Archimedes's, with %j", async (scheme) => {
      const { fields, history } = await run({
        mach: 0,
        gamma: 7,
        viscosity: 1e-6,
        force: [0, -9.81],
        grid: { cells: [20, 15], upper: [40, 30], boundary: 'wall' },
        bodies: { hull: { distance: 'box(10, 8, 22, 18)' } },
        initial: { density: 1000, velocity: 0 },
        scheme,
        time: { end: 5 },
      });
      expect(history['hull.forceY'].at(-1) / (1000 * 9.81 * 12 * 10)).toBeCloseTo(1, 3);
      expect(largest(joined(fields.velocity))).toBeLessThan(1e-3);
    });
  });

  test.each(some([0, 1e-3, 0.5]))(
    'a pocket that a body seals off stays at rest and keeps its pressure, at ε = %f',
    async (mach) => {
      const more = {
        mach,
        viscosity: 0.02,
        bodies: { ring: { distance: 'abs(circle(0.7, 0.5, 0.22)) - 0.07' } },
        probes: { inside: [0.7, 0.5] },
        scheme: { pressureTolerance: 1e-5 },
        time: { end: 0.2 },
        initial: { pressureDeviation: '0.5*(circle(0.7, 0.5, 0.22) < 0)', velocity: ['circle(0.7, 0.5, 0.22) > 0', 0] },
      };
      const { history } = await run(tunnel([32, 20], [1.6, 1], more));
      expect(Math.abs(history['inside.u1'].at(-1))).toBeLessThan(1e-3);
      expect(history['inside.pressureDeviation'].at(-1)).toBeCloseTo(0.5, 2);
    },
  );

  test('the default tolerance leaves the pressure within 5% of that of a strict solve, soon after an impulsive start', async () => {
    const more = {
      viscosity: 0.003,
      bodies: { post: { distance: 'circle(0.7, 0.55, 0.2)' } },
      probes: { ahead: [0.2, 0.5] },
    };
    const pressures = async (scheme) =>
      (await run(tunnel([60, 20], [3, 1], { ...more, scheme }), 40)).history['ahead.pressureDeviation'].slice(20);
    expect(relativeError(await pressures({}), await pressures({ pressureTolerance: 1e-6 }))).toBeLessThan(0.05);
  });

  test('scaling length, speed and density leaves sides, forces, probes and averages alone', () => {
    const units = [
      { length: 1e3, speed: 1, density: 1e3, tracer: 1 },
      { length: 3e-3, speed: 47, density: 0.02, tracer: 1e5 },
    ];
    const property = fc.asyncProperty(anyOpenCase, async (definition) => {
      const inUnits = async (each) => findings(await run(inOtherUnits(definition, each), 3), each);
      expectSameFindings(await inUnits(units[0]), await inUnits(units[1]));
    });
    return fc.assert(property, { seed: SEED, numRuns: name === 'cpu' ? 8 : 1, endOnFailure: true });
  });
}
