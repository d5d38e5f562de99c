import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { useApp, vortex } from '../app-driver';
import { pathOf } from '../support';

const open = useApp();
const example = (name) => ({ [name]: readFileSync(pathOf(`../examples/cove-creek/${name}`)) });

const LAKE = `
equations: shallow-water
gravity: 9.81
bed: terrain.tif
grid: { cells: [20, 18] }
series: { flood: hydrograph.csv }
force: [flood*1.0e-6, 0]
initial: { surface: 330, velocity: [0, 0] }
time: { end: 60 }
`;

test('a case with no corners waits for its terrain and its table, and then runs on the map', async () => {
  const app = await open(vortex());
  await app.ready();
  await app.upload({ 'lake.yaml': LAKE, ...example('terrain.tif') });
  await app.until('case-error', /needs the file hydrograph.csv/);
  await app.upload(example('hydrograph.csv'));
  await app.until('field', /t = 60/);
  await app.pointAt(0.97, 0.03);
  await app.until('readout', /7499\d\d.*40209\d\d/);
  await app.page.reload();
  await app.until('field', /t = /);
  expect(await app.text('case-error')).toBe('');
});
