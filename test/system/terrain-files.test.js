import { execFileSync, execSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { folderOnDisk } from '../../src/runtime/disk';
import { projectionWarnings } from '../../src/io/projection';
import { loadWater } from '../raster-cases';
import { pathOf, useFolder } from '../support';

const cwd = useFolder();
const load = (keys) => loadWater(keys, folderOnDisk(cwd));

beforeAll(
  () => void execFileSync(process.env.PYTHON ?? '/usr/bin/python3', [pathOf('system/terrain-files.py')], { cwd }),
);

const heightAt = (column, row) => (column < 17 && row > 19 ? NaN : ((7 * column + 3 * row ** 2) % 200) + 1);
const HEIGHTS = Float64Array.from({ length: 50 * 37 }, (_, i) => heightAt(i % 50, Math.floor(i / 50)));

const TIFFS = `plain byte int16 uint16 int32 float32 float64 rounded-mark big-endian lerc sparse south-up point cog alpha mask scaled`;
const NETCDFS = `gdal gdal-byte gdal-4 xarray packed packed-4 bytes records descending transposed integer-axis km depths`;

test.each([
  ...TIFFS.split(' ').map((name) => [`${name}.tif`, { epsg: 32633 }]),
  ...NETCDFS.split(' ').map((name) => [`${name}.nc`, { epsg: 32633 }]),
  ['two.nc#z', { epsg: 32633 }],
  ['gdal.asc', { wkt: expect.stringContaining('UTM_Zone_33N') }],
  ['world.tif', undefined],
])('%s gives its grid, its heights, its gap and its coordinate system', async (file, crs) => {
  const { grid, bed, terrain } = await load({ bed: file });
  const corner = (...place) => place.map((value) => expect.closeTo(value, 6));
  expect(grid).toEqual({
    cells: [50, 37],
    lower: corner(5e5, 41e5),
    upper: corner(500500, 4100370),
    boundary: ['wall', 'wall'],
  });
  expect(bed).toEqual(HEIGHTS);
  expect(terrain).toEqual({ crs: crs && expect.objectContaining(crs) });
});

test.each(['uint16.tif', 'south-up.tif', 'mask.tif', 'descending.nc'])(
  'a part of %s is read in its place',
  async (file) => {
    const { bed } = await load({ bed: file, grid: { lower: [500140, 4100180], upper: [500200, 4100220] } });
    expect([...bed]).toEqual(Array.from({ length: 6 * 4 }, (_, i) => heightAt(14 + (i % 6), 18 + Math.floor(i / 6))));
  },
);

test('the keys of a file of points are handed on as those of areas', async () => {
  const [points, areas] = await Promise.all(['point.tif', 'plain.tif'].map((bed) => load({ bed })));
  expect(points.terrain.crs).toEqual(areas.terrain.crs);
});

test.each([
  ['nowhere.tif', 'does not say where it lies'],
  ['picture.tif', 'has 3 bands'],
  ['cut-plain.tif', 'cut-plain.tif is damaged'],
  ['cut-packed.nc', 'cut-packed.nc is damaged'],
  ['cut-xarray.nc', 'cut-xarray.nc is damaged'],
  ['two.nc', 'has the variables z, slope. Name one, as in two.nc#z'],
  ['two.nc#height', 'has no variable "height"; it has z, slope'],
  ['times.nc', '(time: 2, y: 37, x: 50)'],
  ['nowhere.nc', 'no coordinates for the dimension y'],
  ['uneven.nc', 'x in uneven.nc is not evenly spaced'],
])('%s is refused', (bed, message) =>
  expect(load({ bed })).rejects.toMatchObject({ name: 'InputError', message: expect.stringContaining(message) }),
);

test.each([
  ['degrees.tif', 32756],
  ['lat-lon.nc#z', 32616],
  ['rotated.tif', 32633],
  ['big-endian-predictor.tif', 32633],
  ['lerc-gaps.tif', 32633],
])('%s is refused with a command that mends it', async (bed, epsg) => {
  const [command] = /gdal(warp|_translate) .*/.exec(await load({ bed }).catch(({ message }) => message));
  execSync(command, { cwd, stdio: 'pipe' });
  const mended = await load({ bed: command.split(' ').at(-1) });
  expect([mended.terrain.crs.epsg, mended.bed.some((height) => height < 1)]).toEqual([epsg, false]);
});

test('a raster in another zone than the bed is refused, and one on another datum is not', async () => {
  await expect(load({ bed: 'gdal.asc', rasters: { n: 'zone-34.tif' } })).rejects.toThrow(
    'rasters.n: zone-34.tif is in UTM zone 34N, but the bed is in UTM zone 33N',
  );
  expect((await load({ bed: 'plain.tif', rasters: { n: 'etrs.tif' } })).rasters.n).toEqual(HEIGHTS);
});

test.each([
  [{ bed: 'feet.tif' }, [expect.stringContaining('in feet, but gravity is 9.81')]],
  [{ bed: 'feet.tif', gravity: 32.17 }, []],
  [{ bed: 'mercator.tif' }, [expect.stringContaining('1.21 times too long')]],
  [{ bed: 'xarray.nc' }, []],
])('lengths that are not what %j takes them for get a warning', async (keys, warnings) =>
  expect(projectionWarnings(await load(keys))).toEqual(warnings),
);
