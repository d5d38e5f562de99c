import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas, loadImage } from '@napi-rs/canvas';
import { NetCDFReader } from 'netcdfjs';
import { describe, expect, test } from 'vitest';
import { gaugePeak, largestFroude, sectionPeak } from '../src/analysis/flood';
import { resolveCase } from '../src/case/case';
import { writeNetcdfFrame } from '../src/cli/run/netcdf-file';
import { renderPng } from '../src/cli/support/files';
import { formatWater } from '../src/cli/support/water-summary';
import { cpuBackend } from '../src/cpu/backend';
import { cfDataset } from '../src/io/cf-dataset';
import { netcdfParts } from '../src/io/maps/netcdf-classic';
import { fieldArrays } from '../src/io/npz';
import { historyFigure } from '../src/render/history';
import { resultFigure } from '../src/render/pictures';
import { jsonCommand, problemOn, solve, useFolder } from './support';
import { water } from './terrain-cases';

const cwd = useFolder();

const pond = (more) =>
  water([12, 8], [120, 80], { bed: 'x/20', initial: { surface: 3, velocity: [0, 0] }, time: { end: 0 }, ...more });

async function portraitOf(input) {
  const { fields, ...problem } = await solve(input, cpuBackend(), 0);
  return { title: 'A pond', adapter: 'none', definition: resolveCase(input), problem, fields };
}

describe('rasters in the folder of a run', () => {
  writeFileSync(join(cwd, 'pond.json'), JSON.stringify(pond({ output: { formats: ['geotiff'] } })));
  const run = (options) => jsonCommand(`run pond.json --backend cpu ${options}`, cwd);
  const rastersIn = (folder) =>
    readdirSync(join(cwd, folder))
      .filter((name) => /\.(tif|nc|vti|zarr)$/.test(name))
      .sort();

  test('--force removes ours, but none that the user has made, renamed or gone on from', async () => {
    const formats = '--set output.formats=[geotiff,netcdf,vtk,zarr] --set output.fields=[depth,velocity,bed]';
    const { files } = await run(`--out kept ${formats}`);
    const written = [
      'bed.tif',
      'depth.tif',
      'fields.nc',
      'fields.zarr',
      'final.vti',
      'velocity_x.tif',
      'velocity_y.tif',
    ];
    expect(rastersIn('kept')).toEqual(written);
    expect(files).toEqual(expect.arrayContaining(written.map((name) => join('kept', name))));
    expect(existsSync(join(cwd, 'kept/frames'))).toBe(false);

    copyFileSync(join(cwd, 'kept/depth.tif'), join(cwd, 'kept/depth-before.tif'));
    writeFileSync(join(cwd, 'kept/surface.tif'), 'a survey');
    const again = '--out kept --force --set bed=kept/bed.tif';
    expect(await run(`${again} --set output.fields=[bed]`)).toEqual({
      status: 2,
      error: expect.stringMatching(/bed\.tif, but the case reads it/),
    });
    expect((await run(`${again} --set output.fields=[speed]`)).status).toBe(0);
    expect(rastersIn('kept')).toEqual(['bed.tif', 'depth-before.tif', 'speed.tif', 'surface.tif']);

    mkdirSync(join(cwd, 'moved'));
    copyFileSync(join(cwd, 'kept/speed.tif'), join(cwd, 'moved/speed.tif'));
    expect((await run('--out moved')).error).toMatch(/already holds speed\.tif/);
  });

  test("a user's file of the name of a result stops the run before it starts", async () => {
    mkdirSync(join(cwd, 'own'));
    writeFileSync(join(cwd, 'own/depth.tif'), 'a survey');
    expect((await run('--out own --force')).error).toMatch(/depth\.tif, but allmach did not write it/);
    expect(readdirSync(join(cwd, 'own'))).toEqual(['depth.tif']);
  });

  test('are refused for a grid that is no map, and for a tracer whose name they need', () => {
    const output = { formats: ['geotiff'] };
    const line = water([8], [1], { initial: { depth: 1, velocity: 0 }, time: { end: 1 }, output });
    expect(() => resolveCase(line)).toThrow('a GeoTIFF is a map, but the grid has one axis');
    expect(() => resolveCase(pond({ output, tracers: { velocity_x: 1 } }))).toThrow('two arrays called "velocity_x"');
  });
});

describe('a NetCDF file', () => {
  const path = join(cwd, 'frames.nc');
  function write(frame, time, title = 'Frames') {
    const layers = [{ name: 'density', field: 'density', values: Float64Array.of(time, 2 * time) }];
    return writeNetcdfFrame(path, netcdfParts(cfDataset(problemOn({ cells: [2] }), title, time, layers)), frame, time);
  }
  const densities = () => new NetCDFReader(readFileSync(path)).getDataVariable('density').flat();

  test('takes up a frame that is written again, as after a resume, and one that was cut short', async () => {
    for (const frame of [0, 1, 2, 3, 1]) await write(frame, frame);
    expect(densities()).toEqual([0, 0, 1, 2]);
    truncateSync(path, readFileSync(path).length - 5);
    for (const frame of [2, 3, 3]) await write(frame, frame);
    expect(densities()).toEqual([0, 0, 2, 4, 3, 6]);
  });

  test('of another run is not added to', async () => {
    await write(0, 5, 'Another');
    await expect(write(1, 6)).rejects.toThrow('it has been changed');
    expect(densities()).toEqual([5, 10]);
  });
});

