import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { embeddedBrowsers } from '../src/runtime/chrome/embedded';
import { launchChrome } from '../src/runtime/chrome/launch';
import { command, jsonCommand, pathOf, useFolder } from './support';

const cwd = useFolder();

/** Runs the command after a script that gives Node the faults of another system. */
function withFaults(script, line) {
  const preamble = "const fs = require('node:fs'), path = require('node:path');";
  writeFileSync(join(cwd, 'faults.cjs'), `${preamble}${script}; require('node:module').syncBuiltinESMExports();`);
  return command(line.split(' '), { cwd, env: { NODE_OPTIONS: `--require "${join(cwd, 'faults.cjs')}"` } });
}

/** Refuses to change the files that match, as Windows does while another program holds them: so many times each. */
const holding = (pattern, times) => `
  const refusals = {};
  for (const [name, target] of [['rename', 1], ['appendFile', 0]]) {
    const original = fs.promises[name];
    fs.promises[name] = async (...args) => {
      if (${pattern}.test(args[target]) && (refusals[args[target]] = (refusals[args[target]] ?? 0) + 1) <= ${times})
        throw Object.assign(new Error('EPERM: operation not permitted'), { code: 'EPERM' });
      return original(...args);
    };
  }`;

const RUN = 'run gresho --set grid.cells=8 --set time.end=0.3 --set output.every=0.1 --backend cpu --json';
const rowsOf = (path) => readFileSync(join(cwd, path), 'utf8').trim().split('\n').slice(1).map(parseFloat);

describe('as on Windows', () => {
  test('files that a virus scanner holds for a moment are written', async () => {
    const { status, stdout } = await withFaults(holding('/./', 3), `${RUN} --out scanned`);
    expect([status, JSON.parse(stdout).warnings, rowsOf('scanned/diagnostics.csv')]).toEqual([
      0,
      [],
      [0, 0.1, 0.2, 0.3],
    ]);
  });

  test('a spreadsheet that holds diagnostics.csv costs neither the run nor a row', async () => {
    const { status, stdout } = await withFaults(holding('/diagnostics.csv$/', Infinity), `${RUN} --out held`);
    expect([status, JSON.parse(stdout).warnings]).toEqual([0, [expect.stringContaining('diagnostics-spare.csv')]]);
    expect(rowsOf('held/diagnostics-spare.csv')).toEqual([0, 0.1, 0.2, 0.3]);

    await jsonCommand('run --resume held --set time.end=0.4', cwd);
    expect([rowsOf('held/diagnostics.csv'), existsSync(join(cwd, 'held/diagnostics-spare.csv'))]).toEqual([
      [0, 0.1, 0.2, 0.3, 0.4],
      false,
    ]);
  });

  test('a drive that is missing is refused', async () => {
    const missing =
      "const exists = fs.existsSync; fs.existsSync = (name) => !['/', '/q', '/q/out'].includes(name) && exists(name)";
    expect(await withFaults(missing, `${RUN} --out /q/out`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('there is no drive /'),
    });
  });

  test('options that npm took, when PowerShell dropped the --, are not silently lost', () => {
    const npm = (line) => spawnSync(`npm start --silent ${line}`, { cwd: pathOf('..'), shell: true, encoding: 'utf8' });
    expect(npm('run gresho --backend=cpu')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('npm took --backend for itself'),
    });
    expect(npm('-- cases gresho').status).toBe(0);
  });

  test("Chrome is asked for a laptop's faster GPU", async () => {
    const browser = await launchChrome(async (launched) => launched);
    const { spawnargs } = browser.process();
    await browser.close();
    expect(spawnargs).toContain('--force-high-performance-gpu');
  });
});

test('Linux on arm64 gets no browser for another processor', async () => {
  await expect(embeddedBrowsers({ platform: 'linux', arch: 'arm64' }).next()).rejects.toThrow(
    "on arm64; install your distribution's chromium",
  );
});
