import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { errorTable } from '../src/analysis/norms';
import { anyOpenCase, expectSameFindings, findings, total, tunnel, volumeOf } from './open-cases';
import { inOtherUnits, wave } from './rough-cases';
import { joined, largest, momentumOf, relativeError, SEED, solve } from './support';

/** Bodies and their forces against exact answers, on one back end. `some` picks from the variants of a test. */
export function describeBodies(backends, name, some = (all) => all) {
  const run = (definition, steps) => solve(definition, backends[name], steps);

  /** Between the mean errors of a field on two grids, the second twice as fine. */
  async function convergence(caseOn, cells, key) {
    const errors = [];
    for (const n of [cells, 2 * cells]) {
      const { fields, exact } = await run(caseOn(n));
      errors.push(errorTable(fields, exact).l1[key]);
    }
    return { error: errors[1], order: Math.log2(errors[0] / errors[1]) };
  }

  describe('a surface that grips the fluid', () => {
    test.each(some([0.5, 0]))("gives Poiseuille's flow from rest, in a channel of slope %f", async (slope) => {
      const caseOn = (n) => ({
        mach: 0,
        gamma: 2,
        viscosity: 1,
        force: [1, slope],
        grid: { cells: [2 * n, n], upper: [2, 1] },
        let: { across: `(mod(y - ${slope}*x + 0.043, 1) - 0.5)/hypot(1, ${slope})`, speed: '(0.33^2 - across^2)/2' },
        bodies: { banks: { distance: '0.33 - abs(across)' } },
        initial: { density: 1, velocity: 0 },
        exact: { velocity: ['speed', `${slope}*speed`] },
        time: { end: 0.3 },
      });
      const { error, order } = await convergence(caseOn, 7, 'u1');
      expect(error / (0.33 ** 2 / 2)).toBeLessThan(0.02);
      expect(order).toBeGreaterThan(1.5);
    });

    test("and slides gives Couette's flow between two cylinders", async () => {
      const rate = '(0.81/(x^2 + y^2) - 1)/(0.81/0.16 - 1)';
      const caseOn = (n) => ({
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
        time: { end: 0.4 },
      });
      const { error, order } = await convergence(caseOn, 14, 'u1');
      // Half a percent of the surface's speed, and better than the first order of a staircase.
      expect(error).toBeLessThan(0.005 * 0.4);
      expect(order).toBeGreaterThan(1);
    });
  });

  describe('a surface that the fluid slips along', () => {
    test('leads a stream down a slanted channel unchanged', async () => {
      const stream = { velocity: [1, 0.3] };
      const more = {
        sides: { xLower: { type: 'inflow', ...stream }, xUpper: 'outflow' },
        bodies: { banks: { distance: '0.25 - abs(y - 0.3*x - 0.36)' } },
        initial: { density: 1, velocity: 0 },
        exact: stream,
        time: { end: 2 },
      };
      const { fields, exact } = await run(tunnel([20, 20], 1, more));
      const { u1, u2 } = errorTable(fields, exact).linf;
      expect(Math.max(u1, u2)).toBeLessThan(0.01);
    });

    test('rings at its own frequency, to second order, as a box that is turned against the grid', async () => {
      const caseOn = (n) => ({
        mach: 0.5,
        gamma: 1,
        grid: { cells: [n, n], lower: -0.8, upper: 0.8, boundary: 'wall' },
        let: { mode: '1e-4*sin(pi*(0.8*x + 0.6*y))' },
        bodies: { frame: { distance: '0.5 - max(abs(0.8*x + 0.6*y), abs(0.8*y - 0.6*x))' } },
        initial: { densityDeviation: 'mode', velocity: 0 },
        exact: { densityDeviation: 'mode*cos(2*pi*t)' },
        time: { end: 0.75, acousticCfl: 0.8 },
      });
      const { error, order } = await convergence(caseOn, 16, 'densityDeviation');
      expect(error).toBeLessThan(0.005 * 1e-4);
      expect(order).toBeGreaterThan(1.7);
    });

    test.each(some([0.021, 0]))("has d'Alembert's drag of nothing, as a cylinder %f off the axis", async (y) => {
      const across = name === 'cpu' ? 10 : 24;
      const more = { bodies: { post: { distance: `circle(3.013, ${1.5 + y}, 0.5)` } }, time: { end: 2 } };
      const { history, fields } = await run(tunnel([6 * across, 3 * across], [6, 3], more));
      expect(largest(history['post.forceX'].slice(10)) / 0.5).toBeLessThan(0.02);
      expect(largest(fields.velocity[0])).toBeGreaterThan(1.9);
    });

    test.each(
      some([
        ['circle(0.5, 0.5, 0.15)', 3, 1.1, 1.5],
        ['circle(0.5, 0.5, 0.15)', 1.2, 1.3, 1.9],
        ['box(0.41, 0.35, 0.62, 0.65)', 2, 1.4, 1.9],
      ]),
    )(
      'keeps gas in the lee of a %s at Mach %f, which has the drag of a blunt body',
      async (distance, mach, least, most) => {
        const speed = mach * Math.sqrt(1.4);
        const stream = { velocity: [speed, 0] };
        const { history } = await run(
          tunnel([25, 20], [1.25, 1], {
            mach: 1,
            sides: { xLower: { type: 'inflow', ...stream }, xUpper: 'outflow', yLower: 'outflow', yUpper: 'outflow' },
            bodies: { post: { distance } },
            initial: { density: 1, ...stream },
            scheme: { shocks: true },
            time: { end: 1.5 / speed },
          }),
        );
        expect(history['post.forceX'].at(-1) / (0.15 * speed ** 2)).toSatisfy((drag) => drag > least && drag < most);
      },
    );

    test('sheds the flow from a sharp edge, so that a square has a drag', async () => {
      const more = { bodies: { pier: { distance: 'box(1.53, 1.54, 2.47, 2.48)' } }, time: { end: 3 } };
      const { history } = await run(tunnel([42, 28], [6, 4], more));
      expect(history['pier.forceX'].at(-1) / (0.5 * 0.94)).toSatisfy((drag) => drag > 1.5 && drag < 5);
    });

    test('lets a drum turn once round with its energy, and never gain any', async () => {
      const n = name === 'cpu' ? 32 : 64;
      const turned = (turns) =>
        run({
          mach: 0,
          gamma: 2,
          grid: { cells: [n, n], lower: -1.1, upper: 1.1, boundary: 'wall' },
          bodies: { drum: { distance: '-circle(0, 0, 1)' } },
          initial: { density: 1, velocity: ['-y', 'x'] },
          tracers: { dye: 'x' },
          project: true,
          time: { end: 2 * Math.PI * turns },
        });
      const [half, whole] = [await turned(0.5), await turned(1)];
      const energies = [half.initial, half.fields, whole.fields].map(({ velocity }) =>
        total(joined(velocity).map((u) => u ** 2)),
      );
      // The energy at the centres is not quite the one that the scheme keeps.
      expect(Math.max(energies[1] / energies[0], energies[2] / energies[1])).toBeLessThan(1 + 1e-6 * (64 / n) ** 2);
      expect(energies[2] / energies[0]).toBeGreaterThan(1 - 0.005 * (64 / n) ** 2);
      const mirrored = half.fields.tracers.dye.map((dye, cell) => Math.abs(dye + half.initial.tracers.dye[cell]));
      expect(total(mirrored) / n ** 2).toBeLessThan(0.02);
    });

    test('does not let sound grow', async () => {
      const { initial, fields } = await run({
        mach: 0.5,
        gamma: 1.4,
        grid: { cells: [16, 16], boundary: 'wall' },
        bodies: { post: { distance: 'circle(0.45, 0.52, 0.2)' } },
        initial: { densityDeviation: '0.05*cos(pi*x) + 0.03*cos(5*pi*y)', velocity: 0 },
        time: { end: 4, acousticCfl: 0.5 },
      });
      const energyOf = ({ densityDeviation, velocity }) =>
        total([...densityDeviation.map((sigma) => 1.4 * 0.25 * sigma ** 2), ...joined(velocity).map((u) => u ** 2)]);
      expect(energyOf(fields) / energyOf(initial)).toSatisfy((kept) => kept > 0.5 && kept < 1);
    });
  });

  test.each(
    some([
      [0.002, 0.4, 0.5, {}],
      [1 / 21, 0, 0, {}],
      [0.02, -0.25, 1, { shocks: true }],
    ]),
  )('a plate %f thick, of slant %f, lets nothing through at ε = %f with %j', async (thickness, slant, mach, scheme) => {
    const left = (value) => `(side < -0.1)*${value}`;
    const { fields } = await run({
      mach,
      gamma: 1.4,
      viscosity: 0.01,
      grid: { cells: [21, 10], boundary: 'wall' },
      let: { side: `x - 0.5 - ${slant}*(y - 0.5)` },
      bodies: { plate: { distance: `abs(side) - ${thickness / 2}` } },
      initial: { densityDeviation: left(0.5), velocity: [left(wave(1)), left(wave(2))] },
      tracers: { dye: left(1) },
      scheme: { ...scheme, pressureTolerance: 1e-6 },
      time: { end: 0.5 },
    });
    const isBeyond = (cell) =>
      ((cell % 21) + 0.5) / 21 - 0.5 - slant * ((Math.floor(cell / 21) + 0.5) / 10 - 0.5) > 0.01;
    const beyond = (field) => largest(field.filter((_, cell) => isBeyond(cell)));
    expect(largest(fields.velocity[0])).toBeGreaterThan(0.05);
    expect(Math.max(...[...fields.velocity, fields.densityDeviation].map(beyond))).toBeLessThan(1e-5);
    expect(beyond(fields.tracers.dye)).toBe(0);
  });

  test('a stream that starts at once finds its way through a gap of a fiftieth of the channel', async () => {
    const more = { viscosity: 0.01, bodies: { gate: { distance: 'box(0.9, -1, 1.1, 0.98)' } } };
    const { velocity } = (await run(tunnel([20, 10], [2, 1], more), 15)).fields;
    expect(total(velocity[0].filter((_, cell) => cell % 20 === 16)) / 10).toBeCloseTo(1, 2);
  });

  describe('the force on a body', () => {
    test.each(
      some([
        [[40, 36], 0, 0.02],
        [[40, 36], 0.3, 0.01],
        [[20, 21, 19], 0.01, 0.05],
      ]),
    )('is what the fluid loses, on %j at ε = %f with ν = %f', async (cells, mach, viscosity) => {
      const { initial, fields, history, grid } = await run(
        {
          mach,
          gamma: 1.4,
          viscosity,
          grid: { cells },
          bodies: { ball: { distance: `sphere(0.5, 0.52, ${cells[2] ? 0.47 : 0}, 0.25)` } },
          initial: { density: 1, velocity: [1, 0.5, -0.3].slice(0, cells.length) },
          time: { end: 9 },
        },
        30,
      );
      const impulses = [...'XYZ']
        .slice(0, cells.length)
        .map((axis) =>
          total(history[`ball.force${axis}`].map((force, i) => force * (history.time[i] - (history.time[i - 1] ?? 0)))),
        );
      const [before, after] = [initial, fields].map((each) => momentumOf(each).map((q) => volumeOf(grid) * total(q)));
      // Results have the momentum at the centres, which misses some in the cut cells.
      expect(
        relativeError(
          impulses,
          before.map((q, axis) => q - after[axis]),
        ),
      ).toBeLessThan(0.03);
    });

    test.each(
      some([
        ['box(10, 8, 22, 18)', 120],
        ['box(10.7, 8.3, 22.1, 18.9)', 11.4 * 10.6],
        ['circle(19, 14.5, 9)', 81 * Math.PI],
      ]),
    )("in water at rest is Archimedes's, for a %s", async (distance, area) => {
      const { fields, history } = await run({
        mach: 0,
        gamma: 7,
        viscosity: 1e-6,
        force: [0, -9.81],
        grid: { cells: [20, 15], upper: [40, 30], boundary: 'wall' },
        bodies: { hull: { distance } },
        initial: { density: 1000, velocity: 0 },
        time: { end: 5 },
      });
      // Straight lines join the points at which a surface cuts the grid, and so cut off a little of the body.
      expect(history['hull.forceY'].at(-1) / (1000 * 9.81 * area)).toBeCloseTo(1, area === 120 ? 3 : 1.5);
      expect(largest(joined(fields.velocity))).toBeLessThan(1e-3);
    });
  });

  test.each(some([0, 1e-3, 0.5]))(
    'a region that a body seals off stays at rest and keeps its pressure, at ε = %f',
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

  test('the default tolerance leaves the force within 0.5% of that of a strict solve, in a stream that pulses', async () => {
    const more = {
      viscosity: 0.01,
      sides: { xLower: { type: 'inflow', velocity: ['1 + 0.2*sin(5*t)', 0] }, xUpper: 'outflow' },
      bodies: { post: { distance: 'circle(0.7, 0.45, 0.16)' } },
      time: { end: 0.6, step: 0.015 },
    };
    const drags = async (scheme) =>
      (await run(tunnel([37, 19], [2, 1], { ...more, scheme: { preset: 'fast', ...scheme } }))).history[
        'post.forceX'
      ].slice(10);
    expect(relativeError(await drags({}), await drags({ pressureTolerance: 1e-7 }))).toBeLessThan(0.005);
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