test('a tracer keeps the name of a field of floods', async () => {
  const { problem, fields } = await portraitOf(pond({ tracers: { maxDepth: 7 } }));
  const found = fieldArrays(problem, fields).filter(({ name }) => name.startsWith('max'));
  expect(found.map(({ name }) => name)).toEqual(['maxDepth', 'maxSpeed', 'maxSurface', 'maxHazard']);
  expect(found[0].parts[0][0]).toBeCloseTo(7, 9);
});

describe('the summary of a flood', () => {
  const history = {
    time: Float64Array.of(10, 30, 40),
    'ford.depth': Float64Array.of(0.5, 1.254, 1),
    'ford.surface': Float64Array.of(3000.5, 3001.254, 3001),
    'hill.depth': new Float64Array(3),
    'hill.surface': new Float64Array(3).fill(3020),
    'weir.discharge': Float64Array.of(2, 1, -3),
  };

  test('has the peaks and the volumes, with their units', () => {
    const summary = {
      largestFroude: 1,
      volume: { initial: 100, in: 1_234_500, out: 600, final: 1_234_001 },
      gauges: { ford: gaugePeak(history, 'ford'), hill: gaugePeak(history, 'hill') },
      sections: { weir: sectionPeak(history, 'weir') },
    };
    const text = formatWater(summary, resolveCase(pond({ time: { end: 40 } }))).join('\n');
    expect(text.split('\n').map((line) => line.trim().split(/ {2,}/))).toEqual(
      expect.arrayContaining([
        ['m³', '100', '1234500', '600', '1234000', '1 (8.1e-7 of all the water)'],
        ['ford', '3001.254 m', '1.254 m', '30 s'],
        ['hill', 'stayed dry'],
        ['weir', '-3 m³/s', '40 s (the end)', '40 m³'],
      ]),
    );
  });

  test('takes the Froude number outside the films', () => {
    const fields = { depth: Float64Array.of(0, 1e-6, 0.4), velocity: [Float64Array.of(0, 1, 3)] };
    expect(largestFroude({ water: { gravity: 10 } }, fields, 0.01)).toBeCloseTo(1.5, 12);
  });

  test('comes with a plot of its sections and gauges', async () => {
    const portrait = await portraitOf(pond({ probes: { ford: [5, 5], hill: [15, 5] } }));
    portrait.definition.sections = { weir: [] };
    const still = ['ford', 'hill'].flatMap((name) => ['u1', 'u2'].map((u) => [`${name}.${u}`, new Float64Array(3)]));
    const { rows } = historyFigure(portrait, { ...history, ...Object.fromEntries(still) });
    expect(rows.flat().map(({ title, series }) => [title, series.length])).toEqual([
      ['Discharge at weir (m³/s)', 1],
      ['Depth (m)', 2],
      ['Speed (m/s)', 2],
      ['Surface at ford (m)', 1],
      ['Surface at hill (m)', 1],
    ]);
  });
});

test('a map shows water in blue, and neither dry ground nor the film of the rain', async () => {
  const portrait = await portraitOf(pond({ bodies: { house: { distance: 'circle(90, 40, 12)' } }, rain: 1e-5 }));
  const { fields } = portrait;
  fields.depth = fields.depth.map((depth, cell) => (cell % 12 === 6 ? 0.008 : depth));
  const figure = resultFigure(portrait);
  expect(figure.rows[0].map(({ title }) => title)).toEqual(['Depth (m), where over 0.01', 'Greatest depth (m)']);

  const image = await loadImage(
    await renderPng({ ...figure, title: '', rows: [[figure.rows[0][0]]], pixelsPerPoint: 1 }),
  );
  const pen = createCanvas(image.width, image.height).getContext('2d');
  pen.drawImage(image, 0, 0);
  // The map is 520 points wide, within the margins.
  const [deep, shallow, film, house, dry] = [5, 55, 65, 90, 115].map((x) => [
    ...pen.getImageData(78 + (520 * x) / 120, 34 + 170, 1, 1).data,
  ]);
  for (const [red, , blue] of [deep, shallow]) expect(blue - red).toBeGreaterThan(40);
  expect(deep[1]).toBeLessThan(shallow[1] - 50);
  expect(film).toEqual(dry);
  expect(dry[0]).toBeGreaterThan(Math.max(dry[2], house[0] + 80));
});

test.each([
  [6, true],
  [200, false],
])('after %d s, whether the summary says that a flood is still spreading is %s', async (end, isSpreading) => {
  const bed = '5*(x > 100)';
  const flood = water([120], [120], { bed, initial: { depth: 'x < 20', velocity: [0] }, time: { end } });
  writeFileSync(join(cwd, 'spreading.json'), JSON.stringify(flood));
  const summary = await jsonCommand('run spreading.json --backend cpu --force', cwd);
  expect(summary.flooded.isSpreading).toBe(isSpreading);
  expect(formatWater(summary, resolveCase(flood))[0].includes('still spreading')).toBe(isSpreading);
});
