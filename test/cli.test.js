import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas, GlobalFonts, loadImage } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { judgeAgreement } from '../src/analysis/agreement';
import { isTiny } from '../src/cli/run/tiny';
import { loadCase } from '../src/cli/support/case-argument';
import { renderPng } from '../src/cli/support/files';
import { PRINT_FONT } from '../src/render/plot/axes';
import { command, pathOf, problemOn, readNpz, relativeError, useFolder } from './support';

const cwd = useFolder();
const allmach = (line, env) => command(line.split(' '), { cwd, env });
const SMALL = 'travelling-vortex --set grid.cells=[16,12]';

test('run solves a case file on the GPU and writes its fields', async () => {
  const { status, stdout, stderr } = await command(
    ['run', pathOf('golden/box-3d.yaml'), '--backend', 'gpu', '--out', 'box', '--json'],
    { cwd },
  );
  expect(status).toBe(0);
  const summary = JSON.parse(stdout);
  expect(summary).toMatchObject({ backend: 'gpu', steps: 6, pressureSolves: { stages: 12 } });
  expect(stderr).toContain(summary.adapter);

  const arrays = readNpz(join(cwd, 'box/final.npz'));
  const expected = JSON.parse(readFileSync(pathOf('golden/box-3d.expected.json'), 'utf8'));
  expect(arrays.time).toEqual({ shape: [], values: Float64Array.of(0.06) });
  expect([arrays.density.shape, arrays.pressureDeviation.shape, arrays.velocity.shape]).toEqual([
    [10, 6, 8],
    [10, 6, 8],
    [3, 10, 6, 8],
  ]);
  expect(relativeError(arrays.velocity.values, expected.velocity.flat(3))).toBeLessThan(5e-5);
  expect(relativeError(arrays.densityDeviation.values, expected.densityDeviation.flat(2))).toBeLessThan(2e-3);
});

test('a tiny case takes the CPU, says so, and stays there when it is resumed; a larger one stays on the GPU', async () => {
  const backendOf = async (line) => JSON.parse((await allmach(`run ${line} --json`)).stdout).backend;
  expect((await allmach(`run ${SMALL} --out tiny`)).stderr).toMatch(/^Adapter: CPU reference.*--backend gpu/m);
  expect(await backendOf('--resume tiny --set time.end=3')).toBe('cpu');
  expect(await backendOf(`${SMALL} --set time.end=3 --out long`)).toBe('gpu');
  expect(await backendOf(`${SMALL} --runtime chrome --set time.end=0 --out asked`)).toBe('gpu');
  expect(await backendOf('--resume asked --set time.end=0.01')).toBe('gpu');
});

test.each([
  [{}, true],
  [{ 'scheme.grid': 'staggered' }, true],
  [{ 'grid.cells': 80 }, false],
  [{ 'grid.cells': 32, 'scheme.grid': 'staggered' }, false],
  [{ 'time.maxStep': 1e-4 }, false],
  [{ 'output.every': 1e-4 }, false],
  [{ 'scheme.pressureSolver': 'jacobi' }, false],
  [{ force: [1, 0] }, false],
])('the vortex on 8² cells, with %j, is tiny: %s', async (changes, expected) =>
  expect(await isTiny(await loadCase('travelling-vortex', { 'grid.cells': 8, ...changes }))).toBe(expected),
);

test('the picture has y upwards and x to the right', async () => {
  await allmach(
    'run cylindrical-explosion --backend cpu --set time.end=0 --set initial.densityDeviation=(x>0)*(y>0) --out corner',
  );
  const image = await loadImage(join(cwd, 'corner/final.png'));
  const pen = createCanvas(image.width, image.height).getContext('2d');
  pen.drawImage(image, 0, 0);
  const isYellow = ([x, y]) => pen.getImageData(x, y, 1, 1).data[0] > 240;
  expect(
    [
      [300, 350],
      [700, 350],
      [300, 750],
      [700, 750],
    ].map(isYellow),
  ).toEqual([false, true, false, false]);
});

test('pictures are lettered in the font that comes with the command', async () => {
  await renderPng({ title: 'ε', subtitle: '', rows: [] });
  expect(GlobalFonts.has(PRINT_FONT)).toBe(true);
});

