import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeNetcdfFrame } from '../../src/cli/run/netcdf-file';
import { cfDataset } from '../../src/io/cf-dataset';
import { geoKeysOf, gridMappingOf } from '../../src/io/maps/coordinate-system';
import { geoTiffPieces } from '../../src/io/maps/geotiff';
import { netcdfParts } from '../../src/io/maps/netcdf-classic';
import { UTM_ZONES } from '../../src/io/maps/utm';
import { jsonCommand, pathOf, problemOn, readNpz, useFolder } from '../support';

const cwd = useFolder();

/** Calls a function of gis.py. */
function python(name, ...values) {
  const options = { cwd, input: JSON.stringify(values), maxBuffer: 2 ** 28 };
  return JSON.parse(execFileSync(process.env.PYTHON ?? '/usr/bin/python3', [pathOf('system/gis.py'), name], options));
}

describe('GDAL finds the coordinate system and the corners', () => {
  const grid = { cells: [3, 2], lower: [500_000.25, 4_100_000.5], upper: [500_030.25, 4_100_004.5] };
  const [transform, values] = [[500_000.25, 10, 0, 4_100_004.5, 0, -2], Float64Array.of(1, 2, NaN, 4, 5, 6)];

  /** What GDAL reads from a GeoTIFF and from a NetCDF file, for each system. */
  async function roundTrip(systems, formats = ['tif', 'nc'], change = () => {}) {
    for (const [i, crs] of systems.entries()) {
      writeFileSync(join(cwd, `${i}.tif`), Buffer.concat(geoTiffPieces(grid, values, `${i}.tif`, crs)));
      const problem = { ...problemOn(grid), water: { gravity: 9.81, level: 0, crs } };
      const dataset = cfDataset(problem, 'A map', 0, [{ name: 'depth', field: 'depth', values }]);
      dataset.variables.forEach(change);
      await writeNetcdfFrame(join(cwd, `${i}.nc`), netcdfParts(dataset), 0, 0);
    }
    return formats.map((format) => python('with_gdal', ...systems.map((_, i) => `${i}.${format}`)));
  }

  const SYSTEMS = [
    'EPSG:32633',
    'EPSG:27700',
    'EPSG:2056',
    'EPSG:2229',
    'EPSG:5070',
    '+proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=23 +lon_0=-96 +datum=NAD83',
    '+proj=lcc +lat_1=33 +lat_2=45 +lat_0=39 +lon_0=-96 +x_0=1200 +ellps=GRS80 +units=ft',
    '+proj=tmerc +lon_0=9.5 +k=0.9999 +x_0=200000 +datum=WGS84',
    '+proj=laea +lat_0=52 +lon_0=10 +datum=WGS84',
    '+proj=utm +zone=33 +south +ellps=intl',
  ];

  test('in each form that a terrain file may give', async () => {
    const [forms, expected] = [python('forms_of', ...SYSTEMS), python('proj_of', ...SYSTEMS)];
    const rows = [
      [4, 5, 6],
      [1, 2, null],
    ];
    for (const reports of await roundTrip(forms.flatMap(Object.values))) {
      expect(reports.map(({ proj }) => proj)).toEqual(expected.flatMap((proj) => [proj, proj, proj, proj]));
      for (const report of reports) expect(report).toMatchObject({ transform, values: rows });
    }
  });

  test('from the attributes of the CF conventions alone', async () => {
    const systems = ['EPSG:32733', 'EPSG:5070', ...SYSTEMS.slice(-3)];
    const withoutText = ({ attributes }) => delete attributes.crs_wkt && delete attributes.epsg_code;
    const forms = python('forms_of', ...systems).map(({ esri }) => esri);
    const [reports] = await roundTrip(forms, ['nc'], withoutText);
    const numbers = (proj) => proj.replace(/ \+(datum|ellps|a|b|rf)=\S+/g, '');
    expect(reports.map(({ proj }) => numbers(proj))).toEqual(python('proj_of', ...systems).map(numbers));
  });

  test('with the EPSG code of each zone of UTM that ESRI only names', async () => {
    const ends = UTM_ZONES.filter((_, i) => UTM_ZONES[i + 1]?.epsg - UTM_ZONES[i - 1]?.epsg !== 2);
    const codes = ends.map(({ epsg }) => `EPSG:${epsg}`);
    const named = python('forms_of', ...codes).map(({ esri }) => esri);
    const expected = python('proj_of', ...codes).map((proj, i) => ({ proj, code: `${ends[i].epsg}` }));
    expect(...(await roundTrip(named, ['tif']))).toMatchObject(expected);
    for (const reports of await roundTrip(ends.map(({ epsg }) => ({ epsg })))) expect(reports).toMatchObject(expected);
  });

  test('of ArcInfo, of a zone of UTM in feet, and with heights', async () => {
    const [{ esri }, compound] = python('forms_of', 'EPSG:26910', 'EPSG:26910+5703');
    const inFeet = { wkt: esri.wkt.replace('UNIT["Meter",1.0]', 'UNIT["Foot",0.3048]') };
    const arcInfo = { wkt: 'Projection UTM\nZone 18\nDatum WGS84\nUnits METERS\nYshift 10000000.0\nParameters' };
    for (const [feet, old, heights] of await roundTrip([inFeet, arcInfo, compound.esri])) {
      expect(feet.proj).toContain('+units=ft');
      expect(old.code).toBe('32718');
      expect(heights.proj).toMatch(/\+zone=10 .*\+vunits=m/);
    }
    expect([geoKeysOf, gridMappingOf].map((of) => of({ wkt: 'Projection STATEPLANE' }))).toEqual([
      undefined,
      undefined,
    ]);
  });
});

