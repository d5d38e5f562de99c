import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadImage } from '@napi-rs/canvas';
import { describe, expect, test, vi } from 'vitest';
import { editCaseText } from '../../src/app/cases/case-text';
import { decodeLink, encodeLink } from '../../src/app/cases/link';
import { builtInText } from '../../src/case/built-in';
import { parseCase } from '../../src/case/parse';
import { cpuBackend } from '../../src/cpu/backend';
import { evaluateQuantity } from '../../src/cpu/quantities';
import { quantityNames } from '../../src/model/quantities';
import { useApp, vortex, WITHOUT_WEBGPU } from '../app-driver';
import { command, joined, mean, pathOf, readNpz, relativeError, solve } from '../support';

/** At rest at t = 0, and dense where every coordinate is high. */
const corner = (cells) => ({
  text: JSON.stringify({
    mach: 1,
    gamma: 2,
    grid: { cells },
    initial: {
      density: `1 + ${cells.map((_, axis) => `(${'xyz'[axis]} > 0.7)`).join('*')}`,
      velocity: cells.map(() => 0),
    },
    time: { end: 0 },
  }),
  quantity: 'density',
});

const [YELLOW, PURPLE] = [
  [253, 231, 37],
  [68, 1, 84],
];

async function openAtStart(open, start) {
  const app = await open(start);
  await app.until('clock', /step/);
  await app.click('reset');
  await app.until('clock', /step 0/);
  await app.until('field', /t = 0,/);
  return app;
}

const expectCorners = (app, colours) =>
  vi.waitFor(
    async () =>
      expect(
        await Promise.all(
          [
            [0.1, 0.9],
            [0.9, 0.9],
            [0.1, 0.1],
            [0.9, 0.1],
          ].map(([x, y]) => app.colourAt(x, y)),
        ),
      ).toEqual(colours),
    20_000,
  );

