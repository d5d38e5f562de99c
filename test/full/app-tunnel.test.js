import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { editCaseText } from '../../src/app/cases/case-text';
import { builtInText } from '../../src/case/built-in';
import { parseCase } from '../../src/case/parse';
import { createSimulation, loadCase } from '../../src/index';
import { PHONE, useApp, vortex, WITHOUT_WEBGPU } from '../app-driver';
import { octahedron } from '../app-files';
import { tunnel } from '../open-cases';
import { pathOf } from '../support';

const SECTION = readFileSync(pathOf('../examples/wing/naca2412.dat'));

const channel = (more) => ({
  text: editCaseText(JSON.stringify(tunnel([40, 20], [4, 2], { viscosity: 0.03, time: { end: 0.1 }, ...more })), {}),
  quantity: 'speed',
});

const bodiesOf = async (app) => parseCase((await app.linked()).text).bodies;

async function savedCase(app) {
  rmSync(join(app.downloads, 'wrong.yaml'));
  return String((await app.download('case', 'yaml')).bytes);
}

describe('with WebGPU', () => {
  const open = useApp();

  test('a dropped section lands in a tunnel, with its sliders, and the coefficients and the Cp of the library', async () => {
    const app = await open({ text: 'mach: 1' });
    await app.until('case-error', /missing/);
    await app.upload({ 'wing.dat': SECTION });
    await app.until('case-title', /^wing.dat in a wind tunnel$/);
    await app.until('readings', /Re 1000Mach 0$/);
    await app.click('reset');
    await app.until('field', /t = 0,/);
    await app.ready();
    await app.runTo(0.1);
    const files = [new File([(await app.linked()).text], 'wing.yaml'), new File([SECTION], 'wing.dat')];
    const simulation = await createSimulation(await loadCase(files, { 'time.end': 30 }), 'cpu');
    await simulation.run({ until: 0.1 });
    const { drag, lift } = simulation.readForces().coefficients.wing;
    const least = Math.min(...(await simulation.readSurfaces())[0].parts.flat().map(({ cp }) => cp));
    await vi.waitFor(async () => {
      const shown = await Promise.all(['plot-drag', 'plot-lift', 'plot-pressure'].map(app.text));
      const numbers = shown.map((text) => Number(text.replace('least −', '-')));
      expect(numbers).toEqual([drag, lift, least].map((value) => expect.closeTo(value, 2)));
    }, 20_000);

    await app.fill('let-angleOfAttack-slider', '-10', 'input');
    await app.until('readings', /Cl −/);
    await app.fill('let-reynolds-slider', '2.5', 'input');
    await app.fill('let-machNumber', '0.4');
    await app.until('readings', /Re 320Mach 0.4$/);
  });

  test('a dropped STL lands in a tunnel in 3D, with the drag of the library and no lift', async () => {
    const app = await open({ text: 'mach: 1' });
    await app.until('case-error', /missing/);
    await app.upload({ 'gem.stl': octahedron() });
    await app.until('case-title', /^gem.stl in a wind tunnel$/);
    await app.until('readings', /Re 100Mach 0$/);
    await app.click('reset');
    await app.until('field', /t = 0,.* slice z = 0 /);
    await app.ready();
    await app.runTo(0.1);
    const files = [new File([(await app.linked()).text], 'gem.yaml'), new File([octahedron()], 'gem.stl')];
    const simulation = await createSimulation(await loadCase(files), 'cpu');
    await simulation.run({ until: 0.1 });
    const { drag } = simulation.readForces().coefficients.gem;
    await expect.poll(async () => (await app.text('plot-drag')) / drag, { timeout: 20_000 }).toBeCloseTo(1, 2);
    expect(await app.text('readings')).toMatch(/Cl −?0.000/);
  });

  test('a body that is dragged through a running flow pushes it, and stays where it is let go', async () => {
    const pond = {
      ...{ mach: 0, gamma: 2, viscosity: 0.001, grid: { cells: [40, 20], upper: [4, 2], boundary: 'wall' } },
      ...{
        bodies: { disc: { distance: 'circle(1, 1, 0.3)' } },
        initial: { density: 1, velocity: [0, 0] },
        time: { end: 100 },
      },
    };
    const app = await open({ text: editCaseText(JSON.stringify(pond), {}), quantity: 'speed' });
    await app.until('clock', /step [1-9]/);
    expect(await app.text('plot-energy')).toBe('0');
    await app.click('tool-move');
    await app.pointAt(0.25, 0.5);
    await app.page.mouse.down();
    await app.page.mouse.move(...(await app.pixelOf(0.6, 0.5)), { steps: 4 });
    // Still in hand, it has set the fluid going, which holds it back.
    await app.until('plot-energy', /[1-9]/);
    await app.until('plot-forceX', /^-/);
    await app.page.mouse.up();
    await app.changedTo(/translate/);
    expect((await bodiesOf(app)).disc).toEqual({
      distance: 'circle(1, 1, 0.3)',
      translate: [expect.closeTo(1.4, 1), 0],
    });
    await app.until('plot-energy', /[1-9]/);
    await app.pointAt(0.6, 0.5);
    await app.until('readout', /^A body/);
    await app.page.goBack();
    await app.until('field', /cells$/);
    await app.pointAt(0.25, 0.5);
    await app.until('readout', /^A body at x = 1/);
  });
});