test('a GeoTIFF of several strips keeps a surface 3,000 m up to 0.2 mm', () => {
  const grid = { cells: [301, 457], lower: [0, 0], upper: [301, 457] };
  const values = Float64Array.from({ length: 301 * 457 }, (_, cell) => 3000 + cell / 1000);
  writeFileSync(join(cwd, 'high.tif'), Buffer.concat(geoTiffPieces(grid, values, 'high.tif')));
  const [report] = python('with_gdal', 'high.tif');
  expect(report).toMatchObject({ type: 'Float32', compression: 'DEFLATE', proj: null });
  const found = report.values.reverse().flat();
  expect(values.filter((value, cell) => !(Math.abs(found[cell] - value) < 2e-4))).toHaveLength(0);
});

const allmach = (line) => jsonCommand(`${line} --backend cpu`, cwd);
const save = (name, definition) => writeFileSync(join(cwd, name), JSON.stringify(definition));

test.each([[[7]], [[5, 4, 3]]])(
  'xarray reads the frames of a gas on %j cells, in a run that was extended',
  async (cells) => {
    const [folder, velocity] = [`gas-${cells.length}`, ['1 + x', '2 + y', '3 + z'].slice(0, cells.length)];
    save('gas.json', {
      title: 'Größe ε',
      mach: 1,
      gamma: 2,
      grid: { cells },
      initial: { density: '1 + x/10', velocity },
      tracers: { maxDepth: 'x' },
      time: { end: 0.025 },
      output: { every: 0.01, formats: ['netcdf'] },
    });
    await allmach(`run gas.json --out ${folder}`);
    await allmach(`run --resume ${folder} --set time.end=0.04`);
    const [dataset, final] = [python('with_xarray', `${folder}/fields.nc`), readNpz(join(cwd, folder, 'final.npz'))];
    const axes = ['x', 'y', 'z'].slice(0, cells.length);
    expect(dataset).toMatchObject({ Conventions: 'CF-1.8', title: 'Größe ε', mach: 1 });
    expect(dataset.time.values).toEqual([0, 0.01, 0.02, 0.03, 0.04]);
    expect(dataset.maxDepth.dims).toEqual(['time', ...axes.toReversed()]);
    for (const axis of axes) expect(dataset[axis].values).toEqual([...final[axis].values]);
    expect(dataset.density.values[4].flat(2)).toEqual([...final.density.values]);
    expect(axes.flatMap((axis) => dataset[`velocity_${axis}`].values[4].flat(2))).toEqual([...final.velocity.values]);
  },
);

