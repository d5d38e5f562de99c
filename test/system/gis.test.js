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
import { pathOf, problemOn, useFolder } from '../support';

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
