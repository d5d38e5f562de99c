import { describe, expect, test } from 'vitest';
import { builtInCase } from '../src/case/built-in';
import { centres } from '../src/model/grid';
import { bumpFlow } from '../src/verify/bump-flows';
import { total } from './open-cases';
import { joined, largest, relativeError, solve } from './support';
import { lake, water } from './terrain-cases';

/** Exact flows over terrain. A state at rest is watched for `restingSteps`. */
export function describeTerrain(backends, kind, restingSteps) {
  const run = (definition, steps) => solve(definition, backends[kind], steps);

  describe(`rest, on the ${kind}`, () => {
    test.each([
      [0, {}],
      [8848.86, {}],
      [-430.5, { scheme: { shocks: true }, manning: 0.03, force: ['1e-4*v', '-1e-4*u'] }],
      [0.1, { sides: { xUpper: 'outflow' }, initial: { depth: 'max(0, 0.1 - bed)', velocity: [0, 0] } }],
    ])('a rough lake with islands stays level at the datum %s, with %j', async (datum, more) => {
      const { fields, progress } = await run(lake(datum, more), restingSteps);
      expect([progress.steps, fields.depth.filter((depth) => depth === 0).length > 10]).toEqual([restingSteps, true]);
      expect(largest(joined(fields.velocity))).toBeLessThan(1e-14);
      const wetSurface = fields.surface.filter((_, cell) => fields.depth[cell] > 0);
      expect(largest(wetSurface.map((height) => height - datum))).toBeLessThan(1e-11);
    });

    test.each([0, 1])('an atmosphere over a mountain stays still at ε = %s', async (mach) => {
      const { initial, fields } = await run(
        {
          mach,
          gamma: 1.4,
          referenceDensity: '1.225*(1 - y/30000)^2.5',
          grid: { cells: [21, 14], upper: [40000, 20000], boundary: ['periodic', 'wall'] },
          bodies: { mountain: { distance: 'y - 5000*exp(-((x - 20000)/6000)^2)' } },
          initial: { density: 'referenceDensity', velocity: [0, 0] },
          time: { end: 1e9, maxStep: 100 },
        },
        restingSteps,
      );
      expect(largest(joined(fields.velocity))).toBe(0);
      expect(fields.density).toEqual(initial.density);
    });
  });

  test(`a lake comes to lean against a force, on the ${kind}`, async () => {
    const more = { force: ['0.01 - u/2', '-0.02 - v/2'], dryDepth: 1.5, time: { end: 150 } };
    const { surface, solid } = (await run(lake(0, more))).fields;
    const errorsAlong = (step, width, slope) =>
      [...surface.keys()]
        .filter((cell) => (step > 1 || cell % 27 < 26) && solid[cell] === 0 && solid[cell + step] === 0)
        .map((cell) => (9.81 * (surface[cell + step] - surface[cell])) / (width * slope) - 1);
    expect(largest([...errorsAlong(1, 100 / 27, 0.01), ...errorsAlong(27, 60 / 18, -0.02)])).toBeLessThan(2e-3);
  });

  describe(`waves, on the ${kind}`, () => {
    test('one of 10⁻⁷ of the depth crosses the rough lake as a hundred times higher one does', async () => {
      const scaledWave = async (datum, height) => {
        const initial = { surface: `${datum} + ${height}*exp(-((x - 15)/10)^2)`, velocity: [0, 0] };
        const { fields } = await run(lake(datum, { initial, time: { end: 8, step: 0.25 } }));
        return fields.surface.map((surface, cell) => (fields.depth[cell] > 0 ? (surface - datum) / height : 0));
      };
      const [low, high] = [await scaledWave(8848.86, 1e-6), await scaledWave(0, 1e-4)];
      expect(largest(low.filter((_, cell) => cell % 27 > 20))).toBeGreaterThan(0.1);
      expect(relativeError(low, high)).toBeLessThan(1e-3);
    });

    test('a step from a depth of 4 to 1 passes 4/3 of a wave on, and sends 1/3 back', async () => {
      const { fields, grid } = await run(
        water([400], [400], {
          bed: '100 - (x < 200 ? 4 : 1)',
          let: { wave: '4e-6*exp(-((x - 120)/20)^2)' },
          initial: { surface: '100 + wave', velocity: ['wave*sqrt(gravity/4)'] },
          time: { end: 160 / Math.sqrt(9.81 * 4), acousticCfl: 0.8 },
        }),
      );
      const bell = (offset, width) => Math.exp(-((offset / width) ** 2));
      const exact = centres(grid, 0).map((x) => (x < 200 ? bell(x - 120, 20) / 3 : (4 / 3) * bell(x - 240, 10)));
      const wave = fields.surface.map((surface) => (surface - 100) / 4e-6);
      expect(relativeError(wave, exact)).toBeLessThan(0.02);
      const stripes = wave
        .slice(4)
        .map((_, i) => total([1, -4, 6, -4, 1].map((weight, j) => weight * wave[i + j])) / 16);
      expect(largest(stripes)).toBeLessThan(1e-3);
    });

    test('a dam that breaks over the rough lake keeps its water, and its dye in range', async () => {
      const more = { initial: { surface: '2*(x < 20)', velocity: [0, 0] }, tracers: { dye: 'x < 20' } };
      const { initial, fields } = await run(lake(0, { ...more, scheme: { shocks: true }, dryDepth: 1 }), 40);
      expect(total(fields.depth) / total(initial.depth)).toBeCloseTo(1, 6);
      expect(largest(fields.velocity[0])).toBeGreaterThan(0.5);
      expect([...fields.tracers.dye].every((dye) => dye >= 0 && dye <= 1)).toBe(true);
    });
  });

  test(`rotation gives no energy to a weak eddy between rough coasts, on the ${kind}`, async () => {
    const eddy = {
      force: ['v', '-u'],
      initial: { surface: 0, velocity: ['1e-6*(30 - y)', '1e-6*(x - 50)'] },
      project: true,
    };
    const grid = { cells: [13, 9], upper: [100, 60], boundary: 'wall' };
    const { initial, fields } = await run(lake(0, { ...eddy, grid }), 200);
    const energyOf = ({ depth, surface, velocity: [u, v] }) =>
      total(depth.map((h, i) => h && h * (u[i] ** 2 + v[i] ** 2) + 9.81 * surface[i] ** 2));
    expect(energyOf(fields) / energyOf(initial)).toSatisfy((ratio) => ratio > 0.5 && ratio <= 1);
  });

  describe(`streams, on the ${kind}`, () => {
    test("a river settles to Manning's normal depth", async () => {
      const [discharge, roughness, slope] = [2, 0.03, 1e-3];
      const normal = ((discharge * roughness) / Math.sqrt(slope)) ** 0.6;
      const { fields } = await run(
        water([40], [2000], {
          bed: `250 - ${slope}*x`,
          manning: roughness,
          sides: { xLower: { type: 'inflow', momentum: [discharge] }, xUpper: { type: 'outflow', depth: normal } },
          initial: { depth: 1, velocity: [0] },
          time: { end: 6000 },
        }),
      );
      expect(largest(fields.depth.map((depth) => depth / normal - 1))).toBeLessThan(0.005);
    });

    test.each(
      [
        [0.18, 0.33, 150],
        [4.42, 2, 100],
        [1.53, 0.66, 50],
      ].slice(0, kind === 'cpu' ? 3 : 1),
    )('a discharge of %s finds its exact depths over the bump, from rest', async (discharge, outlet, end) => {
      const overrides = { let: { discharge, outlet }, 'grid.cells': [150], 'time.end': end };
      const { fields, grid } = await run(builtInCase('flow-over-bump', overrides));
      const exact = centres(grid, 0).map(bumpFlow(discharge, outlet).depthAt);
      expect(total(exact.map((depth, cell) => Math.abs(fields.depth[cell] - depth))) / total(exact)).toBeLessThan(
        0.005,
      );
    });

    test.each([0, 0.03])('a beach of roughness %s falls dry as the tide ebbs', async (manning) => {
      const ebb = { xLower: { type: 'outflow', surface: '-(1 - cos(pi*min(1, t/1500)))/2' } };
      const beach = { manning, bed: '-2 + x/60', sides: ebb, initial: { surface: 0, velocity: [0] } };
      const { fields } = await run(water([25], [100], { ...beach, time: { end: 3000 } }));
      expect(largest(fields.depth.map((depth, cell) => depth - Math.max(0, -1 - fields.bed[cell])))).toBeLessThan(0.01);
    });
  });
}