describe('on the CPU', () => {
  const open = useApp(WITHOUT_WEBGPU);

  async function opened(start, viewport) {
    const app = await open(start, viewport);
    await app.until('field', /t = 0.1,/);
    await app.ready();
    await app.click('notice-close');
    return app;
  }

  test('a run and its file outlast Reset and Back, Forward, a reload, and a change on the disk', async () => {
    const app = await opened(channel());
    await app.upload({ 'gem.stl': octahedron() });
    await app.until('field', /t = 0.2,/);
    writeFileSync(join(app.downloads, 'gem.stl'), 'gone');
    const expectGem = async (time) => {
      await app.until('field', time);
      await app.ready();
      await app.pointAt(0.35, 0.5);
      await app.until('readout', /^A body/);
    };
    await app.click('reset');
    await expectGem(/t = 0,/);
    await app.page.goBack();
    await expectGem(/t = 0.2,/);
    await app.page.goForward();
    await expectGem(/t = 0,/);
    await app.page.reload();
    await expectGem(/t = 0.1,/);

    const { path } = await app.download('checkpoint', 'checkpoint.npz');
    const colleague = await opened(channel());
    await (await colleague.page.$('#file')).uploadFile(path);
    await colleague.changedTo(/gem.stl/);
    await colleague.click('copy-link');
    await colleague.until('notice', /but not gem.stl: send that along/);
  });

  test('two quick taps make two discs, a new body has no past, and stirring keeps its strength', async () => {
    const app = await opened(channel({ time: { end: 0.1 } }));
    await app.click('step');
    await app.until('clock', /t = 0.1\d/);
    await app.click('tool-draw');
    await app.drag([0.25, 0.3]);
    await app.drag([0.5, 0.7]);
    await app.changedTo(/drawn2/);
    await app.click('step');
    await app.until('plots', /drawn -?\d.*drawn2 -?\d/);
    await app.click('tool-erase');
    await app.drag([0.25, 0.3]);
    await vi.waitFor(async () => expect(Object.keys(await bodiesOf(app))).toEqual(['drawn2']), 20_000);
    await app.ready();
    await app.click('tool-stir');
    await app.drag([0.75, 0.3], [0.9, 0.3]);
    await app.until('field', /stirred/);
    await vi.waitFor(async () => {
      const fastest = Number(await app.page.$eval('#highest', ({ placeholder }) => placeholder));
      expect(fastest).toSatisfy((speed) => speed > 2 && speed < 5);
    }, 20_000);
    const clock = await app.text('clock');
    await app.fill('mach', '0.8');
    await app.until('field', /ε = 0.8/);
    expect(await app.text('clock')).toBe(clock);
  });

  test('a body on springs can be pulled aside, and swings back when it is let go', async () => {
    const buoy = { distance: 'circle(1, 1, 0.3)', spring: { mass: 0.5, stiffness: [null, 20] } };
    const start = channel({ bodies: { buoy }, time: { end: 30 } });
    const app = await open(start);
    const isAt = async (height) => String(await app.colourAt(0.25, height)) === '120,128,138';
    await app.until('clock', /step [1-9]/);
    await app.click('tool-move');
    await app.pointAt(0.25, 0.5);
    await app.page.mouse.down();
    await app.page.mouse.move(...(await app.pixelOf(0.3, 0.7)), { steps: 4 });
    await vi.waitUntil(() => isAt(0.8), 60_000);
    await app.page.mouse.up();
    await vi.waitUntil(() => isAt(0.4), 60_000);
    expect((await app.linked()).text).toBe(start.text);
  });

  test('the Reynolds number follows the viscosity, and dye is no heat', async () => {
    const bodies = { post: { distance: 'circle(1, 1, 0.3)' } };
    const app = await opened(channel({ bodies, tracers: { heat: 'y' }, units: 'Feet.' }));
    expect([await app.text('case-units'), await app.text('readings')]).toEqual([
      'Feet.',
      expect.stringMatching(/Re 20M/),
    ]);
    await app.fill('viscosity', '0.01');
    await app.until('readings', /Re 60M/);
    await app.choose('quantity', 'tracer:heat');
    await app.click('tool-dye');
    await app.until('field', /^Dye/);
    expect(Object.keys(parseCase((await app.linked()).text).tracers)).toEqual(['heat', 'dye']);
  });

  test('a file of no use leaves the case, the draft and the run; a download has the draft, and says so', async () => {
    const start = vortex({ 'time.end': 0.1 });
    const app = await opened(start);
    const [draft, clock] = [start.text.replace('gamma: 2', 'gamma: 1.4'), await app.text('clock')];
    await app.click('tab-case');
    await app.type(draft);
    for (const [file, message] of [
      [{ 'car.jpg': 'JFIF' }, /Save it as PNG/],
      [{ 'bow.csv': 'x,y\n0,0\n1,1\n1,0\n0,1\n' }, /bow.csv/],
      [{ 'wrong.yaml': 'gama: 2' }, /gama/],
    ]) {
      await app.upload(file);
      await app.until('notice', message);
      await app.ready();
      expect([(await app.linked()).text, await app.text('clock')]).toEqual([start.text, clock]);
    }
    expect(await savedCase(app)).toBe(draft);
    await app.until('notice', /has your edit, which is not applied/);
    await app.click('copy-link');
    await app.until('notice', /your edit/);
    expect(await app.text('notice')).not.toContain('whole case');
    await app.click('tab-compare');
    await app.until('tally', /Steps/);
    await app.download('fields', 'npz');
    await app.until('notice', /of Compare’s run/);
  });

  test('Hold scale keeps the fog of a wake that is slower than its stream', async () => {
    const wake = {
      ...{ mach: 1, gamma: 2, grid: { cells: [12, 12, 12], lower: -1, upper: 1 }, time: { end: 0 } },
      initial: { density: 1, velocity: ['1 + y*exp(-4*(y^2 + z^2))', 0, 0] },
    };
    const app = await open({ text: JSON.stringify(wake), quantity: 'speed', display: { space: 'volume' } });
    await app.until('field', /^Speed/);
    await app.click('reset');
    await app.until('field', /t = 0,/);
    await app.click('show-colours');
    await app.click('hold-scale');
    const [lowest, highest] = (await app.value('level')).split(' to ').map(Number);
    expect([lowest < 1, highest > 1]).toEqual([true, true]);
    expect(await app.page.$eval('#level', ({ ariaInvalid }) => ariaInvalid)).toBe('false');
  });

  test('on a phone the street is large, its drag is in sight, a tap is small, and nothing shifts', async () => {
    const text = editCaseText(builtInText('vortex-street'), { 'grid.cells': [128, 48], 'time.end': 0.1 });
    const app = await open({ text, quantity: 'vorticity' }, PHONE);
    await app.until('readings', /Cd \d/);
    const corners = () => Promise.all([app.pixelOf(0, 0), app.pixelOf(1, 1)]);
    const [[left, bottom], [right, top]] = await corners();
    expect([right - left > 330, bottom - top > 210]).toEqual([true, true]);
    const [readings, notice] = await Promise.all(
      ['#readings', '#notice'].map(async (id) => (await app.page.$(id)).boundingBox()),
    );
    expect(readings.y + readings.height).toBeLessThan(notice.y);
    await app.page.tap('#notice-close');
    await app.page.keyboard.press('+');
    await app.until('fit', /Fit/);
    expect(await corners()).toEqual([
      [left, bottom],
      [right, top],
    ]);
    await app.page.tap('#fit');
    await app.page.tap('#tool-draw');
    await app.page.touchscreen.tap(...(await app.pixelOf(0.7, 0.8)));
    await app.changedTo(/drawn/);
    expect(2 * Number(/([\d.]+)\)/.exec((await bodiesOf(app)).drawn.distance)[1])).toBeLessThan(0.2 * 7.5);
  });
});
