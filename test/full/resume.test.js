import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { command, pathOf, readNpz, relativeError, runFiles, SEED, startCommand, useFolder } from '../support';

const cwd = useFolder();
const start = (line) => startCommand(line.split(' '), { cwd });
const allmach = (line) => start(line).done;
const bytesOf = (path) => readFileSync(join(cwd, path));
const appears = (path) => vi.waitUntil(() => existsSync(join(cwd, path)), { timeout: 120_000, interval: 5 });

const CASE =
  'cylindrical-explosion --set grid.cells=12 --set tracers.dye=x --set output={every:\t0.1,formats:\t[npz,vtk,zarr]}';
const LONG = `${CASE} --set time={end:\t6,maxStep:\t0.01} --checkpoint-every 0`;

const contents = (folder) => runFiles(join(cwd, folder));

function processesOf(pid) {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,args='])
    .toString()
    .trim()
    .split('\n')
    .map((row) => row.trim().split(/\s+/));
  const below = (parent) => rows.filter((row) => row[1] === parent).flatMap((row) => [row, ...below(row[0])]);
  return {
    descendants: below(String(pid)),
    living: rows.filter((row) => !row[2].startsWith('Z')).map((row) => row[0]),
  };
}

describe('on the GPU', () => {
  test('a run that is stopped at an output time and resumed is bit-identical to an unbroken one', async () => {
    await Promise.all([
      allmach(`run ${CASE} --set time.end=0.6 --backend gpu --out whole`),
      allmach(`run ${CASE} --set time.end=0.3 --backend gpu --out parts`),
    ]);
    cpSync(join(cwd, 'parts'), join(cwd, 'across'), { recursive: true });
    expect((await allmach('run --resume parts --set time.end=0.6')).status).toBe(0);
    expect(contents('parts')).toEqual(contents('whole'));
    expect([0, 3, 6].map((k) => readNpz(join(cwd, `whole/frames/frame-0000${k}.npz`)).time.values[0])).toEqual([
      0, 0.3, 0.6,
    ]);

    expect((await allmach('run --resume across --set time.end=0.6 --backend cpu')).status).toBe(0);
    const [cpu, gpu] = ['across', 'whole'].map((folder) => readNpz(join(cwd, folder, 'final.npz')).velocity.values);
    expect(relativeError(cpu, gpu)).toSatisfy((error) => error > 0 && error < 5e-5);
    expect(JSON.parse(bytesOf('across/run.json')).adapters).toHaveLength(2);
  });

  test('a crashed browser is replaced; and no browser outlives a command that is killed', async () => {
    const calm = allmach(`run ${LONG} --runtime chrome --out calm`);
    const crashing = start(`run ${LONG} --runtime chrome --out crashed`);
    await appears('crashed/frames/frame-00002.npz');
    for (const [pid] of processesOf(crashing.child.pid).descendants) spawnSync('kill', ['-9', pid]);
    await vi.waitUntil(() => crashing.output.stderr.includes('Resuming from'), 120_000);
    expect(crashing.output.stderr).toContain('Going on from the last checkpoint (1 of 3 times)');

    const browser = processesOf(crashing.child.pid).descendants.map(([pid]) => pid);
    expect(browser.length).toBeGreaterThan(0);
    crashing.child.kill('SIGKILL');
    await vi.waitUntil(() => !processesOf(0).living.some((pid) => browser.includes(pid)), {
      timeout: 30_000,
      interval: 200,
    });
    await Promise.all([calm, allmach('run --resume crashed')]);
    expect(contents('crashed')).toEqual(contents('calm'));
  });
});

test.each(['browser', 'command'])(
  'SIGTERM to every process, the %s first, keeps the checkpoint and says how to go on',
  async (first) => {
    const { child, done } = start(`run ${LONG} --runtime chrome --out ${first}`);
    await appears(`${first}/frames/frame-00003.npz`);
    const browser = processesOf(child.pid).descendants.map(([pid]) => pid);
    if (first === 'browser') {
      spawnSync('kill', ['-TERM', ...browser]);
      await delay(200);
    }
    spawnSync('kill', ['-TERM', String(child.pid), ...browser]);
    const { status, stderr } = await done;
    const [, time] =
      new RegExp(
        `Stopped by SIGTERM. The checkpoint is at t = ([\\d.]+). To go on: allmach run --resume ${first}\\n$`,
      ).exec(stderr) ?? [];
    expect([status, Number(time) > 0.1], stderr).toEqual([143, true]);
    expect((await allmach(`run --resume ${first} --backend cpu --set time.end=1`)).stderr).toContain(
      `Resuming from t = ${time},`,
    );
  },
);

