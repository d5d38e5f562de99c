import { expect, test } from 'vitest';
import { cpuBackend } from '../src/cpu/backend';
import { blobSource, inOrder } from '../src/io/bytes';
import { readEsriGrid } from '../src/io/esri';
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
  ['Only the command reads files', pond({ bed: 'bay.asc' })],
  ['probes.p is on', pond({ bed: 'x - 4', probes: { p: [7, 3] } })],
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

test('dry land below the water beside it gets a warning, and a shore does not', async () => {
  const { warnings } = await create(pond({ bed: 0, initial: { depth: 'x < 4', velocity: [0, 0] } }));
  expect(warnings).toEqual([expect.stringContaining('does not flood')]);
  expect((await create(pond({ bed: 'x - 4' }))).warnings).toEqual([]);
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
  Buffer.from(`\ufeff${HEADER}4 5 -9999 1 2 3`, 'utf16le'),
  'ncols 3 nrows 2 xllcenter 105 yllcenter 205 dx 10 dy 10 nodata_value -3.40282e+38 4 5 -3.4028235e38 1 2 3',
])('an ESRI grid is read from north to south, in spelling %#', async (text) => {
  const values = Float64Array.of(1, 2, 3, 4, 5, NaN);
  expect(await esri(text)).toEqual({ cells: [3, 2], lower: [100, 200], upper: [130, 220], values });
});

test.each([
  [`${HEADER}1 2 3 4 5`, 'it has 5 values, but its header says 3 × 2'],
  [`${HEADER}1 2 3 4 5,5 6`, 'row 2, column 2 is "5,5". Decimals take a point'],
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
