import { expect, test } from 'vitest';
import { cpuBackend } from '../src/cpu/backend';
import { InputError } from '../src/common/errors';
import { blobSource, inOrder } from '../src/io/bytes';
import { readEsriGrid } from '../src/io/esri';
import { readBed } from '../src/io/raster-fields';
import { interpolateRaster } from '../src/mesh/raster';
import { BackendSimulation } from '../src/simulation';
import { water } from './terrain-cases';

const pond = (more) =>
  water([8, 6], [8, 6], { bed: '-2 + x/8', initial: { surface: 0, velocity: [0, 0] }, time: { end: 1 }, ...more });
const gas = (more) => ({
  mach: 0.1,
  gamma: 1.4,
  grid: { cells: [8, 6] },
  initial: { densityDeviation: 0, velocity: [0, 0] },
  time: { end: 1 },
  ...more,
});
const create = (definition) => BackendSimulation.create(definition, cpuBackend());

test.each([
  ['needs either gravity', pond({ gravity: undefined })],
  ['needs either gravity', pond({ froude: 0.1 })],
  ['mach does not apply to shallow water', pond({ mach: 0.1 })],
  ['one or two axes', pond({ grid: { cells: [4, 4, 4] } })],
  ['There is no water', pond({ bed: 10 })],
  ['bed names t', pond({ bed: '-2 + t' })],
  ['bed.* NaN', pond({ bed: 'sqrt(x - 4)' })],
  ['surface.*depth', pond({ initial: { density: 1, velocity: [0, 0] } })],
  ['manning must be at least 0', pond({ manning: -0.03 })],
  ['manning must be at least 0.* is -0.01 in cell', pond({ manning: 'x > 7 ? -0.01 : 0.03' })],
  ['manning must be at least 0.*, t = ', pond({ manning: '0.03 - t/10' })],
  ['manning must be at least 0', pond({ manning: '-0.03*(depth < 1.5)' })],
  ['manning must be at least 0', pond({ manning: new Float64Array(48).fill(-0.03) })],
  ['the command, the app and loadCase', pond({ bed: 'bay.asc' })],
  ['probes.p is on', pond({ bed: 'x - 4', dryDepth: 0, probes: { p: [7, 3] } })],
  ['bed belongs to "equations: shallow-water"', gas({ bed: -1 })],
  ['referenceDensity must be greater than 0.* in cell', gas({ referenceDensity: 'x - 0.5' })],
  [
    'the density is referenceDensity everywhere',
    gas({ mach: 0, referenceDensity: '1 + x', initial: { density: 1, velocity: [0, 0] } }),
  ],
  ['"heta".*heat', gas({ force: [0, 'heta'], tracers: { heat: 'x' } })],
  ['initial.density names u', gas({ initial: { density: '1 + u', velocity: [0, 0] } })],
  ['diffusivity', gas({ tracers: { heat: { initial: 0, diffusivity: -1 } } })],
  [
    'diffusivity',
    gas({ tracers: { heat: 0 }, sides: { xLower: { type: 'wall', tracers: { heat: 1 } }, xUpper: 'wall' } }),
  ],
])('is refused with "%s"', (message, definition) =>
  expect(create(definition).then(({ warnings }) => warnings)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  }),
);

test('with dryDepth, dry land below the water beside it gets a warning, and a shore does not', async () => {
  const { warnings } = await create(pond({ bed: 0, dryDepth: 0, initial: { depth: 'x < 4', velocity: [0, 0] } }));
  expect(warnings).toEqual([expect.stringContaining('does not flood')]);
  expect((await create(pond({ bed: 'x - 4', dryDepth: 0 }))).warnings).toEqual([]);
});

test('a tide at a side that absorbs gets a warning', async () => {
  const warningsWith = async (surface) =>
    (await create(pond({ sides: { xLower: { type: 'outflow', absorb: true, surface } } }))).warnings;
  expect([await warningsWith('sin(t)/9'), await warningsWith(0)]).toEqual([
    [expect.stringContaining('absorb=false')],
    [],
  ]);
});

const esri = (text) => readEsriGrid(inOrder(blobSource(new Blob([text]))), 'bay.asc');
const HEADER = 'ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\n';

test.each([
  `${HEADER}NODATA_value -32768\n4 5 -32768\n1 2 3\n`,
  `\ufeff${HEADER.toUpperCase().replaceAll('\n', '\r\n')} 4.0\t5 -9999.000\r\n1 2e0 +3`,
  `${HEADER}NODATA_value 3.402823e+38\n4 5 3.4028234663852886e+38\n1 2 3\n`,
  `${HEADER}NODATA_value -9999.9\n4 5 -9999.900390625\n1 2 3\n`,
  `${HEADER}NODATA_value -999.900024414\n4 5 -999.9\n1 2 3\n`,
  `${HEADER}4 5 -32768\n1 2 3\n`,
  ...['null', '-inf', '*', '-1.#IND'].map((word) => `${HEADER}NODATA_value ${word}\n4 5 ${word}\n1 2 3\n\x1a`),
  `${HEADER.replace(/0\n/g, '0,00\n')}NODATA_value -9999,0\n4,0 0,5e1 -9999,0\n1 2 3\x1a`,
  Buffer.from(`\ufeff${HEADER}4 5 -9999 1 2 3`, 'utf16le'),
  'ncols 3 nrows 2 xllcenter 105 yllcenter 205 dx 10 dy 10 nodata_value -3.40282e+38 4 5 -3.4028235e38 1 2 3',
])('an ESRI grid is read from north to south, in spelling %#', async (text) => {
  const values = Float64Array.of(1, 2, 3, 4, 5, NaN);
  expect(await esri(text)).toEqual({ cells: [3, 2], lower: [100, 200], upper: [130, 220], values });
});

