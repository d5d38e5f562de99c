import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { resolveCase } from '../src/case/case';
import { placeBodies } from '../src/case/solids';
import { readBodyFiles } from '../src/io/body-files';
import { blobSource } from '../src/io/bytes';

const [EAST, NORTH] = [500_000, 9_100_000];

const mapped = (points) => points.map(([x, y]) => [EAST + x, NORTH + y, 12]);
const box = (x, y, width, height = width) =>
  mapped([
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
    [x, y],
  ]);
const polygon = (...coordinates) => ({ type: 'Polygon', coordinates });
const collection = (...geometries) => ({
  type: 'FeatureCollection',
  features: geometries.map((geometry) => ({ type: 'Feature', properties: {}, geometry })),
});

/** On cells of 1 m. */
async function place(document, { side = 40, body = { file: 'houses.geojson' }, grid } = {}) {
  const definition = resolveCase({
    mach: 0.1,
    gamma: 2,
    grid: grid ?? { cells: [side, side], lower: [EAST, NORTH], upper: [EAST + side, NORTH + side], boundary: 'wall' },
    bodies: { houses: body },
    initial: { density: 1, velocity: 0 },
    time: { end: 1 },
  });
  const text = typeof document === 'string' ? document : JSON.stringify(document);
  const { solids, warnings } = placeBodies(
    definition,
    await readBodyFiles(definition, { open: (_, use) => use(blobSource(new Blob([text]))) }),
  );
  return { ...solids, warnings, area: sum(solids.fraction, (share) => 1 - share) };
}

test.each([
  ['one on the faces of the cells', polygon(box(5, 5, 10)), 100],
  ['a hole, wound as its polygon is', polygon(box(5, 5, 20), box(10, 10, 5)), 375],
  [
    'two that overlap, wound against each other',
    collection(polygon(box(5, 5, 10)), polygon(box(10, 10, 10).reverse())),
    175,
  ],
  [
    'two that touch along a row of centres',
    { type: 'MultiPolygon', coordinates: [[box(5, 5, 5.5, 10)], [box(10.5, 5, 4.5, 10)]] },
    100,
  ],
  ['one in the hole of another', collection(polygon(box(5, 5, 20), box(10, 10, 10)), polygon(box(12, 12, 4))), 316],
  [
    'some beyond the grid, and one with no geometry',
    collection(polygon(box(-5, 30, 10, 50)), polygon(box(90, 0, 9)), null),
    50,
  ],
])('polygons cover their area: %s', async (_, document, area) => {
  expect(await place(document)).toMatchObject({ area, warnings: [] });
});

test('a slanted polygon cuts the cells as its formula does', async () => {
  const corners = mapped([
    [5.3, 8.1],
    [30.2, 4.7],
    [33.9, 25.4],
    [18.6, 17.2],
    [9.4, 33.3],
  ]);
  const [file, formula] = [
    await place(polygon(corners)),
    await place('', { body: { distance: `polygon(${corners.map(([x, y]) => [x, y])})` } }),
  ];
  expect(file.owner).toEqual(formula.owner);
  expect(Math.max(...file.fraction.map((share, cell) => Math.abs(share - formula.fraction[cell])))).toBeLessThan(1e-3);
});

test('thousands of polygons are one body', async () => {
  const houses = range(2500).map((i) => polygon(box(4 * (i % 50) + 1, 4 * Math.floor(i / 50) + 1, 2)));
  expect((await place(collection(...houses), { side: 200 })).area).toBe(10_000);
});

const IN_DEGREES = polygon([
  [15.1, -33.2],
  [15.1002, -33.2],
  [15.1002, -33.2001],
]);

test.each([
  [IN_DEGREES, {}, /houses.geojson seems to be in longitude and latitude[^]*ogr2ogr -t_srs EPSG:32733/],
  [IN_DEGREES, { grid: { cells: [40, 40], upper: [400, 400] } }, /longitude and latitude/],
  [
    collection(polygon(box(5, 5, 5)), { type: 'LineString', coordinates: box(5, 5, 5) }),
    {},
    /feature 2 is a LineString/,
  ],
  [{ type: 'Polygon', coordinates: box(5, 5, 5) }, {}, /a polygon is a list of rings/],
  [collection(), {}, /has no polygons/],
  ['{\n"type": "Polygon"\n"coordinates": []}', {}, /houses.geojson, line 3 is not valid JSON/],
  [{ title: 'A case' }, {}, /is not GeoJSON/],
  [polygon(box(5, 5, 5)), { grid: { cells: [8] } }, /need a grid of two axes/],
])('a file of polygons is refused: %#', (document, options, message) =>
  expect(place(document, options)).rejects.toThrow(message),
);
