import { expect, test } from 'vitest';
import { useApp } from './app-driver';

const open = useApp();

test('a flow runs at once; it pauses, steps and resets by keyboard', async () => {
  const app = await open();
  await app.until('speed', /cell-steps a second/);
  expect(Number(await app.text('plot-energy'))).toBeCloseTo(0.3447, 3);
  expect(await app.text('explicit')).toMatch(/would have needed [\d.]+e\d steps/);
  await app.page.keyboard.press('Space');
  expect(await app.text('run')).toBe('Run');
  await app.expectPaused();
  await app.page.keyboard.press('r');
  await app.until('clock', /step 0$/);
  await app.page.keyboard.press('s');
  await app.until('clock', /^t = 0.0035\d+, step 1$/);
});
