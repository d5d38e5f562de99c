import { expect, test } from 'vitest';
import * as allmach from '../dist/index.js';

const start = () =>
  allmach.createSimulation(allmach.builtInCase('travelling-vortex', { 'grid.cells': [12, 12], 'time.end': 1 }), 'cpu');

test('the library exports what it means to, and no more', () => {
  expect(Object.keys(allmach).sort()).toEqual([
    'InputError',
    'RunError',
    'builtInCase',
    'createSimulation',
    'parseCase',
    'requestDevice',
  ]);
});

test('iteration reports progress, can be aborted, and goes on to the same result', async () => {
  const [broken, unbroken] = [await start(), await start()];
  const controller = new AbortController();
  const iterating = async () => {
    for await (const { steps } of broken.iterate({ signal: controller.signal }))
      if (steps > 0) controller.abort(new Error('enough'));
  };
  await expect(iterating()).rejects.toThrow('enough');
  expect(broken.progress.time).toSatisfy((time) => time > 0 && time < 1);
  for await (const { time } of broken) expect(time).toBeLessThanOrEqual(1);
  await unbroken.run();
  expect(await broken.readFields()).toEqual(await unbroken.readFields());
});

test('calls take their turn, and none follows dispose', async () => {
  const simulation = await start();
  const [first, second, fields] = await Promise.all([simulation.step(2), simulation.step(3), simulation.readFields()]);
  expect([first.steps, second.steps, fields.time]).toEqual([2, 5, second.time]);
  await simulation.dispose();
  await expect(simulation.step()).rejects.toThrow(allmach.InputError);
});
