import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { preview } from 'vite';
import { beforeAll, describe, expect, test } from 'vitest';
import { launchChrome } from '../../src/runtime/chrome/launch';
import { pathOf, useFolder, withoutDawnsLines } from '../support';

const root = pathOf('..');
const folder = useFolder();
const source = join(folder, 'source');
const { devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

// npm's own variables would point the commands back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)|^NODE_ENV$/.test(name)),
);
const sh = async (cwd, line) => (await promisify(execFile)('sh', ['-c', line], { cwd, env })).stdout;

beforeAll(async () => {
  // A repository of the working tree as it is, which a pack cannot disturb the other tests from.
  for (const file of (await sh(root, 'git ls-files --cached --others --exclude-standard')).trim().split('\n'))
    cpSync(join(root, file), join(source, file));
  await sh(
    source,
    'git init -q && git add . && git -c user.name=test -c user.email=test@example.org commit -qm source',
  );
  // As in a fresh clone, nothing is installed yet.
  await sh(source, 'npm pack && mv allmach-*.tgz ../allmach.tgz');
}, 300_000);

/** The first line that matches, on the console of a Vite project that has been built. */
async function printedBy(project, pattern) {
  const server = await preview({ root: project, configFile: false, preview: { host: '127.0.0.1', port: 0 } });
  const browser = await launchChrome(async (launched) => launched);
  try {
    const page = await browser.newPage();
    const printed = new Promise((resolve, reject) => {
      page.on('console', (message) => pattern.test(message.text()) && resolve(message.text())).on('pageerror', reject);
    });
    await page.goto(server.resolvedUrls.local[0]);
    return await printed;
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}

describe.each([
  ['npm pack', join(folder, 'allmach.tgz')],
  ['a git URL', `git+file://${source}`],
])('installed from %s', (name, origin) => {
  const project = join(folder, name.replaceAll(' ', '-'));

  beforeAll(async () => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
    await sh(
      project,
      `npm install --prefer-offline "${origin}" "vite@${devDependencies.vite}" "typescript@${devDependencies.typescript}"`,
    );
  }, 300_000);

  test('the command runs on the GPU', async () => {
    const { backend, errors } = JSON.parse(await sh(project, 'npx allmach run travelling-vortex --json'));
    expect([backend, errors.l1.u1]).toEqual(['gpu', expect.closeTo(7.8e-5, 5)]);
  });

  test('the manual has its pictures', () => {
    const docs = join(project, 'node_modules/allmach/docs');
    const pictures = [...readFileSync(join(docs, 'gallery.md'), 'utf8').matchAll(/<img src="(.*?)"/g)];
    expect(new Set(pictures.map(([, path]) => existsSync(join(docs, path))))).toEqual(new Set([true]));
  });

  test('the app is served, and nothing else', async () => {
    const server = spawn(join(project, 'node_modules/.bin/allmach'), ['app', '--no-open']);
    try {
      const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(server.stdout, 'data'));
      const [, script] = /src="\.\/(assets.*?\.js)"/.exec(await (await fetch(url)).text());
      expect([(await fetch(url + script)).status, (await fetch(`${url}..%2fcli.js`)).status]).toEqual([200, 404]);
    } finally {
      server.kill();
    }
  });

  const example = /```ts\n([^]*?)```/.exec(readFileSync(join(root, 'README.md'), 'utf8'))[1];

  test("the README's example runs in Node, and ends, with no warning of ours", async () => {
    writeFileSync(join(project, 'example.js'), example);
    const { stdout, stderr } = await promisify(execFile)(process.execPath, ['example.js'], { cwd: project, env });
    expect([stdout, withoutDawnsLines(stderr)]).toEqual([
      expect.stringMatching(/u₁ in the first cell: 0\.[56]\d+/),
      '',
    ]);
  });

  test("the README's example type-checks and runs in a Vite project, with nothing of Node in its bundle", async () => {
    writeFileSync(join(project, 'main.ts'), example);
    writeFileSync(join(project, 'index.html'), '<script type="module" src="main.ts"></script>');
    await sh(
      project,
      'npx tsc --strict --noEmit --target es2022 --module esnext --moduleResolution bundler main.ts && npx vite build',
    );
    expect(await sh(project, 'cat dist/assets/*.js | grep -cE "EGL_PLATFORM|browser-external" || true')).toBe('0\n');
    expect(await printedBy(project, /^u₁/)).toMatch(/^u₁ in the first cell: 0\.[56]\d+/);
  });
});

test("the library's example reads its wing, in Node and in a page", async () => {
  const project = join(folder, 'npm-pack');
  const manual = readFileSync(join(root, 'docs/library.md'), 'utf8');
  // One step is enough to show that the files were read.
  const script = /```js\n([^]*?)```/.exec(manual)[1].replace('.run()', '.step()');
  const page = join(project, 'wing');
  cpSync(join(root, 'examples/wing'), join(page, 'public/examples/wing'), { recursive: true });
  writeFileSync(join(page, 'main.js'), script);
  writeFileSync(join(page, 'index.html'), '<script type="module" src="main.js"></script>');
  const lift = Number(await sh(join(page, 'public'), 'node ../main.js'));
  await sh(project, 'npx vite build wing');
  expect(Number(await printedBy(page, /^-?\d/)) / lift).toBeCloseTo(1, 2);
});
