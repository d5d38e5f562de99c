import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { interpretFiles } from '../src/app/cases/dropped';
import { namesFile } from '../src/app/cases/named-files';
import { droppedFolder } from '../src/app/engine/dropped-folder';
import { caseJsonSchema } from '../src/case/json-schema';
import { parseCase } from '../src/case/parse';
import { findCrests } from '../src/mesh/crests';
import { resampleRaster } from '../src/mesh/raster';
import { esriText, loadWater, waterText } from './raster-cases';
import { command, jsonCommand, mean, readNpz, SEED, useFolder } from './support';

const cwd = useFolder();
const filesOf = (texts) => Object.entries(texts).map(([name, text]) => new File([text], name));
const SLOPE = esriText([12, 8], (column, row) => column + 100 * row);
const load = (keys, texts) =>
  loadWater({ bed: 'bed.asc', ...keys }, droppedFolder(filesOf({ 'bed.asc': SLOPE, ...texts })));

describe('the grid', () => {
  const whole = { cells: [12, 8], lower: [500000, 4100000], upper: [500120, 4100080], boundary: ['wall', 'wall'] };

  test.each([
    [undefined, {}],
    [{ cells: [6, 2] }, { cells: [6, 2] }],
    [{ cells: 4 }, { cells: [4, 4] }],
    [{ boundary: ['periodic', 'wall'] }, { boundary: ['periodic', 'wall'] }],
    [{ lower: ['5e5 + 2*10', 4100030] }, { cells: [10, 5], lower: [500020, 4100030] }],
    [
      { cells: [3, 3], upper: [500060, 4100060] },
      { cells: [3, 3], upper: [500060, 4100060] },
    ],
    [{ ...whole, boundary: undefined }, { boundary: ['periodic', 'periodic'] }],
  ])('%j takes the rest from the bed', async (grid, differences) =>
    expect((await load({ grid })).grid).toEqual({ ...whole, ...differences }),
  );

  test('of cells and an upper corner still starts at 0, if the bed reaches that far', async () => {
    const { grid } = await load(
      { grid: { cells: [4, 4], upper: 40 } },
      { 'bed.asc': esriText([9, 9], () => 0, [-20, -20]) },
    );
    expect(grid).toMatchObject({ lower: [0, 0], boundary: ['periodic', 'periodic'] });
  });

  test('may be left out by the schema, but not in the library', () => {
    const { required, properties } = caseJsonSchema();
    expect([required.includes('grid'), properties.grid.required]).toEqual([false, undefined]);
    expect(() => parseCase(waterText({ bed: 'valley.tif' }))).toThrow(/grid is missing.*valley.tif.*loadCase/);
  });

  test('is whole in the record of a run, with the cells that --set gives', async () => {
    writeFileSync(join(cwd, 'bed.asc'), SLOPE);
    writeFileSync(join(cwd, 'case.json'), waterText({ bed: 'bed.asc', time: { end: 0 } }));
    const { status } = await jsonCommand('run case.json --set grid.cells=[3,2] --backend cpu --out run', cwd);
    expect([status, ...readNpz(join(cwd, 'run/final.npz')).bed.values]).toEqual([
      0, 151.5, 155.5, 159.5, 551.5, 555.5, 559.5,
    ]);
    expect(JSON.parse(readFileSync(join(cwd, 'run/run.json'))).case.grid).toEqual({ ...whole, cells: [3, 2] });
  });
});

const rasterOf = (cells, valueAt) => ({
  cells,
  lower: [0, 0],
  upper: cells,
  values: Float64Array.from(range(cells[0] * cells[1]), (i) => valueAt(i % cells[0], Math.floor(i / cells[0]))),
});

function bedOn(raster, cells) {
  const grid = { ...raster, cells };
  const { values, fine } = resampleRaster(raster, grid);
  return { bed: values, crests: findCrests(fine, grid, values) };
}

describe('a finer raster', () => {
  test('keeps its volume on cells that do not fit its pixels', () => {
    const raster = rasterOf([31, 17], (i, j) => 3000 + Math.sin(i * j));
    expect(mean(bedOn(raster, [7, 5]).bed)).toBeCloseTo(mean(raster.values), 10);
  });

  test('is averaged along one axis while it is interpolated along the other', () =>
    expect([
      ...bedOn(
        rasterOf([4, 2], (i, j) => i ** 2 + 10 * j),
        [2, 4],
      ).bed,
    ]).toEqual([-2, 4, 3, 9, 8, 14, 13, 19]));

  test('leaves a cell without data only if most of it has none', () =>
    expect([
      ...bedOn(
        rasterOf([6, 1], (i) => [1, NaN, 2, NaN, 5, NaN][i]),
        [2, 1],
      ).bed,
    ]).toEqual([1.5, NaN]));

  test.each([[[8, 8]], [[7, 11]], [[31, 29]]])('gives %j cells no crest on a plane, level or not', (cells) => {
    for (const [a, b] of [
      [0, 0],
      [0.1, 0],
      [-0.3, 0.07],
    ])
      expect(
        bedOn(
          rasterOf([32, 32], (i, j) => 3000.1 + a * i + b * j),
          cells,
        ).crests,
      ).toBeUndefined();
  });

  /** The level at which water from the first cell reaches the last. */
  function spillLevel({ bed, crests }, [columns]) {
    const levels = bed.map((height, cell) => (cell === 0 ? height : Infinity));
    for (let sweep = 0; sweep < bed.length; sweep++)
      for (const cell of range(bed.length))
        for (const [axis, below] of [cell % columns ? cell - 1 : -1, cell - columns].entries()) {
          if (below < 0) continue;
          const sill = Math.max(bed[cell], bed[below], crests?.[axis][cell] || 0);
          for (const [to, from] of [
            [cell, below],
            [below, cell],
          ])
            levels[to] = Math.min(levels[to], Math.max(sill, levels[from]));
        }
    return levels.at(-1);
  }

  test('keeps a levee of one pixel up to its crest, whichever way it runs, and up to the sill of its breach', () => {
    const cellCounts = fc.array(fc.integer({ min: 5, max: 13 }), { minLength: 2, maxLength: 2 });
    const property = fc.property(
      cellCounts,
      fc.integer({ min: 0, max: 10 }),
      fc.boolean(),
      (cells, tenths, isBreached) => {
        const heightAt = (i, j) =>
          i !== Math.round(30 - (tenths / 10) * (j - 30)) ? 0 : isBreached && j === 33 ? 3 : 5;
        expect(spillLevel(bedOn(rasterOf([60, 60], heightAt), cells), cells)).toBe(isBreached ? 3 : 5);
      },
    );
    fc.assert(property, { seed: SEED, numRuns: 60 });
  });

  test('lets no water round the end of a levee through pixels without data', () => {
    const raster = rasterOf([12, 4], (i, j) => (j === 3 ? NaN : i === 5 ? 2 : 0));
    expect(spillLevel(bedOn(raster, [3, 1]), [3, 1])).toBe(2);
  });
});

