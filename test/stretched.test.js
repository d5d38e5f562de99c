import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { resolveCase } from '../src/case/case';
import { cpuBackend } from '../src/cpu/backend';
import { cellSizes, cellsUpTo, edges, placeAt } from '../src/model/grid';
import { total } from './open-cases';
import { wave } from './rough-cases';
import { relativeError, SEED, solve } from './support';

const run = (definition, steps) => solve(definition, cpuBackend(), steps);

const onGrid = (grid, more) => ({
  ...{ mach: 0, gamma: 1.4, grid, initial: { density: 1, velocity: 0 }, time: { end: 1 } },
  ...more,
});

const box = (spacing, growth) => ({
  boundary: 'wall',
  focus: { lower: [0.3, 0.5], upper: [0.5, 0.7], spacing, growth },
});

describe('a focus', () => {
  test('has even cells, from which the others grow to the sides', () => {
    const share = fc.integer({ min: 0, max: 1000 }).map((n) => n / 1000);
    const property = fc.property(share, share, share, fc.constantFrom(1, 1.02, 1.08, 1.5), (a, b, fine, growth) => {
      fc.pre(a !== b);
      const [from, to] = [Math.min(a, b), Math.max(a, b)].map((place) => 60 * place - 20);
      const focus = { lower: [from], upper: [to], spacing: 0.05 + fine, growth };
      const definition = resolveCase(onGrid({ lower: [-20], upper: [40], focus }));
      const places = [...edges(definition.grid, 0)];
      expect([places[0], places.at(-1)]).toEqual([-20, expect.closeTo(40, 9)]);
      const widths = places.slice(1).map((place, i) => place - places[i]);
      widths.forEach((width, i) => {
        if (places[i + 1] > from + 1e-5 && places[i] < to - 1e-5) expect(width).toBeLessThan(1.00001 * focus.spacing);
        if (i > 0) expect(Math.abs(Math.log(width / widths[i - 1]))).toBeLessThan(Math.log(growth) + 1e-5);
      });
      expect(placeAt(definition.grid, 0, cellsUpTo(definition.grid, 0, from))).toBeCloseTo(from, 9);
      expect(resolveCase(definition)).toEqual(definition);
    });
    fc.assert(property, { seed: SEED, numRuns: 60 });
  });

  test.each([
    [{ cells: [8, 8] }, {}, 'leave out grid.cells'],
    [{}, { upper: [0.5, 1.2] }, 'must lie in the domain, but its y runs from 0.5 to 1.2'],
    [{}, { lower: [0.6, 0.5] }, 'grid.focus.upper must exceed grid.focus.lower'],
    [{}, { upper: [0.5, 0.7, 1] }, 'grid.focus.upper'],
    [{}, { spacing: 1e-12 }, 'Check its units'],
  ])('is refused with %j and %j', (grid, focus, message) => {
    const usual = box(0.1, 1.1);
    expect(() => resolveCase(onGrid({ ...usual, ...grid, focus: { ...usual.focus, ...focus } }))).toThrow(message);
  });
});

describe('on a stretched grid', () => {
  test('a decaying vortex converges at nearly second order', async () => {
    const velocity = ['decay*sin(pi*x)*cos(pi*y)', '-decay*cos(pi*x)*sin(pi*y)'];
    const errorWith = async (spacing, growth) => {
      const { fields, exact } = await run(
        onGrid(box(spacing, growth), {
          viscosity: 0.01,
          let: { decay: 'exp(-0.02*pi^2*t)' },
          initial: { density: 1, velocity },
          exact: { velocity },
          time: { end: 0.2 },
        }),
      );
      return relativeError(fields.velocity[0], exact.velocity[0]);
    };
    const [coarse, fine] = [await errorWith(0.04, 1.2), await errorWith(0.02, 1.1)];
    expect(fine).toBeLessThan(Math.min(3e-3, coarse / 3));
  });

  test('mass and a tracer are kept', async () => {
    const { initial, fields, grid } = await run(
      onGrid(box(0.05, 1.3), {
        mach: 0.7,
        bodies: { post: { distance: 'circle(0.4, 0.6, 0.12)' } },
        initial: { densityDeviation: `0.3*${wave(0)}`, velocity: [wave(1), wave(2)] },
        tracers: { dye: { initial: 'x', diffusivity: 0.01 } },
        scheme: { pressureTolerance: 1e-7 },
      }),
      12,
    );
    const held = ({ density, fluidFraction }, valueIn) =>
      total(cellSizes(grid).map((size, cell) => size * fluidFraction[cell] * density[cell] * valueIn(cell)));
    const [mass, dye] = [() => () => 1, (own) => (cell) => own.tracers.dye[cell]].map(
      (valueOf) => held(fields, valueOf(fields)) / held(initial, valueOf(initial)),
    );
    expect([mass, dye]).toEqual([expect.closeTo(1, 12), expect.closeTo(1, 6)]);
  });

  test('the multigrid needs few cycles for six digits, though cells are 40 times as long as wide', async () => {
    const focus = { lower: [-1, -1], upper: [1, 1], spacing: 0.15, growth: 1.25 };
    const { progress } = await run(
      onGrid(
        { lower: [-20, -30], upper: [40, 30], boundary: 'wall', focus },
        { initial: { density: 1, velocity: ['exp(-x^2 - y^2) + sin(x/5)', 0] }, scheme: { pressureTolerance: 1e-6 } },
      ),
      1,
    );
    expect(progress.solves.mostPerStage).toSatisfy((cycles) => cycles > 1 && cycles <= 12);
  });
});