test.each([
  [`${HEADER}1 2 3 4 5`, 'it has 5 values, but its header says 3 × 2'],
  [`${HEADER}1,2,3\n4,5,6`, 'row 1, column 1 is "1,2,3". Only spaces may part the values'],
  ['ncols 3\nnrows 2\n1 2 3 4 5 6', 'its header has no cellsize'],
  [HEADER.replace('3', '1e9'), 'the limit is'],
])('a damaged one is refused: %j', (text, message) => expect(esri(text)).rejects.toThrow(message));

test('a raster is interpolated exactly where it is linear, and its gaps stay in their place', () => {
  const raster = { cells: [3, 2], lower: [0, 0], upper: [3, 2], values: [1, 2, 3, 11, 12, 13] };
  const grid = { ...raster, cells: [6, 2] };
  expect([...interpolateRaster(raster, grid).slice(6)]).toEqual([10.75, 11.25, 11.75, 12.25, 12.75, 13.25]);
  const withGap = { ...raster, values: raster.values.with(5, NaN) };
  expect([...interpolateRaster(withGap, grid).slice(9)]).toEqual([12, NaN, NaN]);
});

/** The bed on a grid, from the first of some files. */
function bedFrom(files, grid) {
  const open = async (name, use) => {
    if (!(name in files)) throw new InputError(`There is no ${name}`);
    return use(blobSource(new Blob([files[name]].flat())));
  };
  return readBed({ bed: Object.keys(files)[0], grid }, { open }).then(({ bed }) => bed);
}

test.each([
  ['a coast', [8.5, 47.25, 1 / 3600], '-5 -5.5 -6 -4 -5 -7', undefined, 'seems to be in degrees'],
  ['an ocean', [-30, 10, 0.5], '-4000 -4100 -3900 -4020 -4200 -3700', undefined, 'seems to be in degrees'],
  ['a flat sea', [-122.5, 37.7, 0.001], '-9 -9 -9 -9 -9 -9', undefined, 'seems to be in degrees'],
  ['a flat sea', [0, 0, 1], '-2 -2 -2 -2 -2 -2', 'GEOGCS["WGS 84"]', 'as bay.prj says'],
  ['a flume', [0, 0, 0.005], '-0.2 -0.201 -0.202 -0.2 -0.201 -0.202', undefined, undefined],
  ['a pond', [10, 20, 1], '-5 -3 -1 -4 -2 -1', undefined, undefined],
  ['a cliff', [10, 20, 1], '-500 -300 -1 -400 -200 -1', 'PROJCS["UTM",GEOGCS["WGS 84"]]', undefined],
])(
  '%s at %j with the values %s and the projection %s is refused: %s',
  async (_, [x, y, size], values, projection, message) => {
    const text = `ncols 3\nnrows 2\nxllcorner ${x}\nyllcorner ${y}\ncellsize ${size}\n${values}`;
    const grid = { cells: [3, 2], lower: [x, y], upper: [x + 3 * size, y + 2 * size] };
    const bed = bedFrom({ 'bay.asc': text, ...(projection && { 'bay.prj': projection }) }, grid);
    await (message ? expect(bed).rejects.toThrow(message) : expect(bed).resolves.toHaveLength(6));
  },
);

test.each([
  ['<i2', Int16Array.of(-300, 7, -32768), [-300, 7, NaN]],
  ['>i2', Uint8Array.of(255, 254, 0, 7, 1, 0), [-2, 7, 256]],
  ['|u1', Uint8Array.of(0, 7, 255), [0, 7, 255]],
  ['|i1', Int8Array.of(-5, 7, 127), [-5, 7, 127]],
  ['<u2', Uint16Array.of(0, 7, 65535), [0, 7, 65535]],
  ['<u4', Uint32Array.of(0, 7, 4e9), [0, 7, 4e9]],
  ['<f2', Uint16Array.of(0xc500, 0x0200, 0x7e00), [-5, 2 ** -15, NaN]],
  ['<f4', Float32Array.of(-5, 7, -3.4028235e38), [-5, 7, NaN]],
])('a bed is read from NumPy as %s', async (type, values, expected) => {
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (3,), }\n`;
  const file = [Uint8Array.of(0x93), 'NUMPY', Uint8Array.of(1, 0, header.length, 0), header, values];
  expect([...(await bedFrom({ 'bed.npy': file }, { cells: [3], lower: [0], upper: [3] }))]).toEqual(expected);
});