describe('a named raster', () => {
  const classes = { 11: 0.02, 41: 0.1 };
  const read = async (text, keys) =>
    (await load({ rasters: { n: { file: 'use.asc', classes } }, ...keys }, { 'use.asc': text })).rasters.n;

  test('has its classes turned into values before it is averaged', async () => {
    const values = await read(
      esriText([12, 8], (i, j) => (j > 3 ? -9999 : i < 3 ? 11 : 41)),
      { grid: { cells: [2, 2] } },
    );
    expect([...values]).toEqual([expect.closeTo(0.06, 12), 0.1, NaN, NaN]);
  });

  test('of coarse values stays within their range, and keeps their mean', async () => {
    const radar = esriText([3, 2], (i, j) => i + j, [500000, 4100000], 40);
    const { rasters } = await load({ rasters: { storm: 'radar.asc' } }, { 'radar.asc': radar });
    expect([...rasters.storm.slice(0, 4)]).toEqual([0, 0, 0.125, 0.375]);
    expect([Math.max(...rasters.storm), mean(rasters.storm)]).toEqual([3, expect.closeTo(1.5, 12)]);
  });

  test('of coarse classes keeps their borders, and need not list those outside the grid', async () => {
    const values = await read(esriText([3, 1], (i) => [11, 41, 90][i], [499950, 4100000], 100));
    expect([...values.slice(0, 12)]).toEqual([...Array(5).fill(0.02), ...Array(7).fill(0.1)]);
  });

  test.each([
    [
      esriText([12, 8], (i, j) => (j < 2 ? 11 : i < 4 ? 41 : 20 + (j % 2))),
      'use.asc has the class 20 at x = 500045, y = 4100025, but classes gives no value for it, nor for 21',
    ],
    [esriText([11, 8], () => 11), 'rasters.n: use.asc covers x from 500000 to 500110'],
  ])('is refused: %#', (text, message) => expect(read(text)).rejects.toThrow(message));

  test('stands in for a file of manning, and a map of the surface is dry in its gaps', async () => {
    const texts = {
      'n.asc': esriText([12, 8], () => 0.03),
      'lake.asc': esriText([12, 8], (i) => (i < 1 ? 900 : -9999)),
    };
    const { manning, rasters, initial } = await load(
      { manning: 'n.asc', initial: { surface: 'lake.asc', velocity: 0 } },
      texts,
    );
    expect([rasters[manning][5], ...initial.surface.slice(0, 3)]).toEqual([0.03, 900, 1, 2]);
  });

  test.each([
    [{ rasters: { n: { file: 'use.asc', clases: {} } } }, 'did you mean "rasters.n.classes"?'],
    [{ rasters: { n: { file: 'use.img' } } }, 'Convert it: gdal_translate use.img'],
    [{ series: { q: [[0, 1], [5]] } }, 'series.q[1] needs 2 entries, but has 1'],
  ])('or table with a fault, as in %j, is refused', (keys, message) => expect(load(keys)).rejects.toThrow(message));
});

test('a sweep shows levels to a thousandth, high above their datum', async () => {
  const keys = { bed: 2996.5, grid: { cells: [4], upper: [40] }, probes: { gauge: [15] }, time: { end: 1, step: 0.1 } };
  writeFileSync(join(cwd, 'high.json'), waterText(keys));
  const line = 'sweep high.json --vary initial.depth=1.125,1.25 --backend cpu --out high';
  const { stdout } = await command(line.split(' '), { cwd });
  expect(stdout).toMatch(/2997\.625.*\n.*2997\.75/);
});

test('a case that is dropped with its tables and rasters opens, and keeps the files beside them', async () => {
  const text = 'bed: maps/bed.asc\nseries: { q: flow.txt, tide: tide.csv }';
  const files = filesOf({
    'case.yaml': text,
    'bed.asc': SLOPE,
    'bed.prj': '',
    'flow.txt': '0 1',
    'tide.csv': '0,1',
    'other.prj': '',
  });
  expect(await interpretFiles(files)).toEqual({ text });
  expect(files.filter((file) => namesFile(text, file)).map(({ name }) => name)).toEqual([
    'bed.asc',
    'bed.prj',
    'flow.txt',
    'tide.csv',
  ]);
});
