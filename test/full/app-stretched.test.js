import { expect, test } from 'vitest';
import { parseCase } from '../../src/case/parse';
import { useApp } from '../app-driver';

const open = useApp();

const BODY_GREY = [120, 128, 138];

const text = `
mach: 0
gamma: 2
grid:
  lower: [-4, -4]
  upper: [12, 4]
  boundary: wall
  focus: { lower: [-1, -1], upper: [1, 1], spacing: 0.25, growth: 1.3 }
sides: { xLower: { type: inflow, velocity: [1, 0] }, xUpper: outflow }
bodies: { rod: { distance: 'circle(0, 0, 0.7)' } }
initial: { densityDeviation: 0, velocity: [1, 0] }
time: { end: 0.3 }
`;

test('the app draws a stretched grid undistorted, changes its spacing, and finds its bodies', async () => {
  const app = await open({ text, quantity: 'speed', display: { zoom: '1_0_0' } });
  await app.until('field', /^Speed.*t = 0.3,/);
  expect(await app.colourAt(0.25, 0.5)).toEqual(BODY_GREY);
  expect(await app.colourAt(0.32, 0.5)).not.toEqual(BODY_GREY);
  expect(await app.valueAt([0.195, 0.515], 'x = -0.875, y = 0.125')).toBeLessThan(1);

  await app.choose('grid', '0.5');
  await expect.poll(async () => parseCase((await app.linked()).text).grid.focus.spacing, { timeout: 60_000 }).toBe(0.5);
  await app.ready();
  await app.click('tool-erase');
  await app.drag([0.25, 0.5]);
  await expect.poll(async () => parseCase((await app.linked()).text).bodies, { timeout: 60_000 }).toBeUndefined();
});