test('a flood goes from a GeoTIFF to maps that GDAL and xarray read', async () => {
  const [west, south] = [612_000, 5_210_000];
  const heightAt = (column, row) => (row === 0 && column > 17 ? null : 3000 - column / 20 + Math.abs(row - 7) / 2);
  const heights = Array.from({ length: 12 }, (_, row) =>
    Array.from({ length: 20 }, (_, column) => heightAt(column, row)),
  );
  python('write_terrain', 'valley.tif', 'EPSG:25832', [west, south, west + 200, south + 120], heights, true);
  save('valley.json', {
    equations: 'shallow-water',
    gravity: 9.81,
    bed: 'valley.tif',
    manning: 0.04,
    initial: { depth: 0 },
    springs: { breach: { at: [west + 15, south + 45], discharge: 6 } },
    probes: { ford: [west + 65, south + 45], hill: [west + 65, south + 105] },
    sections: {
      bridge: [
        [west + 80, south],
        [west + 80, south + 120],
      ],
    },
    time: { end: 150 },
    output: { every: 75, formats: ['geotiff', 'netcdf'] },
  });
  const { volume, gauges, sections, flooded } = await allmach('run valley.json --out valley');
  const final = readNpz(join(cwd, 'valley/final.npz'));
  const fromNorth = ({ values }, round = Number) =>
    heights.map((row, j) =>
      row.map((height, i) =>
        height === null || Number.isNaN(values[(11 - j) * 20 + i]) ? null : round(values[(11 - j) * 20 + i]),
      ),
    );

  const place = { code: '25832', transform: [west, 10, 0, south + 120, 0, -10] };
  const names = ['depth', 'surface', 'maxDepth', 'maxSpeed', 'maxSurface', 'maxHazard', 'arrivalTime'];
  const files = [...names.map((name) => `valley/${name}.tif`), 'valley/frames/depth-00002.tif'];
  expect(python('with_gdal', ...files, 'NETCDF:valley/fields.nc:arrivalTime')).toMatchObject([
    ...[...names, 'depth'].map((name) => ({ ...place, values: fromNorth(final[name], Math.fround) })),
    { ...place, values: fromNorth(final.arrivalTime) },
  ]);
  expect(python('with_xarray', 'valley/fields.nc')).toMatchObject({
    time: { values: [0, 75, 150] },
    x: { units: 'm', standard_name: 'projection_x_coordinate' },
    crs: { grid_mapping_name: 'transverse_mercator', longitude_of_central_meridian: 9 },
    depth: { dims: ['time', 'y', 'x'], units: 'm', grid_mapping: 'crs' },
    maxHazard: { dims: ['y', 'x'], units: 'm2 s-1', values: fromNorth(final.maxHazard).reverse() },
  });

  const beyond = final.depth.values.reduce((sum, depth, cell) => sum + (cell % 20 >= 8 ? 100 * depth : 0), 0);
  expect(beyond).toBeGreaterThan(50);
  expect(sections.bridge.volume / beyond).toBeCloseTo(1, 4);
  expect(volume).toEqual({ initial: 0, in: expect.closeTo(900, 2), out: 0, final: expect.closeTo(900, 2) });
  expect(flooded.area).toBe(100 * final.maxDepth.values.filter((depth) => depth >= 0.01).length);
  expect(gauges.hill).toEqual({ peakSurface: null, peakDepth: 0, peakTime: null });
  expect(gauges.ford.peakSurface).toBeCloseTo(final.maxSurface.values[4 * 20 + 6], 5);
});
