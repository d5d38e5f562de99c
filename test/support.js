import { spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll } from 'vitest';
import { errorTable } from '../src/analysis/norms';
import { builtInCase } from '../src/case/built-in';
import { resolveCase } from '../src/case/case';
import { outline } from '../src/case/problem';
import { cpuBackend } from '../src/cpu/backend';
import { openRuntime } from '../src/runtime/choice';
import { openDawn } from '../src/runtime/dawn';
import { BackendSimulation } from '../src/simulation';

export const SEED = 20261220;

export const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** Dawn, for a file of many kernels that each run briefly: llvmpipe then compiles in half the time, and runs slower. */
export function openUnoptimised() {
  process.env.GALLIVM_PERF = 'nopt';
  return openDawn();
}

/** The back ends of a test file, by default on the fastest runtime that is present. Without an adapter the hook throws, and every test of the file fails. */
export function useBackends(open = openRuntime) {
  const backends = { cpu: cpuBackend() };
  beforeAll(async () => {
    backends.runtime = await open();
    backends.gpu = backends.runtime.backend();
    // The way in which work is cut up for real GPUs, on whatever adapter there is.
    backends.hardware = backends.runtime.backend('hardware');
  });
  afterAll(() => backends.runtime?.close());
  return backends;
}

/** Runs a case to its end, or for so many steps. */
export async function solve(definition, backend, steps) {
  const simulation = await BackendSimulation.create(definition, backend);
  try {
    const initial = await simulation.readFields();
    const progress = await (steps === undefined ? simulation.run() : simulation.step(steps));
    const fields = await simulation.readFields();
    return {
      initial,
      fields,
      progress,
      history: simulation.readHistory(),
      exact: simulation.exactFields(),
      warnings: simulation.warnings,
      ...simulation.problem,
    };
  } finally {
    await simulation.dispose();
  }
}

export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const joined = (arrays) => arrays.flatMap((array) => [...array]);
export const momentumOf = ({ density, velocity }) => velocity.map((u) => u.map((value, i) => value * density[i]));

/** The largest difference, as a share of the largest expected value. */
export function relativeError(actual, expected) {
  if (actual.length !== expected.length) return Infinity;
  return largest(expected.map((value, i) => value - actual[i])) / largest(expected);
}

export function useFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'allmach-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Every file of a run but its record, which holds timings. */
export function runFiles(folder) {
  const names = readdirSync(folder, { recursive: true }).filter(
    (name) => name !== 'run.json' && statSync(join(folder, name)).isFile(),
  );
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'base64')]));
}

/** Starts the built command. `done` resolves when it has ended. */
export function startCommand(args, { cwd, env } = {}) {
  const child = spawn(process.execPath, [pathOf('../dist/cli.js'), ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (text) => (output[stream] += text));
  const done = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  return { child, output, done };
}

/** Dawn prints these for nearly every adapter, about limits that we do not use, and has no switch for them. */
export const withoutDawnsLines = (text) => text.replace(/^Warning: maxDynamic\w+ artificially reduced.*\n/gm, '');

export const command = (args, options) => startCommand(args, options).done;

/** Reads an archive of f64 arrays with no help from the code that wrote it. */
export function readNpz(path) {
  const members = Object.entries(unzipSync(readFileSync(path))).map(([name, bytes]) => {
    const start = 10 + bytes[8] + 256 * bytes[9];
    const shape = /'shape': \((.*)\)/.exec(new TextDecoder().decode(bytes.subarray(10, start)))[1].match(/\d+/g) ?? [];
    return [
      name.replace('.npy', ''),
      { shape: shape.map(Number), values: new Float64Array(Uint8Array.from(bytes.subarray(start)).buffer) },
    ];
  });
  return Object.fromEntries(members);
}

/** The problem of a case at rest, for tests that need a grid with its sides and its stencil. */
export function problemOn(grid, more = {}) {
  const initial = { density: 1, velocity: 0 };
  return outline(resolveCase({ mach: 1, gamma: 2, grid, initial, time: { end: 1 }, ...more }));
}

/** Runs a command line with `--json`, and returns its status with its document. */
export async function jsonCommand(line, cwd) {
  const { status, stdout } = await command([...line.split(' '), '--json'], { cwd });
  return { status, ...JSON.parse(stdout) };
}

/** Of a built-in case on a square grid. */
export async function errorsOf(backend, name, cells, mach, steps) {
  const { fields, exact, progress } = await solve(
    builtInCase(name, { mach, 'grid.cells': [cells, cells] }),
    backend,
    steps,
  );
  return { ...errorTable(fields, exact), progress };
}

/** The device of a back end in this process. */
export async function deviceOf(backend) {
  const simulation = await BackendSimulation.create(builtInCase('gresho'), backend);
  await simulation.dispose();
  return simulation.solver.queue.device;
}
