import { describe, expect, test } from 'vitest';
import { errorTable } from '../src/analysis/norms';
import { tunnel } from './open-cases';
import { joined, relativeError, solve } from './support';

const box = (more) => ({
  mach: 0,
  gamma: 2,
  grid: { cells: [6, 5] },
  initial: { density: 1, velocity: [3, 0] },
  ...more,
});

/** Forces that depend on the flow, and tracers that diffuse, against exact solutions. `pick` chooses among variants. */
export function describeLaws(backends, kind, pick = (variants) => variants) {
  const run = (definition) => solve(definition, backends[kind]);
  const errorsOf = async (definition) => {
    const { fields, exact, progress } = await run(definition);
    return { ...errorTable(fields, exact).linf, steps: progress.steps };
  };

  describe.each(pick([{ preset: 'fast' }, { grid: 'staggered' }, {}]))(`a force with %j, on the ${kind}`, (scheme) => {
    test.each([
      ['turns a stream once round', ['1e-4*v', '-1e-4*u'], 2e4 * Math.PI, ['3*cos(1e-4*t)', '-3*sin(1e-4*t)']],
      ['slows it by a stiff drag', ['-500*u', '-500*v'], 0.004, ['3*exp(-500*t)', 0]],
      ['slows it by a square law', ['-density*hypot(u, v)*u', 0], 2, ['3/(1 + 3*t)', 0]],
      ['holds it back against a gale', ['400 - u*abs(u)', 0], 0.2, ['20*tanh(20*t + log(23/17)/2)', 0]],
      ['drags it after a wind that changes', ['sin(t) - u', 0], 9, ['3.5*exp(-t) + (sin(t) - cos(t))/2', 0]],
    ])('%s', async (_, force, end, velocity) => {
      // So wide that only the force can bound the step.
      const grid = { cells: [6, 5], upper: 1000 * end };
      const { u1, u2, steps } = await errorsOf(box({ grid, force, exact: { velocity }, scheme, time: { end } }));
      expect(steps).toBeLessThan(100);
      expect(Math.max(u1, u2)).toBeLessThan(0.05);
    });

    test('makes a stratified fluid bob at its buoyancy frequency', async () => {
      const { u2 } = await errorsOf({
        ...box({ scheme, force: [0, 'lift'], tracers: { lift: 'y' } }),
        grid: { cells: [24, 24], boundary: 'wall' },
        let: { swing: '1e-3*cos(t/sqrt(2))' },
        initial: { density: 1, velocity: ['-swing*sin(pi*x)*cos(pi*y)', 'swing*cos(pi*x)*sin(pi*y)'] },
        exact: { velocity: ['-swing*sin(pi*x)*cos(pi*y)', 'swing*cos(pi*x)*sin(pi*y)'] },
        time: { end: Math.PI * Math.SQRT2 },
      });
      expect(u2 / 1e-3).toBeLessThan(0.05);
    });
  });

  test(`a Kelvin wave runs along its wall to second order, on the ${kind}`, async () => {
    const errorOn = async (cells) => {
      const wave = { surface: 'height', velocity: ['height', 0] };
      const { surface } = await errorsOf({
        equations: 'shallow-water',
        gravity: 1,
        bed: -1,
        force: ['4*v', '-4*u'],
        grid: { cells: [cells, cells], boundary: ['periodic', 'wall'] },
        let: { height: '1e-6*exp(-4*y)*cos(2*pi*(x - t))' },
        initial: wave,
        exact: wave,
        time: { end: 1, acousticCfl: 0.4 },
      });
      return surface;
    };
    expect(Math.log2((await errorOn(20)) / (await errorOn(40)))).toBeGreaterThan(1.9);
  });

  test(`a JavaScript function is the force that its expression is, on the ${kind}`, async () => {
    const velocityWith = async (force) =>
      joined((await run(box({ force: [force, '-u'], time: { end: 0.2, step: 0.01 } }))).fields.velocity);
    const [written, called] = [
      await velocityWith('sin(2*pi*y + 9*t)'),
      await velocityWith((x, y, z, t) => Math.sin(2 * Math.PI * y + 9 * t)),
    ];
    expect(relativeError(called, written)).toBeLessThan(1e-6);
  });

  test(`a temperature gives the same flow in kelvin as from its mean, on the ${kind}`, async () => {
    const findings = async (zero) => {
      const { fields, history } = await run({
        ...tunnel([9, 7], [1, 1], {
          force: [0, `1000*(heat - ${zero})`],
          probes: { p: [0.3, 0.2] },
          average: { from: 0 },
        }),
        sides: {
          xLower: { type: 'inflow', velocity: [1, 0], tracers: { heat: `${zero} - 1e-3*y*cos(t)` } },
          xUpper: 'outflow',
          yLower: { type: 'wall', tracers: { heat: zero + 1e-3 } },
        },
        tracers: { heat: { initial: zero, diffusivity: 0.05 } },
        time: { end: 0.3, step: 0.02 },
      });
      const heats = joined([fields.tracers.heat, fields.mean.tracers.heat, history['p.heat']]);
      return [...heats.map((heat) => 1000 * (heat - zero)), ...fields.velocity[1]];
    };
    expect(relativeError(await findings(293.15), await findings(0))).toBeLessThan(1e-5);
  });

  test.each(['sqrt(4 - u) + 1', '(4 - u)^1.5 + 1', 'max(1, log(4 - u))'])(
    `the force %s is named when it is no number, on the ${kind}`,
    (force) => expect(run(box({ force: [force, 0], time: { end: 9 } }))).rejects.toThrow('a force that is no number'),
  );

  test(`fluid at rest has the direction 0, on the ${kind}`, async () => {
    const more = { force: ['1 - 0.1*cos(atan2(v, u))', 0], initial: { density: 1, velocity: 0 }, time: { end: 0.03 } };
    expect((await run(box(more))).fields.velocity[0][0] / (0.9 * 0.03)).toBeCloseTo(1, 5);
  });

  describe(`a force that feeds on speed, on the ${kind}`, () => {
    const fed = (force, end) => run(box({ force: [force, 0], grid: { cells: [4, 2], upper: 3 }, time: { end } }));

    test('gets a warning', async () =>
      expect((await fed('u', 3.3)).warnings).toEqual([expect.stringContaining('feeds on the speed')]));
    test('ends a run that it makes endless', () =>
      expect(fed('u', 60)).rejects.toThrow(/growing without bound.*\n.*force feeds/));
    test('gets none if it levels off', async () => expect((await fed('u*(1 - u/99)', 3.3)).warnings).toEqual([]));
  });

  describe(`a tracer that diffuses, on the ${kind}`, () => {
    const rod = (cells, more) => box({ grid: { cells: [cells] }, initial: { density: 1, velocity: [0] }, ...more });
    const errorOf = async (definition, exactAt) => {
      const { heat } = (await run(definition)).fields.tracers;
      return relativeError(
        heat,
        heat.map((_, cell) => exactAt((cell + 0.5) / heat.length)),
      );
    };

    test('relaxes at second order to the values that its walls hold', async () => {
      const errorOn = (cells) =>
        errorOf(
          rod(cells, {
            sides: {
              xLower: { type: 'wall', tracers: { heat: 300 } },
              xUpper: { type: 'wall', tracers: { heat: 280 } },
            },
            tracers: { heat: { initial: '300 - 20*x + 50*sin(pi*x)', diffusivity: 0.1 } },
            time: { end: 1 },
          }),
          (x) => 300 - 20 * x + 50 * Math.sin(Math.PI * x) * Math.exp(-0.1 * Math.PI ** 2),
        );
      const [coarse, fine] = [await errorOn(9), await errorOn(18)];
      expect(Math.log2(coarse / fine)).toBeGreaterThan(1.9);
    });

    test('follows the value of an inflow that rises in time', async () => {
      const definition = rod(120, {
        sides: { xLower: { type: 'inflow', velocity: [1], tracers: { heat: 'exp(20*t)' } }, xUpper: 'outflow' },
        initial: { density: 1, velocity: [1] },
        // c = exp(20t − 10x) solves c_t + c_x = c_xx/10.
        tracers: { heat: { initial: 'exp(-10*x)', diffusivity: 0.1 } },
        time: { end: 0.05 },
      });
      expect(await errorOf(definition, (x) => Math.exp(1 - 10 * x))).toBeLessThan(1e-3);
    });
  });
}
