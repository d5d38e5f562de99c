import { describe, expect, test } from 'vitest';
import { builtInCase } from '../src/case/built-in';
import { total, tunnel } from './open-cases';
import { largest, momentumOf, solve } from './support';
import { water } from './terrain-cases';

const offBy = (values, expected) => largest(values.map((value) => value / expected - 1));
const normalDepth = (discharge, roughness, slope) => ((roughness * discharge) / Math.sqrt(slope)) ** 0.6;

/** Open sides whose flow is not the one that they started with, on one back end. `some` picks from the variants of a test. */
export function describeChangingSides(backends, name, some = (all) => all) {
  const run = (definition) => solve(definition, backends[name]);

  describe('an inflow', () => {
    test('delivers all of a discharge that has risen fourfold', async () => {
      const [low, high] = [1, 4].map((discharge) => normalDepth(discharge, 0.03, 0.001));
      const { fields } = await run(
        water([20], [1000], {
          bed: '300 - 0.001*x',
          manning: 0.03,
          sides: {
            xLower: { type: 'inflow', momentum: ['min(4, 1 + 3*t/600)'] },
            xUpper: { type: 'outflow', depth: `min(${high}, ${low} + ${high - low}*t/900)` },
          },
          initial: { depth: low, momentum: [1] },
          time: { end: 2500 },
        }),
      );
      expect(offBy(momentumOf(fields)[0], 4)).toBeLessThan(1e-3);
    });

    test.each(some(['velocity', 'momentum']))(
      'that gives a %s feeds a steep, coarse river to its normal depth',
      async (form) => {
        const depth = normalDepth(0.3, 0.05, 0.005);
        // A given speed holds the river only if it starts with its depth at the inflow.
        const { fields, warnings } = await run(
          water([8], [800], {
            bed: '-0.005*x',
            manning: 0.05,
            sides: {
              xLower: { type: 'inflow', [form]: [form === 'velocity' ? 0.3 / depth : 0.3] },
              xUpper: { type: 'outflow', depth },
            },
            initial: { depth: `${depth}*(1 + 0.3*(x > 400))`, momentum: [0.3] },
            time: { end: 2000 },
          }),
        );
        expect(Math.max(offBy(momentumOf(fields)[0], 0.3), offBy(fields.depth, depth))).toBeLessThan(5e-3);
        expect(warnings).toEqual([]);
      },
    );

    test.each(some(['momentum', 'velocity']))(
      'that opens at once with a %s and no depth sends in the exact bore',
      async (form) => {
        // The jump conditions for a bore 1.2 deep over still water 0.5 deep. Its discharge alone would shoot over that.
        const discharge = 0.7 * Math.sqrt((9.81 * 1.2 * 1.7) / (2 * 0.5));
        const { fields } = await run(
          water([180], [180], {
            sides: { xLower: { type: 'inflow', [form]: [form === 'velocity' ? discharge / 1.2 : discharge] } },
            initial: { depth: 0.5, velocity: [0] },
            scheme: { shocks: true },
            time: { end: 30 },
          }),
        );
        const exact = fields.depth.map((_, cell) => (cell + 0.5 < (30 * discharge) / 0.7 ? 1.2 : 0.5));
        // The abrupt start may cost it a few cells.
        expect(total(fields.depth.map((depth, cell) => Math.abs(depth - exact[cell])))).toBeLessThan(4 * 0.7);
        expect(fields.depth[0]).toBeCloseTo(1.2, 1.5);
      },
    );

    test.each(
      some([
        [2, 3],
        [8, 5],
      ]),
    )('of density %f and speed %f sweeps out gas at rest', async (density, speed) => {
      const sides = { xLower: { type: 'inflow', velocity: [speed], density }, xUpper: 'outflow' };
      const more = { mach: 1, sides, initial: { density: 1, velocity: 0 }, scheme: { preset: 'fast', shocks: true } };
      const { fields } = await run(tunnel([15], 1, { ...more, time: { end: 3 } }));
      expect(Math.max(offBy(fields.density, density), offBy(fields.velocity[0], speed))).toBeLessThan(1e-3);
    });
  });

  describe('an outflow', () => {
    test.each(
      some([
        [1.2, 1.2],
        [0.6, 0.2],
      ]),
    )('with a tailwater of %f leaves a shooting stream %f deep', async (tailwater, depth) => {
      // Its sequent depth is 0.71.
      const { fields } = await run(
        water([21], [10], {
          sides: {
            xLower: { type: 'inflow', momentum: [0.8], depth: 0.2 },
            xUpper: { type: 'outflow', depth: tailwater },
          },
          initial: { depth: 0.2, velocity: [4] },
          scheme: { shocks: true },
          time: { end: depth > 1 ? 120 : 10 },
        }),
      );
      expect(offBy(fields.depth, depth)).toBeLessThan(0.05);
    });

    test('with a back pressure drives a shock up a supersonic stream, at its exact speed', async () => {
      const sides = {
        xLower: { type: 'inflow', velocity: [1.5], density: 1 },
        xUpper: { type: 'outflow', density: 2.5 },
      };
      const more = { mach: 1, sides, initial: { density: 1, velocity: [1.5] }, scheme: { shocks: true } };
      const filledBy = async (end) =>
        total((await run(tunnel([40], 1, { ...more, time: { end } }))).fields.density.map((rho) => rho - 1)) /
        (1.5 * 40);
      const speed = Math.sqrt((2.5 * (2.5 ** 1.4 - 1)) / 1.5) - 1.5;
      expect(offBy([2 * ((await filledBy(1)) - (await filledBy(0.5)))], speed)).toBeLessThan(0.02);
    });

    test('along a stream leaves its speed alone', async () => {
      const { fields } = await run({
        ...tunnel([40, 30], [8, 6], { viscosity: 0.025, project: true, time: { end: 12 } }),
        sides: {
          xLower: { type: 'inflow', velocity: [1, 0] },
          xUpper: 'outflow',
          yLower: 'outflow',
          yUpper: 'outflow',
        },
        bodies: { post: { distance: 'circle(2.5, 3, 0.3)' } },
      });
      const [u, v] = fields.velocity.map((component) => component.slice(0, 40));
      expect(Math.max(...v)).toBeGreaterThan(1e-3);
      expect(offBy(u, 1)).toBeLessThan(0.04);
    });

    test('along a supersonic stream makes no shock, so a wedge has the drag of its slope', async () => {
      const overrides = { 'grid.cells': [30, 20], 'let.speed': '2*sqrt(gamma)', 'time.end': 1.5 };
      const { fields, history } = await run(builtInCase('supersonic-wedge', overrides));
      const ahead = fields.density.filter((_, cell) => Math.floor(cell / 30) > (cell % 30) + 1);
      expect(offBy(ahead, 1)).toBeLessThan(0.005);
      expect(history['wedge.forceX'].at(-1) / -history['wedge.forceY'].at(-1)).toBeCloseTo(Math.tan(Math.PI / 12), 2);
    });
  });

  describe('what comes back in by an outflow', () => {
    const tide = (tracers, given) =>
      run(
        water([20], [4000], {
          bed: -5,
          sides: { xLower: { type: 'outflow', surface: '0.5*(1 - cos(2*pi*t/44712))', tracers: given } },
          tracers,
          initial: { surface: 0, velocity: [0] },
          time: { end: 22356 },
        }),
      );
    const amountOf = ({ depth, tracers }, tracer) => 200 * total(depth.map((h, cell) => h * tracers[tracer][cell]));
    const tracers = { spill: { initial: 'x < 200', diffusivity: 0.5 }, salt: 30 };

    test('has the tracers that the side gives', async () => {
      const { fields, warnings } = await tide(tracers, { spill: 0, salt: 35 });
      expect(amountOf(fields, 'spill') / 1000).toBeCloseTo(1, 4);
      expect(amountOf(fields, 'salt') / (4000 * (5 * 30 + 35))).toBeCloseTo(1, 3);
      expect(warnings).toEqual([]);
    });

    test('gets a warning for a tracer that it makes, and none for one that is the same everywhere', async () =>
      expect((await tide(tracers)).warnings).toEqual([
        expect.stringMatching(/tracer spill comes back in through sides.xLower/),
      ]));

    test('gets none for a tracer that lies far from it', async () =>
      expect((await tide({ ...tracers, spill: { initial: 'x > 3000', diffusivity: 0.5 } })).warnings).toEqual([]));
  });
}
