import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { openRuntime } from '../../src/runtime/choice';
import { mayHaveGpu } from '../../src/runtime/runtime';
import { command, pathOf, problemOn, startCommand, useFolder } from '../support';

const cwd = useFolder();
const RUN = 'run gresho --set grid.cells=8 --set time.end=0.05 --force --json'.split(' ');

function writeProgram(name, text) {
  writeFileSync(join(cwd, name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  return join(cwd, name);
}

test('a user who is not root runs where Chrome can make no sandbox, and is told', () => {
  // A copy that any user can read, wherever the checkout is.
  const home = join(cwd, 'home');
  mkdirSync(home);
  for (const folder of [cwd, home]) chmodSync(folder, 0o777);
  for (const name of ['dist', 'package.json']) cpSync(pathOf(`../${name}`), join(cwd, name), { recursive: true });
  spawnSync('cp', ['-r', realpathSync(pathOf('../node_modules')), process.execPath, cwd]);

  // This flag denies Chrome its user namespaces, as such systems do.
  const chrome = writeProgram(
    'chrome',
    `exec ${home}/.cache/allmach/chromium-*/chromium --disable-namespace-sandbox "$@"`,
  );
  const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const allmach = (args, CHROME_PATH) =>
    spawnSync('./node', ['dist/cli.js', ...args], {
      cwd,
      ...user,
      env: { PATH: process.env.PATH, HOME: home, CHROME_PATH },
      encoding: 'utf8',
    });
  expect(allmach(RUN, 'embedded').status).toBe(0);

  const { status, stdout, stderr } = allmach(RUN, chrome);
  expect(stderr).toMatch(/runs with --no-sandbox.*\n +Chrome said: .*sandbox/);
  expect([status, JSON.parse(stdout).adapter]).toEqual([0, expect.stringContaining('SwiftShader')]);
});

test("commands hand on one profile for Chrome's compiled shaders, also when they run at once or are killed", async () => {
  const run = [...RUN, '--runtime', 'chrome'];
  const options = { cwd, env: { XDG_CACHE_HOME: join(cwd, 'cache') } };
  const profiles = join(cwd, 'cache', 'allmach', 'profiles');
  const loans = () => readdirSync(join(profiles, readdirSync(profiles)[0]));
  const { child, output, done } = startCommand([...run, '--set', 'time.end=1e4'], options);
  await vi.waitUntil(() => output.stderr.includes('Adapter'), { timeout: 60_000 });
  child.kill('SIGKILL');
  await done;
  expect(loans()).toEqual([expect.stringContaining(`${child.pid}-`)]);

  const results = await Promise.all(['a', 'b'].map((out) => command([...run, '--out', out], options)));
  expect([results.map(({ status }) => status), loans()]).toEqual([[0, 0], ['kept']]);
  writeFileSync(join(profiles, readdirSync(profiles)[0], 'kept', 'mark'), '');
  await command(run, options);
  expect(readdirSync(join(profiles, readdirSync(profiles)[0], 'kept'))).toContain('mark');
});

test.skipIf(mayHaveGpu())(
  'without a GPU the default is llvmpipe, and SwiftShader for what is too big for it',
  async () => {
    const { stdout } = await command([...RUN, '--backend', 'gpu'], { cwd });
    expect(JSON.parse(stdout).adapter).toContain('llvmpipe');
    const runtime = await openRuntime(undefined, [
      problemOn({ cells: [4096, 4096] }),
      problemOn({ cells: [256, 256, 256] }),
    ]);
    await runtime.close();
    expect(runtime.adapter.name).toContain('SwiftShader');
  },
);

describe('when no browser starts', () => {
  let env;
  beforeAll(
    () => void (env = { CHROME_PATH: writeProgram('broken', 'echo "error while loading libnss3.so" >&2; exit 127') }),
  );

  test("the command shows the browser's own error, and takes Dawn", async () => {
    const { status, stdout, stderr } = await command([...RUN, '--out', 'dawn'], { cwd, env });
    expect(stderr).toMatch(/error while loading libnss3.so\nUsing --runtime node instead/);
    expect([status, JSON.parse(stdout).steps > 0]).toEqual([0, true]);
  });

  test('unless Chrome was asked for', async () => {
    expect(await command([...RUN, '--runtime', 'chrome'], { cwd, env })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('libnss3.so'),
    });
  });
});