describe('with WebGPU', () => {
  const open = useApp();

  test('shallow water has its own words, and its land has no value', async () => {
    const island = { 'grid.cells': [24, 12], bed: '2*(hypot(x - 1, y - 0.5) < 0.2)', scheme: {}, 'time.end': 0.1 };
    const app = await open({ text: editCaseText(builtInText('seamount-wave'), island) });
    await app.until('field', /^Height of the surface, t = 0.1, g = 1/);
    expect([await app.text('mach-label'), await app.value('mach')]).toEqual(['Gravity g', '1']);
    await app.pointAt(0.5, 0.5);
    await app.until('readout', /^Land/);
    await app.fill('mach', '2');
    await app.until('field', /t = 0.1, g = 2/);
  });

  test('a body is grey, and the flow round it agrees with the CPU', async () => {
    const text = editCaseText(builtInText('channel-cylinder'), { 'grid.cells': [88, 16], 'time.end': 0.1 });
    const app = await open({ text });
    await app.until('field', /t = 0.1,/);
    await vi.waitFor(async () => expect(await app.colourAt(0.2 / 2.2, 0.5)).toEqual([120, 128, 138]), 20_000);
    await app.click('tab-validate');
    await app.until('verdict', /agrees with the CPU at t = 0.1/);
    // Its pressure solves are iterative, and may leave 3e-4.
    expect(await app.text('allowance')).toMatch(/by 3.0e-4 of the speed/);
  });

  test('a new Mach number gives the fields of the CPU reference, and each download is right', async () => {
    const app = await open(vortex());
    await app.until('clock', /t = 0.05,/);
    await app.fill('mach', '0.3');
    await app.until('field', /t = 0.05, ε = 0.3/);
    for (const what of ['case', 'fields', 'figure']) {
      await app.click('download');
      await app.click(`download-${what}`);
    }
    const definition = parseCase(String((await app.downloaded('yaml')).bytes));
    expect(definition.mach).toBe(0.3);
    const { fields, ...problem } = await solve(definition, cpuBackend());
    const kinetic = mean(
      fields.density.map((rho, i) => (rho * (fields.velocity[0][i] ** 2 + fields.velocity[1][i] ** 2)) / 2),
    );
    expect(Number(await app.text('plot-energy'))).toBeCloseTo(kinetic, 5);
    expect(await app.text('plots'), 'no energy of another convention').not.toContain('Total');
    expect(
      relativeError(readNpz((await app.downloaded('npz')).path).velocity.values, joined(fields.velocity)),
    ).toBeLessThan(5e-5);
    expect((await loadImage((await app.downloaded('png')).bytes)).width).toBeGreaterThan(1500);

    // Every quantity that the GPU draws is the one that the host computes.
    await app.pointAt(19.5 / 32, 13.5 / 32);
    for (const name of quantityNames({ ...problem, tracers: [] })) {
      await app.choose('quantity', name);
      await vi.waitFor(
        async () =>
          expect(
            parseFloat(await app.text('readout')) / evaluateQuantity(name, problem, fields)[13 * 32 + 19],
            name,
          ).toBeCloseTo(1, 2),
        20_000,
      );
    }

    await app.fill('mach-slider', '-7', 'input');
    await app.fill('mach-slider', '-7');
    await app.until('explicit', /no explicit scheme can run at ε = 0/);
  });

  test('the picture has y upwards, zooms about the pointer, and a link restores it', async () => {
    const app = await openAtStart(open, corner([20, 10]));
    await expectCorners(app, [PURPLE, YELLOW, PURPLE, PURPLE]);
    await app.pointAt(0.98, 0.98);
    await app.until('readout', /^2 at x = 0.975, y = 0.95/);
    await app.page.mouse.wheel({ deltaY: -1000 });
    await expectCorners(app, [YELLOW, YELLOW, YELLOW, YELLOW]);

    await app.click('arrows');
    await app.choose('tableau', 'pr222');
    await vi.waitUntil(() => decodeLink(new URL(app.page.url()).hash).text.includes('pr222'), 20_000);
    await app.click('copy-link');
    const restored = await open(new URL(app.page.url()).hash);
    await restored.until('field', /^Density ρ.*20 × 10 cells/);
    expect(await restored.value('tableau')).toBe('pr222');
    expect(await restored.page.$eval('#arrows', ({ checked }) => checked)).toBe(true);
    await restored.until('fit', /Fit/);
  });

  test('3D is a movable slice, and 1D a line', async () => {
    const app = await openAtStart(open, corner([10, 10, 10]));
    await app.fill('layer', 9, 'input');
    await expectCorners(app, [PURPLE, YELLOW, PURPLE, PURPLE]);
    await app.choose('normal', '0');
    await app.until('field', /slice x = 0.55/);
    const line = await openAtStart(open, corner([50]));
    await line.pointAt(0.905, 0.5);
    await line.until('readout', /^2 at x = 0.91$/);
  });

  test('validation gives norms and a verdict, which fails when the GPU computes wrongly', async () => {
    const app = await open(vortex());
    await app.until('clock', /step/);
    await app.click('tab-validate');
    await app.until('verdict', /agrees with the CPU at t = 0.05/);
    const norms = await app.page.$$eval('#norms tr:nth-child(2) td', (cells) =>
      cells.map((cell) => Number(cell.textContent)),
    );
    expect(norms).toEqual(norms.toSorted((a, b) => a - b));
    expect(norms[2]).toSatisfy((size) => size > 0 && size < 1e-5);

    await app.inEngine(() => {
      const { createShaderModule } = GPUDevice.prototype;
      GPUDevice.prototype.createShaderModule = function ({ code, ...rest }) {
        return createShaderModule.call(this, {
          ...rest,
          code: code.replace('+ extraSpeed)', '* 1.1 + extraSpeed)'),
        });
      };
    });
    await app.choose('reconstruction', 'none');
    await app.until('verdict', /differs from the CPU at t = 0.05/);
    await app.click('reset');
    await app.until('verdict', /^No step has been taken/);
  });

  test('a wrong edit is shown at its line, a right one runs, and its text stays text', async () => {
    const { text } = vortex();
    const app = await open({ text });
    await app.until('clock', /t = 0.05,/);
    await app.click('tab-case');
    await app.type(text.replace('gamma:', 'gama:'));
    await app.until('case-error', /did you mean "gamma"\?/);
    const [sheet, error] = await Promise.all(
      ['#sheet', '#case-error'].map(async (id) => (await app.page.$(id)).boundingBox()),
    );
    expect(error.y, 'the error hides no line').toBeGreaterThanOrEqual(sheet.y + sheet.height);
    expect(await app.page.$eval('.cm-lintRange-error', ({ textContent }) => textContent)).toMatch(/^gama/);
    expect(await app.text('editor-state')).toBe(`Error in line ${text.split('\n').indexOf('gamma: 2') + 1}`);

    await app.type('visco');
    await app.page.keyboard.type('s');
    await app.page.waitForSelector('.cm-tooltip-autocomplete ::-p-text(viscosity)');

    await app.type(text.replace('densityDeviation: dip', 'density: x - 0.5'));
    await app.click('apply');
    await app.until('case-error', /must be positive.*cell \(0, 0\)/);

    const title = '<img src=x onerror=alert(1)>';
    await app.type(editCaseText(text, { title, 'time.end': 0.02 }));
    await app.click('apply');
    await app.until('clock', /t = 0.02,/);
    expect(await app.text('case-title')).toBe(title);
  });

  test('a start that is not well prepared gets a warning', async () => {
    const app = await open(vortex({ 'initial.velocity': ['sin(2*pi*x)', 0] }));
    await app.until('notice', /Warning: The initial data are not well prepared/);
  });

  test('a file opens, and a damaged link is explained', async () => {
    const app = await open('#v=1&case=AAAA');
    await app.until('notice', /link is damaged/);
    const path = join(app.downloads, 'mine.txt');
    writeFileSync(path, `\ufeff${vortex({ title: 'Mine' }).text}`, 'utf16le');
    await (await app.page.$('#file')).uploadFile(path);
    await app.until('case-title', /^Mine$/);
  });

  test('a checkpoint passes from the app to the command and back', async () => {
    const app = await open(vortex({ tracers: { dye: 'x' } }));
    await app.until('clock', /t = 0.05,/);
    await app.choose('quantity', 'tracer:dye');
    await app.pointAt(0.7, 0.9);
    await app.until('readout', /^0.67\d+ at x = 0.7031/);
    await app.click('download');
    await app.click('download-checkpoint');
    await app.downloaded('checkpoint.npz');
    expect(
      (await command(['run', '--resume', app.downloads, '--backend', 'cpu', '--set', 'time.end=0.08'])).status,
    ).toBe(0);
    await (await app.page.$('#file')).uploadFile(join(app.downloads, 'checkpoint.npz'));
    await app.until('clock', /t = 0.08, step 10/);
  });

  test('a blow-up and a lost device are explained, and keep the picture', async () => {
    const app = await open(vortex({ 'time.step': 0.2, 'time.end': 50 }));
    await app.until('notice', /blew up in step/);
    await app.until('field', /t = /);
    await app.click('tab-validate');
    await app.until('verdict', /The run has failed/);
    await app.click('tab-flow');
    await app.inEngine(() => {
      const { createBuffer } = GPUDevice.prototype;
      GPUDevice.prototype.createBuffer = function (descriptor) {
        return createBuffer.call((globalThis.device = this), descriptor);
      };
    });
    await app.page.goto(app.page.url().replace(/#.*/, encodeLink(corner([20, 10]))));
    await app.until('field', /20 × 10/);
    await app.click('reset');
    await app.until('field', /t = 0,/);
    await app.inEngine(() => globalThis.device.destroy());
    await app.until('notice', /device was lost/);
    await expectCorners(app, [PURPLE, YELLOW, PURPLE, PURPLE]);
    await app.click('notice-action');
    await app.until('clock', /step 0/);
    await app.click('step');
    await app.until('clock', /step 1/);
  });

  test('the run goes on with no animation frames, as in a hidden tab, and can be recorded', async () => {
    const app = await open(vortex({ 'time.end': 100 }));
    await app.until('field', /t = /);
    await app.click('record');
    const first = await app.steps();
    await vi.waitUntil(async () => (await app.steps()) > first + 300, 60_000);
    await app.click('record');
    expect((await app.downloaded('webm')).bytes.length).toBeGreaterThan(1000);

    await app.page.evaluate(() => (window.requestAnimationFrame = () => 0));
    const before = await app.steps();
    await vi.waitUntil(async () => (await app.steps()) > before + 500, 60_000);
  });

  test('switching cases 50 times leaves GPU memory where it was', async () => {
    const app = await open(vortex(), { width: 400, height: 700 });
    await app.until('clock', /t = 0.05,/);
    await app.inEngine(() => {
      globalThis.live = new Set();
      const [{ createBuffer }, { destroy }] = [GPUDevice.prototype, GPUBuffer.prototype];
      GPUDevice.prototype.createBuffer = function (descriptor) {
        const buffer = createBuffer.call(this, descriptor);
        globalThis.live.add(buffer);
        return buffer;
      };
      GPUBuffer.prototype.destroy = function () {
        globalThis.live.delete(this);
        destroy.call(this);
      };
    });
    const bytesWith = async (n) => {
      const link = encodeLink(
        vortex({ title: `Case ${n}`, 'time.end': 0.001, 'grid.cells': n % 2 ? [16, 16] : [32, 32] }),
      );
      await app.page.evaluate((hash) => (location.hash = hash), link);
      await app.until('case-title', new RegExp(`^Case ${n}$`));
      await app.until('field', n % 2 ? /t = 0.001,.*16 × 16/ : /t = 0.001,.*32 × 32/);
      return app.inEngine(() => [...globalThis.live].reduce((sum, { size }) => sum + size, 0));
    };
    const first = await bytesWith(0);
    for (let n = 1; n < 50; n++) await bytesWith(n);
    expect(first).toBeGreaterThan(0);
    expect(await bytesWith(50)).toBe(first);
    expect(await app.page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
  });

  test('2048² starts, steps and draws with little read back, and the pause button answers within a step', async () => {
    const app = await open({ ...vortex({ 'grid.cells': [2048, 2048] }), quantity: 'vorticity' });
    await app.until('field', /2048 × 2048/);
    const traffic = await app.watchTraffic();
    await app.until('field', /t = (?!0,)/);
    expect(Math.max(...(await traffic()).bytes)).toSatisfy((bytes) => bytes > 0 && bytes < 2 ** 14);
    const [red, , blue] = await app.colourAt(0.5, 0.5);
    expect(red - blue).toBeGreaterThan(50);
    const before = await app.steps();
    await app.click('run');
    expect(await app.text('run')).toBe('Run');
    // One step may have ended since the count was read, and the one in hand is finished.
    expect(await app.expectPaused()).toBeLessThanOrEqual(before + 2);
  });
});

describe('without WebGPU', () => {
  const open = useApp(WITHOUT_WEBGPU);

  test('it says why, and starts the CPU solver by itself', async () => {
    const app = await open(corner([20, 10]));
    await app.until('notice', /WebGPU/);
    await app.click('notice-close');
    await app.until('adapter', /CPU reference/);
    await app.click('reset');
    await app.until('field', /t = 0,/);
    await expectCorners(app, [PURPLE, YELLOW, PURPLE, PURPLE]);
    await app.click('step');
    await app.until('clock', /step 1$/);
  });

  test('a typed range and a colour map set the colours, and a smooth picture blends them', async () => {
    const app = await openAtStart(open, corner([10, 10]));
    await app.click('show-colours');
    await app.choose('map', 'diverging');
    await app.fill('lowest', '0');
    await app.fill('highest', '2');
    const [MIDDLE, RED] = [
      [242, 239, 237],
      [103, 0, 31],
    ];
    await expectCorners(app, [MIDDLE, RED, MIDDLE, MIDDLE]);
    expect(await app.colourAt(0.69, 0.9)).toEqual(MIDDLE);
    await app.click('smooth');
    await vi.waitFor(async () =>
      expect((await app.colourAt(0.69, 0.9))[2]).toSatisfy((blue) => blue > 60 && blue < 200),
    );
  });

  test('a link of version 1 opens', async () => {
    const link = readFileSync(pathOf('stored/link-version-1.txt'), 'utf8').trim();
    const app = await open(link);
    await app.until('field', /^Speed/);
    expect((await app.linked()).text).toBe(decodeLink(link).text);
  });
});
