import { fromArrayBuffer } from 'geotiff';
import { describe, expect, test } from 'vitest';
import { parseCase } from '../../src/case/parse';
import { PHONE, useApp, vortex, WITHOUT_WEBGPU } from '../app-driver';
import { valley } from '../app-files';

const UTM = 'PROJCS["WGS 84 / UTM zone 16N",AUTHORITY["EPSG","32616"]]';

async function floodTheValley(open) {
  const app = await open(vortex());
  await app.ready();
  await app.upload({ 'valley.prj': UTM, 'valley.asc': valley() });
  await app.until('field', /^Depth \(m\), t = 0,/);
  const [north, south] = [await app.colourAt(0.5, 0.85), await app.colourAt(0.5, 0.15)];
  expect(south[0] - north[0], 'the light is from the north-west').toBeGreaterThan(10);

  const use = async (tool, key, ...places) => {
    await app.click(`tool-${tool}`);
    await app.drag(...places);
    await app.changedTo(key);
  };
  await use('levee', /levees/, [0.25, 0.02], [0.25, 0.98]);
  await use('gauge', /probes/, [0.23, 0.52]);
  await use('pour', /springs/, [0.15, 0.52]);
  await app.until('readings', /^gauge [1-9]\.\d\d m$/);
  await app.click('rain');
  await app.changedTo(/rainfall: 100/);
  await use('erase', /^(?![^]*springs)/, [0.15, 0.52]);
  const steps = await app.steps();
  await expect.poll(app.steps, { timeout: 60_000 }).toBeGreaterThan(steps + 10);
  await app.click('run');
  expect(parseCase((await app.linked()).text).levees.levee.along.map(([x]) => x)).toEqual(
    [500160, 500160].map((x) => expect.closeTo(x, -1)),
  );

  const { bytes } = await app.download('map', 'tif');
  const image = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage();
  expect([image.getBoundingBox(), image.getGeoKeys().ProjectedCSTypeGeoKey]).toEqual([
    [500000, 4100000, 500640, 4100160],
    32616,
  ]);
  const [depths] = await image.readRasters();
  // The pond behind the levee, and beyond it only the rain.
  expect([depths[7 * 64 + 14] > 1, depths[7 * 64 + 40] > 0, depths[2 * 64 + 40] < 0.01]).toEqual([true, true, true]);
}

describe('with WebGPU', () => {
  const open = useApp();

  test('dropped terrain shows its relief, takes a levee, a gauge, water and rain, and gives a map', () =>
    floodTheValley(open));
});

describe('on the CPU', () => {
  const open = useApp(WITHOUT_WEBGPU);

  test('dropped terrain shows its relief, takes a levee, a gauge, water and rain, and gives a map', () =>
    floodTheValley(open));

  test.for([
    ['desktop', undefined],
    ['phone', PHONE],
  ])('northings are written whole on a %s', async ([, viewport]) => {
    const app = await open(vortex(), viewport);
    await app.ready();
    const labels = await app.watchLabels();
    await app.upload({ 'valley.prj': UTM, 'valley.asc': valley() });
    await app.until('field', /^Depth \(m\), t = 0,/);
    const starts = Object.entries(await labels()).flatMap(([text, start]) => (/^4100\d{3}$/.test(text) ? start : []));
    expect(starts.length).toBeGreaterThan(1);
    expect(Math.min(...starts)).toBeGreaterThanOrEqual(0);
  });

  test('the real valley of the gallery opens from its link alone', async () => {
    const app = await open(vortex());
    await app.ready();
    await app.chooseCase('cove-creek');
    await app.until('field', /^Depth \(m\)/);
    await app.click('copy-link');
    await app.until('notice', /It holds the whole case/);
    await app.click('run');
    const colleague = await open(new URL(app.page.url()).hash);
    await colleague.until('readings', /^town 0.00 m$/);
  });
});
