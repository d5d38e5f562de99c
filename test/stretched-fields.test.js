import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diagnose } from '../src/analysis/diagnostics';
import { energies } from '../src/analysis/helmholtz';
import { errorTable } from '../src/analysis/norms';
import { resample } from '../src/analysis/resample';
import { resolveCase } from '../src/case/case';
import { cpuBackend } from '../src/cpu/backend';
import { evaluateQuantity } from '../src/cpu/quantities';
import { findCrests } from '../src/mesh/crests';
import { resampleRaster } from '../src/mesh/raster';
import { cellCount, centres, coordinates, edges } from '../src/model/grid';
import { meanOver } from '../src/model/means';
import { onFaces, placedSides } from '../src/model/openings';
import { cellsAround } from '../src/model/probes';
import { averagedOn, evenGridOver, interpolatedOn, nearestOn } from '../src/model/regrid';
import { largest, problemOn, relativeError, SEED, solve } from './support';

const focus = { lower: [0.5, 0.2], upper: [1, 0.6], spacing: 0.05, growth: 1.25 };
const box = { lower: [-1, 0], upper: [4, 2], boundary: 'wall', focus };
const problem = problemOn(box);
const { grid } = problem;

function fieldOn(own, formula) {
  const places = own.cells.map((_, axis) => centres(own, axis));
  return Float64Array.from({ length: cellCount(own) }, (_, cell) =>
    formula(...coordinates(own, cell).map((i, axis) => places[axis][i])),
  );
}

const plane = (x, y) => 3 + 2 * x - y;
const isInner = (cell) => coordinates(grid, cell).every((i, axis) => i > 0 && i < grid.cells[axis] - 1);

test('a probe is exact for a linear field, and resampling for a quintic', () => {
  const quintic = (x, y) => x ** 5 - x * y ** 3;
  const [linear, curved] = [plane, quintic].map((formula) => fieldOn(grid, formula));
  const within = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(within(-0.7, 3.5), within(0.1, 1.7), (x, y) => {
      const probed = cellsAround(problem, [x, y]).reduce((sum, [cell, weight]) => sum + weight * linear[cell], 0);
      expect(probed).toBeCloseTo(plane(x, y), 9);
      expect(resample(problem, curved, [[x], [y]])[0]).toBeCloseTo(quintic(x, y), 8);
    }),
    { seed: SEED },
  );
});

test('derived quantities are exact for a linear flow', () => {
  const velocity = [(x, y) => x + 2 * y, (x, y) => 7 * x + 3 * y].map((formula) => fieldOn(grid, formula));
  const inner = (name) => evaluateQuantity(name, problem, { velocity }).filter((_, cell) => isInner(cell));
  expect(largest(inner('vorticity').map((value) => value - 5))).toBeLessThan(1e-12);
  expect(largest(inner('divergence').map((value) => value - 4))).toBeLessThan(1e-12);
});

test('a plane goes on to the sides', () => {
  const [side] = placedSides(problem, () => true);
  const expected = centres(grid, 1).map((y) => plane(-1, y));
  expect(relativeError(onFaces(problem, side, fieldOn(grid, plane)), expected)).toBeLessThan(1e-12);
});

test('norms, energies and the mass are means over the volume', () => {
  const [step, zeros] = [fieldOn(grid, (x) => (x > 1 ? 2 : 0)), fieldOn(grid, () => 0)];
  const fields = { velocity: [step, zeros], densityDeviation: zeros };
  const { l1, l2 } = errorTable(fields, { velocity: [zeros, zeros] }, grid);
  expect(l1.u1).toBeCloseTo(1.2, 12);
  expect(l2.u1 ** 2).toBeCloseTo(2.4, 12);
  expect(diagnose(problem, fields).kineticEnergy).toBeCloseTo(1.2, 12);
  expect(diagnose(problem, { ...fields, densityDeviation: step }).meanDensityDeviation).toBeCloseTo(1.2, 12);
  expect(energies(problem, fields)).toEqual({ total: expect.closeTo(2.4, 12), incompressible: NaN, acoustic: NaN });
});

test('a closed box keeps its mass, and its shown divergence is that of the scheme', async () => {
  const velocity = ['exp(-4*(x - 1.5)^2 - 4*(y - 1)^2)', 0];
  const start = { gamma: 2, grid: box, initial: { densityDeviation: 0, velocity }, time: { end: 1 } };
  const [gas, liquid] = await Promise.all([0.5, 0].map((mach) => solve({ ...start, mach }, cpuBackend(), 5)));
  expect(gas.fields.edges).toEqual([edges(grid, 0), edges(grid, 1)]);
  expect(largest(gas.fields.densityDeviation)).toBeGreaterThan(0.01);
  expect(diagnose(gas, gas.fields).meanDensityDeviation).toBeCloseTo(0, 10);
  expect(diagnose(liquid, liquid.fields).divergence).toBeLessThan(1e-3);
});

test('an even grid over a stretched one has the cells of its focus', () => {
  const [even, field] = [evenGridOver(grid), fieldOn(grid, plane)];
  expect(even.cells).toEqual([100, 40]);
  expect(meanOver(even, averagedOn(grid, field, even))).toBeCloseTo(meanOver(grid, field), 12);
  const [fine, wider] = [focus, { lower: [0, 0.1], upper: [3, 1.5] }].map((part) => evenGridOver(grid, part));
  expect(relativeError(nearestOn(grid, field, fine), fieldOn(fine, plane))).toBeLessThan(1e-12);
  expect(relativeError(interpolatedOn(grid, field, wider), fieldOn(wider, plane))).toBeLessThan(1e-12);
});

test.each([0.025, 0.125, 1])('a raster of pixels %f wide is laid on the cells', (pixel) => {
  const pixels = { cells: [5 / pixel, 2 / pixel], lower: grid.lower, upper: grid.upper };
  const { values } = resampleRaster({ ...pixels, values: fieldOn(pixels, plane) }, grid);
  const errors = fieldOn(grid, plane).map((exact, cell) => values[cell] - exact);
  // A cell takes a part of a pixel at the value of the whole.
  expect(largest(errors)).toBeLessThan(pixel < 1 ? 0.4 * pixel : 1e-12);
  expect(meanOver(grid, errors)).toBeCloseTo(0, 3);
});

test('a levee that is narrower than the wide cells keeps its crest', () => {
  const pixels = { cells: [50, 20], lower: grid.lower, upper: grid.upper };
  const { values, fine } = resampleRaster(
    { ...pixels, values: fieldOn(pixels, (x) => Number(x > 3 && x < 3.1)) },
    grid,
  );
  const crests = findCrests(fine, grid, values)[0];
  const faces = [...crests.keys()].filter((cell) => Math.abs(crests[cell] - 1) < 1e-9);
  expect(faces).toHaveLength(grid.cells[1]);
  expect(Math.abs(edges(grid, 0)[faces[0]] - 3.05)).toBeLessThan(0.6);
});

test('a GeoTIFF of too many pixels is refused', () => {
  const wide = { lower: [-1e3, -1e3], upper: [1e3, 1e3], focus };
  const definition = { mach: 0, gamma: 2, grid: wide, initial: { densityDeviation: 0, velocity: 0 }, time: { end: 1 } };
  expect(() => resolveCase({ ...definition, output: { formats: ['geotiff'] } })).toThrow(/GeoTIFF has even pixels/);
});
