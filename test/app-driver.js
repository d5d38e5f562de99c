import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, vi } from 'vitest';
import { editCaseText } from '../src/app/cases/case-text';
import { decodeLink, encodeLink } from '../src/app/cases/link';
import { builtInText } from '../src/case/built-in';
import { serveApp } from '../src/cli/commands/app';
import { launchChrome, SWIFTSHADER_FLAGS } from '../src/runtime/chrome/launch';
import { useFolder } from './support';

const PATIENCE = { timeout: Number(process.env.PATIENCE ?? 120_000), polling: 50 };

export const WITHOUT_WEBGPU = ['--disable-gpu', '--disable-software-rasterizer', '--disable-features=WebGPUService'];

export const PHONE = { width: 390, height: 800, isMobile: true, hasTouch: true };

/** A small travelling vortex, to open through a link. */
export const vortex = (overrides) => ({
  text: editCaseText(builtInText('travelling-vortex'), { 'grid.cells': [32, 32], 'time.end': 0.05, ...overrides }),
});

/** Works the built app as a user does. */
class Driver {
  constructor(page, downloads) {
    Object.assign(this, { page, downloads });
  }

  text = (id) => this.page.$eval(`#${id}`, (element) => element.textContent);
  value = (id) => this.page.$eval(`#${id}`, (element) => element.value);
  click = (id) => this.page.click(`#${id}`);
  choose = (id, value) => this.page.select(`#${id}`, value);
  steps = async () => Number(/step ([\d,]+)/.exec(await this.text('clock'))[1].replaceAll(',', ''));

  until(id, pattern) {
    const test = (name, source) => {
      const element = document.getElementById(name);
      return element?.checkVisibility() && new RegExp(source).test(element.dataset.shows ?? element.textContent);
    };
    return this.page.waitForFunction(test, PATIENCE, id, pattern.source);
  }

  /** An engine that runs takes a batch of steps between any two pictures, so a few pictures show whether it does. */
  async expectPaused() {
    const stepsAfter = async (quantity, title) => {
      await this.choose('quantity', quantity);
      await this.until('field', title);
      return this.steps();
    };
    const settled = await stepsAfter('speed', /^Speed/);
    await stepsAfter('density', /^Density/);
    expect(await stepsAfter('speed', /^Speed/)).toBe(settled);
    return settled;
  }

  fill(id, value, event = 'change') {
    const set = (element, text, name) => Object.assign(element, { value: text }).dispatchEvent(new Event(name));
    return this.page.$eval(`#${id}`, set, value, event);
  }

  /** The colour at a place in the plot, from 0 to 1 rightwards and upwards. */
  colourAt(x, y) {
    const read = (canvas, across, up) => {
      const [left, top, width, height] = canvas.dataset.box.split(',').map(Number);
      return [...canvas.getContext('2d').getImageData(left + across * width, top + (1 - up) * height, 1, 1).data].slice(
        0,
        3,
      );
    };
    return this.page.$eval('#field', read, x, y);
  }

  /** Notes from now on the texts that the picture is given, and the pixel of its canvas at which each begins. */
  async watchLabels() {
    await this.page.$eval('#field', (canvas) => {
      const pen = canvas.getContext('2d');
      const [{ fillText }, starts] = [pen, (globalThis.labelStarts = {})];
      pen.fillText = (text, x, y) => {
        starts[text] = pen.getTransform().transformPoint({ x: x - pen.measureText(text).actualBoundingBoxLeft, y }).x;
        fillText.call(pen, text, x, y);
      };
    });
    return () => this.page.evaluate(() => globalThis.labelStarts);
  }

  /** Where on the page a place in the plot is. */
  pixelOf(x, y) {
    const place = (canvas, across, up) => {
      const [left, top, width, height] = canvas.dataset.box.split(',').map(Number);
      const frame = canvas.getBoundingClientRect();
      return [frame.left + left + across * width, frame.top + top + (1 - up) * height];
    };
    return this.page.$eval('#field', place, x, y);
  }

  pointAt = async (x, y) => this.page.mouse.move(...(await this.pixelOf(x, y)));

  /** With the mouse, through places in the plot. */
  async drag(first, ...others) {
    await this.pointAt(...first);
    await this.page.mouse.down();
    for (const place of others) await this.page.mouse.move(...(await this.pixelOf(...place)), { steps: 4 });
    await this.page.mouse.up();
  }

  /** Until the page shows what was last asked for. */
  ready = () => this.page.waitForFunction(() => document.body.ariaBusy === 'false', PATIENCE);

  async runTo(time) {
    await this.fill('until', String(time));
    await this.page.focus('#until');
    await this.page.keyboard.press('Enter');
    await this.until('field', new RegExp(`t = ${time},`));
  }

  /** Once the case in the address has a text that matches. */
  async changedTo(pattern) {
    await vi.waitUntil(async () => pattern.test((await this.linked())?.text), PATIENCE.timeout);
    await this.ready();
  }

