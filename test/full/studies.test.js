import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadImage } from '@napi-rs/canvas';
import { describe, expect, test } from 'vitest';
import { jsonCommand, mean, readNpz, useFolder } from '../support';

const cwd = useFolder();
const allmach = (line) => jsonCommand(line, cwd);
const VORTEX = 'travelling-vortex --backend cpu --set grid.cells=12';

const TABLEAU = `
let: { g: 1 - 1/sqrt(2), d: 1 - 1/(2*g) }
explicit: { a: [[], [g], [d, 1 - d]], b: [d, 1 - d, 0] }
implicit: { a: [[], [0, g], [0, 1 - g, g]], b: [0, 1 - g, g] }
order: 2
`;

describe('a tableau in a file', () => {
  mkdirSync(join(cwd, 'study'));
  writeFileSync(join(cwd, 'study/mine.yaml'), TABLEAU);
  writeFileSync(join(cwd, 'named.yaml'), `${TABLEAU}name: Ascher`);
  writeFileSync(join(cwd, 'wrong.yaml'), TABLEAU.replace('order: 2', 'order: 3'));

  test('serves stability, under its name', async () =>
    expect(await allmach('stability named.yaml --mach 1e-3')).toMatchObject({
      status: 0,
      tableau: 'Ascher',
      order: 2,
    }));

  test('serves a run, which keeps it', async () => {
    const [own, builtIn] = [
      await allmach(`run ${VORTEX} --set scheme.tableau=named.yaml --out own`),
      await allmach(`run ${VORTEX}`),
    ];
    expect(own.errors.l1.u1).toBeCloseTo(builtIn.errors.l1.u1, 12);
    const { tableau } = JSON.parse(readFileSync(join(cwd, 'own/run.json'))).case.scheme;
    expect([tableau.name, tableau.implicit.b[2]]).toEqual(['Ascher', expect.closeTo(1 - Math.SQRT1_2, 12)]);
  });

  test('is sought beside the case that names it', async () => {
    const flow = { mach: 1, gamma: 2, grid: { cells: [4] }, initial: { density: 1, velocity: 1 }, time: { end: 0.1 } };
    writeFileSync(join(cwd, 'study/case.json'), JSON.stringify({ ...flow, scheme: { tableau: 'mine.yaml' } }));
    expect((await allmach('run study/case.json --backend cpu')).status).toBe(0);
  });

  test('is named if it is faulty', async () =>
    expect((await allmach(`run ${VORTEX} --set scheme.tableau=wrong.yaml`)).error).toMatch(
      /^In the tableau of wrong.yaml: the order 3/,
    ));
});

test.each([
  ['euler111', 1],
  ['ars222', 2],
  ['ars443', 3],
])('converge shows the order of %s by refining the step alone', async (tableau, order) => {
  const { rows, files } = await allmach(
    `converge ${VORTEX} --set mach=0.5 --set time.end=0.01 --set scheme.tableau=${tableau} --steps 16,32,64`,
  );
  expect(rows.map(({ cells, steps }) => [cells, steps])).toEqual([
    [12, 16],
    [12, 32],
  ]);
  expect(rows[1].order.l1.u1).toBeCloseTo(order, 0.7);
  expect(readFileSync(join(cwd, files[0]), 'utf8')).toMatch(/^mach,steps,/);
});

test('the error is a field of the result, and of the frames that ask for it', async () => {
  const { errors } = await allmach(`run ${VORTEX} --set output.every=0.05 --set output.fields=[error] --out error`);
  const [final, first, last] = ['final', 'frames/frame-00000', 'frames/frame-00002'].map((name) =>
    readNpz(join(cwd, `error/${name}.npz`)),
  );
  expect(final.velocityError.shape).toEqual([2, 12, 12]);
  expect(mean(final.velocityError.values.slice(144).map(Math.abs))).toBeCloseTo(errors.l1.u2, 14);
  expect(mean(final.densityDeviationError.values.map(Math.abs))).toBeCloseTo(errors.l1.densityDeviation, 14);
  expect(mean(first.velocityError.values.map(Math.abs))).toBeLessThan(1e-15);
  expect(last.velocityError).toEqual(final.velocityError);
});

test('a sweep plots the energy of its runs, from rows that leave their results alone', async () => {
  const flow = 'viscous-taylor-green --backend cpu --set grid.cells=12';
  const { files, members } = await allmach(`sweep ${flow} --vary viscosity=0.01,0.02`);
  expect((await loadImage(join(cwd, files[1]))).width).toBeGreaterThan(1000);
  const rows = readFileSync(join(cwd, members[1].folder, 'diagnostics.csv'), 'utf8')
    .trim()
    .split('\n');
  expect(rows.length).toBeGreaterThan(Math.min(30, members[1].summary.steps));
  expect(members[1].summary.errors).toEqual((await allmach(`run ${flow} --set viscosity=0.02`)).errors);
});
