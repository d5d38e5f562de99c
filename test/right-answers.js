import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { errorTable } from '../src/analysis/norms';
import { builtInCase } from '../src/case/built-in';
import { extent } from '../src/common/field';
import { anyCase, inOtherUnits } from './rough-cases';
import { joined, largest, mean, relativeError, SEED, solve } from './support';

const still = (cells, more) => ({
  mach: 0,
  gamma: 1.4,
  grid: { cells },
  initial: { density: 1, velocity: 0 },
  ...more,
});
const linf = ({ fields, exact }) => errorTable(fields, exact).linf;

/** Flows that were once solved wrongly, or that are of a kind with those. `rounding` is the spacing of the back end's floats. */
export function describeRightAnswers(backends, name, rounding) {
  const run = (definition, steps) => solve(definition, backends[name], steps);

  describe('units', () => {
    test('scaling length, speed and density leaves the result alone', () => {
      const factor = (low, high) => fc.integer({ min: 10 * low, max: 10 * high }).map((tenths) => 10 ** (tenths / 10));
      const units = fc.record({
        length: factor(-7, 22),
        speed: factor(-9, 10),
        density: factor(-28, 15),
        tracer: factor(-20, 25),
      });
      const property = fc.asyncProperty(anyCase, units, async (definition, factors) => {
        const inUnits = async (each) => {
          const { fields, progress, warnings } = await run(inOtherUnits(definition, each), 3);
          const [velocity, pressure] = [joined(fields.velocity), [...fields.pressureDeviation]];
          const dye = joined(Object.values(fields.tracers)).map((value) => value / each.tracer);
          const time = (progress.time * each.speed) / each.length;
          return {
            velocity: velocity.map((u) => u / each.speed),
            pressure: pressure.map((pi) => pi / each.density / each.speed ** 2),
            dye: [1, ...dye],
            time: [time],
            warnings: warnings.length,
          };
        };
        // Neither is of order one, where WENO has the paper's δ instead.
        const [first, second] = [
          await inUnits({ length: 1e3, speed: 1, density: 1e3, tracer: 1 }),
          await inUnits({ ...factors, length: Math.abs(Math.log10(factors.length)) < 2 ? 300 : factors.length }),
        ];
        for (const key of ['velocity', 'dye', 'time'])
          expect(relativeError(second[key], first[key]), key).toBeLessThan(400 * rounding + 1e-9);
        expect(relativeError(second.pressure, first.pressure)).toBeLessThan(2e4 * rounding + 1e-9);
        expect(second.warnings).toBe(first.warnings);
      });
      return fc.assert(property, { seed: SEED, numRuns: 10, endOnFailure: true });
    });

    test.each(['second', 'high'])(
      'WENO at %s order keeps a jump in metres as it does one of order one',
      async (order) => {
        const shear = async (length, speed) => {
          const initial = { density: 1, velocity: [speed, `${speed}*(abs(x/${length} - 0.5) < 0.25)`] };
          const more = {
            grid: { cells: [64, 1], upper: length },
            initial,
            scheme: { order, reconstruction: 'cweno' },
            time: { end: length / speed / 2 },
          };
          return (await run(still([], more))).fields.velocity[1].map((v) => v / speed);
        };
        const [one, metres] = [await shear(1, 1), await shear(1e4, 0.1)];
        expect(relativeError(metres, one)).toBeLessThan(100 * rounding + 1e-10);
        expect(largest(metres.map((v) => v - 0.5))).toBeLessThan(0.5001);
      },
    );

    test('a blow-up is told in the units of the case', async () => {
      const initial = { density: 1e-20, velocity: ['x < 5e17 ? -8e5 : 8e5'] };
      const parting = {
        mach: 1e-15,
        gamma: 2,
        grid: { cells: [64], upper: [1e18], boundary: 'wall' },
        initial,
        time: { end: 1e13 },
      };
      await expect(run(parting)).rejects.toThrow(/at t = [\d.]+e\d+: .* at x = [\d.]+e1[67]/);
    });
  });

  describe.each(['second', 'high'])('a force across a wall, at %s order', (order) => {
    const boxed = (cells, more) => still(cells, { grid: { cells, boundary: 'wall' }, scheme: { order }, ...more });

    test.each([[[8, 25]], [[7, 24]], [[3, 2]], [[2, 1, 3]]])(
      'holds fluid at rest on %j by a straight pressure',
      async (cells) => {
        const force = [0.7, -9.81, 2].slice(0, cells.length);
        const line = force.map((f, axis) => `${f}*(${'xyz'[axis]} - 0.5)`).join(' + ');
        const errors = linf(
          await run(boxed(cells, { force, exact: { pressureDeviation: line, velocity: 0 }, time: { end: 0.5 } })),
        );
        expect(largest(Object.values(errors))).toBeLessThan(100 * rounding + 1e-10);
      },
    );

    test('changes only the pressure of a vortex', async () => {
      const initial = { density: 1, velocity: ['sin(pi*x)*cos(pi*y)', '-cos(pi*x)*sin(pi*y)'] };
      const vortex = async (force) =>
        joined((await run(boxed([8, 25], { initial, force, time: { end: 0.2, step: 0.005 } }))).fields.velocity);
      expect(relativeError(await vortex([3, -9.81]), await vortex(undefined))).toBeLessThan(100 * rounding + 1e-10);
    });

    test.each([
      [0, false, '-exp(x)', { pressureDeviation: 'expm1(1) - exp(x)' }],
      [0.5, false, '-2', { density: '(1 - x/7)^2.5' }],
      [0.5, true, '-2', { density: '(1 - x/7)^2.5' }],
    ])(
      'holds a smooth hydrostatic state to second order, at ε = %f, with shocks: %s',
      async (mach, shocks, gravity, column) => {
        const rest = { ...column, velocity: 0 };
        for (const rows of [11, 99]) {
          const more = {
            mach,
            force: [gravity],
            initial: rest,
            exact: rest,
            scheme: { order, shocks },
            time: { end: 1, maxStep: 0.5 / rows },
          };
          const result = await run(boxed([rows], more));
          expect(result.warnings).toEqual([]);
          expect(largest(Object.values(linf(result)))).toBeLessThan(0.15 / rows ** 2);
        }
      },
    );
  });

  describe('times', () => {
    test.each([
      ['a pulse', 'exp(-((t - 3.3)/0.05)^2)', 10, 0.05 * Math.sqrt(Math.PI)],
      ['a pulse of a ten-thousandth of the run', '50*exp(-((t - 71.3)/0.005)^2)', 100, 0.25 * Math.sqrt(Math.PI)],
      ['a switch', '(t > 3)*(t < 3.01)', 10, 0.01],
      ['a pulse in a small place', '(abs(y - 0.53) < 0.01)*(abs(t - 0.5) < 1e-3)', 1, 2e-3],
      ['a quick swing', 'sin(60*t)', 0.99, (1 - Math.cos(59.4)) / 60],
      ['a function', (x, y, z, t) => Math.exp(-(((t - 3.3) / 0.05) ** 2)), 10, 0.05 * Math.sqrt(Math.PI)],
    ])('%s of force is not stepped over', async (_, force, end, gain) => {
      const { fields } = await run(still([1, 16], { force: [force, 0], time: { end } }));
      expect(Math.abs(largest(fields.velocity[0]) / gain - 1)).toBeLessThan(0.004);
    });

    test.each([
      [{}, 0],
      [{ 'time.acousticCfl': 30 }, 5],
    ])('a periodic axis of one cell bounds no step: %j', async (overrides, w) => {
      const swirl = ['sin(2*pi*x)*cos(2*pi*y)', '-cos(2*pi*x)*sin(2*pi*y)'];
      const on = (grid, velocity) =>
        run(
          builtInCase('viscous-taylor-green', {
            mach: 0.01,
            viscosity: 1e-3,
            grid,
            initial: { density: 1, velocity },
            exact: null,
            'time.end': 0.1,
            ...overrides,
          }),
        );
      const [flat, slab] = [
        await on({ cells: [16, 16] }, swirl),
        await on({ cells: [16, 16, 1], upper: [1, 1, 1e-20] }, [...swirl, w]),
      ];
      expect(slab.progress.steps).toBe(flat.progress.steps);
      expect(relativeError(slab.fields.velocity[0], flat.fields.velocity[0])).toBeLessThan(100 * rounding + 1e-10);
    });
  });

  test.each([
    [
      'at a shock',
      {
        mach: 1,
        grid: { cells: [100], lower: -2, upper: 2 },
        initial: { density: 'x < 0 ? 10 : 1', velocity: 20 },
        tracers: { dye: 'x < 0' },
        scheme: { shocks: true },
        time: { end: 0.03 },
      },
    ],
    [
      'in long steps',
      {
        grid: { cells: [16, 15] },
        initial: { density: 1, velocity: [1, 'sin(2*pi*x)'] },
        tracers: { dye: '300 + 20*(hypot(x - 0.5, y - 0.5) < 0.3)' },
        scheme: { order: 'high', cfl: 0.9 },
        time: { end: 0.5 },
      },
    ],
    [
      'in steps that cross two cells',
      {
        grid: { cells: [32] },
        initial: { density: 1, velocity: 1 },
        tracers: { dye: 'x < 0.3' },
        time: { end: 0.5, step: 1 / 16 },
      },
    ],
  ])('a tracer keeps its bounds and its mass %s', async (_, more) => {
    const { initial, fields } = await run(still([], more));
    const [before, after] = [initial, fields].map(({ density, tracers: { dye } }) => ({
      ...extent(dye),
      mass: mean(dye.map((value, i) => value * density[i])),
    }));
    expect([after.lowest >= before.lowest, after.highest <= before.highest]).toEqual([true, true]);
    expect(Math.abs(after.mass / before.mass - 1)).toBeLessThan(20 * rounding + 1e-11);
    expect(fields.tracers.dye).not.toEqual(initial.tracers.dye);
  });

  test('what is cut off a tracer at a sharp front does not reach a smooth patch far away', async () => {
    const patch = '0.5*max(0, 1 - ((x - 0.7)/0.1)^2)^2';
    const farMass = async (dye) => {
      const more = { initial: { density: 1, velocity: 1 }, tracers: { dye }, scheme: { preset: 'fast' } };
      const { fields } = await run(still([128], { ...more, time: { end: 0.1 } }));
      return mean(fields.tracers.dye.slice(72));
    };
    expect((await farMass(`${patch} + (abs(x - 0.15) < 0.05)`)) / (await farMass(patch)) - 1).toSatisfy(
      (change) => Math.abs(change) < 20 * rounding + 1e-9,
    );
  });
}
