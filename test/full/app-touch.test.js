import { createCanvas } from '@napi-rs/canvas';
import { describe, expect, test, vi } from 'vitest';
import { editCaseText } from '../../src/app/cases/case-text';
import { builtInText } from '../../src/case/built-in';
import { parseCase } from '../../src/case/parse';
import { cpuBackend } from '../../src/cpu/backend';
import { PHONE, useApp, vortex, WITHOUT_WEBGPU } from '../app-driver';
import { tunnel } from '../open-cases';
import { command, readNpz, solve } from '../support';

const stream = (more) => ({
  text: editCaseText(JSON.stringify(tunnel([50, 25], [4, 2], { viscosity: 0.03, time: { end: 0.1 }, ...more })), {}),
  quantity: 'u1',
});

const bodiesOf = async (app) => parseCase((await app.linked()).text).bodies;

describe('with WebGPU', () => {
  const open = useApp();

  test('a body that is drawn has a wake and a drag, and a frame waits for the GPU once', async () => {
    const app = await open(stream());
    await app.until('field', /t = 0.1,/);
    await app.click('paced');
    await app.click('tool-draw');
    await app.drag([0.25, 0.38], [0.3, 0.38], [0.3, 0.62], [0.2, 0.62], [0.2, 0.38], [0.25, 0.38]);
    await app.until('field', /changed as it ran/);
    expect(await bodiesOf(app)).toEqual({ drawn: { distance: expect.stringMatching(/^polygon/) } });
    await app.runTo(1);

    const traffic = await app.watchTraffic();
    await app.runTo(4);
    const { waits, turns, pictures } = await traffic();
    expect(pictures).toBeGreaterThan(5);
    expect(waits).toBeLessThanOrEqual(turns);

    const wake = await app.valueAt([0.35, 0.5], 'x = 1.4, y = 1');
    expect(wake).toBeLessThan(0.05);
    expect(await app.valueAt([0.35, 0.9], 'x = 1.4, y = 1.8')).toBeGreaterThan(1.2);
    // The flow has settled, so the case in the link gives the same from its start.
    const { history } = await solve(parseCase((await app.linked()).text, { 'time.end': 4 }), cpuBackend());
    // The body is 0.48 across.
    expect(Number(await app.text('plot-drag')) / (history['drawn.forceX'].at(-1) / 0.24)).toBeCloseTo(1, 1);
  });

  test('a stirred run is marked in the page, in its files and for the command, until it is reset', async () => {
    const app = await open({
      ...vortex({ 'initial.velocity': [0, 0], 'initial.densityDeviation': 0, exact: null }),
      quantity: 'u2',
    });
    await app.until('field', /t = 0.05,/);
    await app.click('tool-stir');
    await app.drag([0.3, 0.3], [0.3, 0.6]);
    await app.until('field', /t = 0.1,.*stirred by hand/);
    expect(await app.valueAt([0.3, 0.55], 'x = 0.2969, y = 0.5469')).toBeGreaterThan(0.1);
    await app.click('tool-dye');
    await app.until('field', /^Dye, t = 0.15,/);
    await app.drag([0.8, 0.8]);
    await app.until('field', /^Dye, t = 0.2,/);
    expect(await app.valueAt([0.8, 0.8], 'x = 0.7969, y = 0.7969')).toBeGreaterThan(0.5);

    expect(readNpz((await app.download('fields', 'npz')).path)['changed-by-hand'].values[0]).toBe(1);
    await app.download('checkpoint', 'checkpoint.npz');
    const resumed = await command(['run', '--resume', app.downloads, '--backend', 'cpu', '--set', 'time.end=0.3']);
    expect([resumed.status, resumed.stderr]).toEqual([0, expect.stringContaining('stirred or dyed by hand')]);

    await app.click('tab-validate');
    await app.until('unvalidated', /says nothing of the run in Flow/);
    await app.click('tab-flow');
    await app.until('mark', /stirred by hand, not validated/);
    await app.click('reset');
    await app.until('field', /t = 0,.*cells$/);
    expect(await app.page.$eval('#mark', ({ hidden }) => hidden)).toBe(true);
  });

  test('the 3D view turns, and has a ball of dye and a body at their places', async () => {
    const definition = {
      mach: 1,
      gamma: 2,
      grid: { cells: [20, 20, 20], lower: -1, upper: 1 },
      bodies: { ball: { distance: 'sphere(0, -0.6, 0, 0.3)' } },
      initial: { density: 1, velocity: [0, 0, 0] },
      tracers: { dye: '1 - hypot(x - 0.6, y - 0.4, z)' },
      time: { end: 0 },
    };
    const display = { space: 'surfaces', level: '0.7', camera: '0_0_1' };
    const app = await open({ text: JSON.stringify(definition), quantity: 'tracer:dye', display });
    await app.until('field', /^Dye = 0.7/);
    await app.click('reset');

    /** The middle of the orange pixels, and the colour below the centre; in half heights of the picture. */
    const look = (canvas) => {
      const [left, top, width, height] = canvas.dataset.box.split(',').map(Number);
      const { data } = canvas.getContext('2d').getImageData(left, top, width, height);
      const orange = [...Array(width * height).keys()].filter((i) => data[4 * i] - data[4 * i + 2] > 50);
      const mean = (of) => orange.reduce((sum, i) => sum + of(i), 0) / orange.length / (height / 2);
      const below = 4 * (Math.round(height * 0.665) * width + (width >> 1));
      return {
        middle: [mean((i) => (i % width) + 0.5 - width / 2), mean((i) => height / 2 - Math.floor(i / width) - 0.5)],
        body: [...data.slice(below, below + 3)],
      };
    };
    // The eye is 4.5 half diagonals away, and half the height of the picture spans 1.05 of them.
    const expectBall = (across, towards) =>
      vi.waitFor(async () => {
        const { middle, body } = await app.page.$eval('#field', look);
        const scale = 4.5 / 1.05 / (4.5 * Math.sqrt(3) - towards);
        expect(Math.hypot(middle[0] - across * scale, middle[1] - 0.4 * scale)).toBeLessThan(0.01);
        expect(body).toSatisfy(([red, , blue]) => red > 90 && red < blue && blue < 240);
      }, 30_000);
    await expectBall(0.6, 0);

    // A drag of 225 pixels to the left turns it by a right angle, so that +x comes to the front.
    const [x, y] = await app.pixelOf(0.7, 0.5);
    await app.page.mouse.move(x, y);
    await app.page.mouse.down();
    await app.page.mouse.move(x - 225, y, { steps: 3 });
    await app.page.mouse.up();
    await expectBall(0, 0.6);
    await app.choose('space', 'volume');
    await app.until('field', /^Dye, /);
    await vi.waitFor(
      async () => expect((await app.linked()).display).toMatchObject({ space: 'volume', camera: '90_0_1' }),
      20_000,
    );
  });

  test('side by side, IMEX keeps the Gresho vortex in few steps, and the explicit scheme melts it in many', async () => {
    const text = editCaseText(builtInText('gresho'), { 'grid.cells': [24, 24], 'time.end': 0.05 });
    const app = await open({ text, display: { tab: 'compare', rival: 'explicit' } });
    await app.until('tally', /Time0.050.05Steps/);
    await app.until('run', /Run/);
    const row = (title) =>
      app.page.$$eval(
        '#tally tr',
        (rows, name) =>
          [...rows.find((each) => each.textContent.startsWith(name)).cells].slice(1).map((cell) => cell.textContent),
        title,
      );
    const [imex, explicit] = (await row('Steps')).map((count) => Number(count.replace(',', '')));
    const alone = async (method) =>
      (await solve(parseCase(text, { 'scheme.method': method }), cpuBackend())).progress.steps;
    expect([imex, explicit]).toEqual([await alone('imex'), await alone('explicit')]);
    await vi.waitFor(async () => {
      const kept = (await row('Kinetic')).map((cell) => Number(/\((.*)%/.exec(cell)[1]));
      expect(kept).toSatisfy(([own, rival]) => own > 98 && rival < 80);
    });
  });
});

describe('on the CPU', () => {
  const open = useApp(WITHOUT_WEBGPU);

  test('on a phone a finger draws, moves and erases a body, and nothing runs off the edge', async () => {
    const app = await open(stream({ probes: { mast: [1, 1] } }), PHONE);
    await app.until('field', /t = 0.1,/);
    const swipe = async (tool, from, to) => {
      await app.ready();
      await app.page.tap(`#tool-${tool}`);
      await app.page.$eval('#field', (canvas) => canvas.scrollIntoView({ block: 'center' }));
      const finger = await app.page.touchscreen.touchStart(...(await app.pixelOf(...from)));
      if (to) await finger.move(...(await app.pixelOf(...to)));
      await finger.end();
    };
    await swipe('draw', [0.25, 0.5]);
    await app.until('notice', /probe mast .* taken out/);
    const near = (...values) => values.map((value) => expect.closeTo(value, 1));
    expect(
      (await bodiesOf(app)).drawn.distance
        .match(/[\d.]+/g)
        .map(Number)
        .slice(0, 2),
    ).toEqual(near(1, 1));
    await swipe('move', [0.25, 0.5], [0.5, 0.6]);
    await vi.waitFor(async () => expect((await bodiesOf(app)).drawn.translate).toEqual(near(1, 0.2)), 20_000);

    await app.until('plot-drag', /\d/);
    const rightEdges = (elements) => elements.map((element) => element.getBoundingClientRect().right);
    expect(Math.max(...(await app.page.$$eval('canvas, figcaption, button', rightEdges)))).toBeLessThanOrEqual(
      PHONE.width,
    );
    await swipe('erase', [0.5, 0.6]);
    await vi.waitFor(async () => expect(await bodiesOf(app)).toBeUndefined(), 20_000);
  });

  test('a dropped picture becomes a body, survives a reload, and is asked for by its link', async () => {
    const canvas = createCanvas(20, 20);
    canvas.getContext('2d').fillRect(0, 0, 20, 20);
    const file = { 'block.png': await canvas.encode('png') };
    const expectBlock = async (app) => {
      await app.until('plot-drag', /\d/);
      await app.pointAt(0.35, 0.5);
      await app.until('readout', /^A body/);
    };
    const app = await open(stream());
    await app.until('field', /t = 0.1,/);
    await app.upload(file);
    await expectBlock(app);
    await app.page.reload();
    await expectBlock(app);

    const colleague = await open(new URL(app.page.url()).hash);
    await colleague.until('case-error', /needs the file block.png/);
    await colleague.upload(file);
    await expectBlock(colleague);
  });

  test('a slider goes on from the present state if its number acts on the run, and else starts again', async () => {
    const sides = { xLower: { type: 'inflow', velocity: ['speed', 0] }, xUpper: 'outflow' };
    const app = await open(
      stream({
        let: { speed: 1, start: 1 },
        sides,
        initial: { density: 1, velocity: ['start', 0] },
        time: { end: 50 },
      }),
    );
    await app.until('clock', /step [1-9]/);
    await app.click('run');
    const steps = await app.expectPaused();
    await app.fill('let-speed-slider', '1.5', 'input');
    await app.until('field', /changed as it ran/);
    await app.click('step');
    await app.until('clock', new RegExp(`step ${steps + 1}$`));
    await vi.waitFor(async () => expect(await app.valueAt([0.35, 0.5], 'x = 1.4, y = 1')).toBeCloseTo(1.5, 2));
    await app.fill('let-start', '1.5');
    await app.until('field', /cells$/);
    expect(parseCase((await app.linked()).text).let).toEqual({ speed: 1.5, start: 1.5 });
  });
});