describe('on the CPU', () => {
  const SLOW = `${LONG} --set time.end=12 --backend cpu`;

  test('after kill -9 at random moments, 20 times, and after signals, it resumes to the same result', async () => {
    const steady = allmach(`run ${SLOW} --out steady`);
    const interrupt = async (line, signal, milliseconds) => {
      const { child, output, done } = start(line);
      await vi.waitUntil(() => output.stderr.includes('Adapter'), { timeout: 60_000, interval: 2 });
      await delay(milliseconds);
      child.kill(signal);
      return done;
    };
    const again = 'run --resume killed --checkpoint-every 0';
    for (const [i, milliseconds] of fc.sample(fc.nat(150), { seed: SEED, numRuns: 20 }).entries()) {
      expect(
        (await interrupt(i === 0 ? `run ${SLOW} --out killed` : again, 'SIGKILL', milliseconds)).status,
      ).toBeNull();
    }
    for (const [signal, status] of [
      ['SIGINT', 130],
      ['SIGTERM', 143],
    ]) {
      expect(await interrupt('run --resume killed', signal, 50)).toMatchObject({
        status,
        stderr: expect.stringContaining('--resume killed'),
      });
    }
    expect((await allmach('run --resume killed')).status).toBe(0);
    await steady;
    expect(contents('killed')).toEqual(contents('steady'));
  });

  test('a damaged checkpoint and a disk that takes no more are explained, and the earlier data stay whole', async () => {
    await allmach('run gresho --set time.end=0.05 --backend cpu --out kept');
    const [before, path] = [contents('kept'), join(cwd, 'kept/checkpoint.npz')];
    const resume = ['run', '--resume', 'kept', '--set', 'time.end=0.1'];

    const limited = spawnSync(
      'sh',
      ['-c', 'ulimit -f 16; exec "$@"', 'sh', process.execPath, pathOf('../dist/cli.js'), ...resume],
      { cwd, encoding: 'utf8' },
    );
    expect(limited).toMatchObject({ status: 1, stderr: expect.stringMatching(/Could not write kept.checkpoint.npz/) });
    expect(contents('kept')).toEqual(before);

    const good = readFileSync(path);
    writeFileSync(path, good.with(5000, good[5000] ^ 1));
    expect(await command(resume, { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('fails its checksum'),
    });
    truncateSync(path, 9000);
    expect(await command(resume, { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining('cut short') });
    writeFileSync(path, good);
    expect(contents('kept')).toEqual(before);
  });

  test('a checkpoint of version 1 opens', async () => {
    cpSync(pathOf('stored/version-1'), join(cwd, 'old'), { recursive: true });
    await Promise.all([
      allmach('run --resume old --set time.end=0.2'),
      allmach(`run ${CASE} --set time.end=0.2 --backend cpu --out new`),
    ]);
    const [old, fresh] = ['old', 'new'].map((folder) => readNpz(join(cwd, folder, 'final.npz')));
    for (const name of ['velocity', 'dye'])
      expect(relativeError(old[name].values, fresh[name].values)).toBeLessThan(1e-9);
  });
});

test('a sweep runs each member once, and tabulates them', async () => {
  const sweep = async (more) => {
    const { status, stdout } = await allmach(
      `sweep travelling-vortex --set grid.cells=10 --backend cpu --json --vary mach=1e-1,1e-3 --vary scheme.tableau=ARS(2,2,2),pr222${more}`,
    );
    const { members, error } = JSON.parse(stdout);
    return [status, members?.map((member) => member.status) ?? error];
  };
  expect(await sweep(' --index 2')).toEqual([0, ['pending', 'pending', 'done', 'pending']]);
  expect(await sweep('')).toEqual([0, ['done', 'done', 'skipped', 'done']]);
  expect(String(bytesOf('results/travelling-vortex-sweep/summary.csv'))).toMatch(
    /^index,mach,scheme.tableau,.*l1_u1.*\n0,1e-1,"ARS\(2,2,2\)",done,4,/,
  );
  expect(await sweep(' --index 4')).toEqual([2, expect.stringContaining('from 0 to 3')]);
  expect(await sweep(' --set gamma=3')).toEqual([2, expect.stringContaining('results of another case')]);
  expect(await sweep(' --set time.step=0.5 --set time.end=50 --force --index 1')).toEqual([
    1,
    ['pending', 'failed', 'pending', 'pending'],
  ]);
});