  /** The case in the address. */
  linked = async () => decodeLink(await this.page.evaluate(() => location.hash));

  /** Replaces the text in the editor. */
  async type(text) {
    await (await this.page.waitForSelector('#case-text')).focus();
    await this.page.keyboard.down('Control');
    await this.page.keyboard.press('a');
    await this.page.keyboard.up('Control');
    await this.page.keyboard.sendCharacter(text);
  }

  /** As far as the editor shows it. */
  draft = () => this.page.$$eval('#case-text .cm-line', (lines) => lines.map((line) => line.textContent).join('\n'));

  async upload(files) {
    const paths = Object.keys(files).map((name) => join(this.downloads, name));
    Object.values(files).forEach((contents, i) => writeFileSync(paths[i], contents));
    await (await this.page.$('#file')).uploadFile(...paths);
  }

  async downloaded(extension) {
    const find = () => readdirSync(this.downloads).find((name) => name.endsWith(`.${extension}`));
    const path = join(this.downloads, await vi.waitUntil(find, { timeout: PATIENCE.timeout }));
    return { path, bytes: readFileSync(path) };
  }

  /** Through the menu. */
  async download(what, extension) {
    await this.click('download');
    await this.click(`download-${what}`);
    return this.downloaded(extension);
  }

  /** The value under the pointer, once that has come to the cell at these coordinates. */
  async valueAt(share, place) {
    await this.pointAt(...share);
    await this.until('readout', new RegExp(` at ${place}$`));
    return parseFloat(await this.text('readout'));
  }

  async chooseCase(name) {
    await this.click('show-gallery');
    await this.page.click(`#cards [value=${name}]`);
  }

  /** Counts from now on the engine's waits for the GPU, the bytes of each read-back, its turns and its pictures. */
  async watchTraffic() {
    await this.inEngine(() => {
      const seen = (globalThis.seen = { waits: 0, bytes: [], turns: 0, pictures: 0 });
      const spy = (owner, name, note) => {
        const original = owner[name];
        owner[name] = function (...args) {
          note.apply(this, args);
          return original.apply(this, args);
        };
      };
      spy(GPUBuffer.prototype, 'mapAsync', function () {
        seen.waits++;
        seen.bytes.push(this.size);
      });
      spy(GPUQueue.prototype, 'onSubmittedWorkDone', () => seen.waits++);
      // Here the answer about errors comes only with the next read-back, so a frame that waited for it alone would hang.
      const [{ popErrorScope }, held] = [GPUDevice.prototype, []];
      GPUDevice.prototype.popErrorScope = function () {
        const answer = popErrorScope.call(this);
        return new Promise((resolve) => held.push(() => resolve(answer)));
      };
      spy(GPUBuffer.prototype, 'mapAsync', () => held.splice(0).forEach((release) => release()));
      spy(globalThis, 'postMessage', ({ kind }) => {
        if (kind === 'picture') seen.pictures++;
        // Up to the last batch of steps, after which the run no longer runs.
        if (kind === 'advanced') globalThis.whileRunning = { ...seen, turns: ++seen.turns };
      });
    });
    return () => this.inEngine(() => globalThis.whileRunning);
  }

  /** Runs in the engine's worker. */
  inEngine = (script) =>
    this.page
      .workers()
      .find((worker) => !worker.url().includes('reference'))
      .evaluate(script);
}

/** Serves the app from a sub-path. After each test the console must be free of errors, and of outside requests. */
export function useApp(flags = SWIFTSHADER_FLAGS) {
  const folder = useFolder();
  const complaints = [];
  const contexts = [];
  let server, browser;
  beforeAll(async () => {
    server = await serveApp(0, '/some/where/');
    browser = await launchChrome(async (launched) => launched, [flags]);
  });
  afterEach(async () => {
    for (const { page } of contexts) {
      const requested = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
      complaints.push(...requested.filter((url) => !url.startsWith(`${server.origin}/some/where/`)));
    }
    for (const { context } of contexts.splice(0)) await context.close();
    expect(complaints.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  /** `start` is a case to open through a link, or the fragment of a link. */
  return async (start = '', viewport = { width: 1180, height: 680 }) => {
    const downloadPath = mkdtempSync(join(folder, 'downloads-'));
    const context = await browser.createBrowserContext({ downloadBehavior: { policy: 'allow', downloadPath } });
    const page = await context.newPage();
    contexts.push({ context, page });
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on(
      'console',
      (message) =>
        ['error', 'warn'].includes(message.type()) &&
        !/willReadFrequently|No available adapters/.test(message.text()) &&
        complaints.push(message.text()),
    );
    await page.setViewport(viewport);
    await page.goto(`${server.origin}/some/where/${typeof start === 'string' ? start : encodeLink(start)}`);
    return new Driver(page, downloadPath);
  };
}
