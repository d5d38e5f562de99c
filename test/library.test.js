import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import * as allmach from '../dist/index.js';
import * as inNode from '../dist/node.js';
import { command, pathOf, useFolder } from './support';

const start = () =>
  allmach.createSimulation(allmach.builtInCase('travelling-vortex', { 'grid.cells': [12, 12], 'time.end': 1 }), 'cpu');

test('the library exports what it means to, and no more', () => {
  expect(Object.keys(allmach).sort()).toEqual([
    'InputError',
    'RunError',
    'builtInCase',
    'createSimulation',
    'loadCase',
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

test.for([undefined, 'gpu', Promise.resolve()])('%s is no device, and the message says what is', (device) =>
  expect(allmach.createSimulation(allmach.builtInCase('gresho'), device)).rejects.toThrow(/await requestDevice/),
);

describe('a case that names files', () => {
  const [folder, wing] = [useFolder(), (name) => pathOf(`../examples/wing/${name}`)];
  const SMALL = {
    'grid.focus.spacing': 0.05,
    'grid.focus.growth': 1.5,
    time: { end: 0.1 },
    probes: { wake: [1.5, 0] },
  };
  const fileOf = (name) => new File([readFileSync(wing(name))], name);
  const server = createServer(({ url }, response) =>
    /^\/wing\/(wing.yaml|naca2412.dat)$/.test(url)
      ? response.end(readFileSync(wing(url.slice(6))))
      : response.writeHead(404).end(),
  );
  const address = (name) => `http://127.0.0.1:${server.address().port}/wing/${name}`;
  let printed;
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const settings = Object.entries(SMALL).flatMap(([key, value]) => ['--set', `${key}=${JSON.stringify(value)}`]);
    printed = JSON.parse(
      (await command(['run', wing('wing.yaml'), ...settings, '--backend', 'cpu', '--json', '--out', `${folder}/wing`]))
        .stdout,
    );
  });
  afterAll(() => server.close());

  test.each([
    ['a path', () => inNode.loadCase(wing('wing.yaml'), SMALL), inNode],
    ['a file URL', () => inNode.loadCase(pathToFileURL(wing('wing.yaml')), SMALL), inNode],
    ['an address', () => allmach.loadCase(address('wing.yaml'), SMALL), allmach],
    ['files', () => allmach.loadCase(['naca2412.dat', 'wing.yaml'].map(fileOf), SMALL), allmach],
  ])('gives the forces of the command from %s', async (_, load, { createSimulation }) => {
    const simulation = await createSimulation({ ...(await load()), title: 'A copy' }, 'cpu');
    expect([simulation.readForces().forces, simulation.readProbes(), await simulation.readSurfaces()]).toEqual([
      {},
      {},
      [],
    ]);
    await simulation.run();
    const [{ forces, coefficients }, history] = [simulation.readForces(), simulation.readHistory()];
    expect({ forces, coefficients }).toEqual({ forces: printed.forces, coefficients: printed.coefficients });
    expect(simulation.readProbes().wake.u1).toBe(history['wake.u1'].at(-1));
    const [{ parts }] = await simulation.readSurfaces();
    const [headings, row] = readFileSync(`${folder}/wing/wing.surface.csv`, 'utf8')
      .split('\n')
      .map((line) => line.split(','));
    expect(parts[0][0].cp).toBeCloseTo(Number(row[headings.findIndex((name) => /^cp$/i.test(name))]), 4);
  });

  test('says which file is missing', async () => {
    const without = await allmach.loadCase([fileOf('wing.yaml')]);
    await expect(allmach.createSimulation(without, 'cpu')).rejects.toThrow(/needs the file naca2412.dat/);
    await expect(allmach.loadCase(address('none.yaml'))).rejects.toThrow(/Could not read none.yaml.*404/);
    await expect(inNode.loadCase(wing('none.yaml'))).rejects.toThrow(inNode.InputError);
  });
});