test('compare gives norms, a verdict and a picture, in the embedded browser too', async () => {
  const { status, stdout } = await allmach(`compare ${SMALL} --json`, { CHROME_PATH: 'embedded' });
  expect(status).toBe(0);
  const { agrees, difference, gpu, cpu, files } = JSON.parse(stdout);
  expect(agrees).toBe(true);
  expect(difference.linf.u1).toSatisfy((size) => size > 0 && size < 1e-5);
  expect(gpu.errors.l1.u2 / cpu.errors.l1.u2).toBeCloseTo(1, 3);
  expect(existsSync(join(cwd, files[0]))).toBe(true);
});

test('the verdict can fail', () => {
  const fields = (u) => ({ velocity: [Float64Array.of(1, u)], densityDeviation: Float64Array.of(0, 1) });
  const agrees = (u) => judgeAgreement(fields(u), fields(0), problemOn({ cells: [2] }, { mach: 0.1 }), 10).agrees;
  expect([1e-5, 1e-4, NaN].map(agrees)).toEqual([true, false, false]);
});

test('cases lists the built-in cases and prints one', async () => {
  expect(JSON.parse((await allmach('cases --json')).stdout).cases.map(({ name }) => name)).toContain(
    'incompressible-limit',
  );
  expect((await allmach('cases travelling-vortex')).stdout).toBe(
    readFileSync(pathOf('../src/case/cases/travelling-vortex.yaml'), 'utf8'),
  );
});

test('doctor names the browser and the adapter, and tests it', async () => {
  const { status, stdout } = await allmach('doctor --runtime chrome --json');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    browser: expect.stringMatching(/\/\d+/),
    adapter: expect.stringMatching(/\w/),
    correct: true,
  });
});

test.each([
  ['run traveling-vortex', 'did you mean "travelling-vortex"?'],
  ['run missing.yaml', 'is not a file'],
  [`run ${SMALL} --set mack=1`, 'did you mean "mach"?'],
  [`run ${SMALL} --set mach`, 'KEY=VALUE'],
  [`run ${SMALL} --backend tpu`, 'gpu, cpu'],
  [`run ${SMALL} --set mach=1 --set initial.densityDeviation=-2`, /must be positive.*cell \(0, 0\)/],
  ['run travelling-vortex --set grid.cells=[100000,50000]', /too big for .* The largest that fits is \d+ × \d+/],
  ['run travelling-vortex --set grid.cells=[100000,50000] --backend cpu', /too big for the CPU.* fits is \d+ × \d+/],
])('"%s" is refused with status 2', async (line, message) => {
  const { status, stdout, stderr } = await allmach(line);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('results are replaced only with --force', async () => {
  const line = `run ${SMALL} --backend cpu --out kept`;
  expect((await allmach(line)).status).toBe(0);
  expect(await allmach(line)).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  expect((await allmach(`${line} --force`)).status).toBe(0);
});

test('a blow-up ends with status 1, and leaves the last good state', async () => {
  const { status, stderr } = await allmach(
    `run ${SMALL} --set time.step=0.3 --set time.end=50 --backend gpu --out burst`,
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/blew up in step \d+.*cell.*\nLikely cause/);
  expect(existsSync(join(cwd, 'burst/final.npz'))).toBe(false);
  expect(readNpz(join(cwd, 'burst/last-good.npz')).velocity.values.every(Number.isFinite)).toBe(true);
});

test('a derived quantity can be written: in 3D the vorticity is a vector', async () => {
  const flow = '--set initial.velocity=[3*z,x,2*y] --set grid.cells=[5,4,3] --set grid.boundary=wall --set time.end=0';
  const line = `run taylor-green-3d ${flow} --set output.every=1 --backend cpu --set output.fields=`;
  expect((await allmach(`${line}[vorticity,speed] --out curl`)).status).toBe(0);
  const { vorticity, speed, velocity } = readNpz(join(cwd, 'curl/frames/frame-00000.npz'));
  expect([vorticity.shape, speed.shape, velocity]).toEqual([[3, 3, 4, 5], [3, 4, 5], undefined]);
  // In a cell that touches no wall.
  const curl = [0, 60, 120].map((start) => vorticity.values[start + 27]);
  expect(curl).toEqual([2, 3, 1].map((value) => expect.closeTo(value, 12)));
  expect((await allmach(`${line}pressure`)).stderr).toContain('did you mean "pressureDeviation"?');
});
