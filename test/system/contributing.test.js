import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { pathOf, readNpz, useFolder } from '../support';

const cwd = useFolder();
const node = (line) => spawnSync(process.execPath, line.split(' '), { cwd, encoding: 'utf8' });
const typeCheck = () => node('node_modules/typescript/bin/tsc --noEmit').stdout;

const EXAMPLES = [
  ...readFileSync(pathOf('../CONTRIBUTING.md'), 'utf8').matchAll(/```\w+\n\/\/ ([\w/.]+)(?:, in (\w+))?\n([^]*?)```/g),
];

function addExamples(pattern) {
  for (const [, file, table, code] of EXAMPLES.filter((example) => pattern.test(example[1]))) {
    const path = join(cwd, file);
    const opening = new RegExp(`const ${table}\\b.* = \\{\\n`);
    writeFileSync(path, table ? readFileSync(path, 'utf8').replace(opening, (line) => line + code) : code);
  }
}

function run(backend, keys) {
  const rest = { mach: 0, gamma: 2, grid: { cells: [2, 8] }, initial: { density: 3, velocity: [1, 0] } };
  writeFileSync(join(cwd, 'case.json'), JSON.stringify({ ...rest, ...keys }));
  return JSON.parse(
    node(`dist/cli.js run case.json --backend ${backend} --runtime node --out out --force --json`).stdout,
  );
}

const DRAG = { drag: 200, exact: { velocity: ['exp(-200*t)', 0] }, time: { end: 0.01 } };

beforeAll(() => {
  for (const name of 'src bench shaders scripts package.json tsconfig.json vite.config.js vite.app.config.js'.split(
    ' ',
  ))
    cpSync(pathOf(`../${name}`), join(cwd, name), { recursive: true });
  symlinkSync(pathOf('../node_modules'), join(cwd, 'node_modules'));
});

test('a source without its terms does not compile, and does not run', () => {
  addExamples(/^src\/model/);
  expect(typeCheck()).toMatch(/^src\/cpu\/collocated\/sources.ts.*'drag' is missing/);
  addExamples(/^src\/cpu/);
  expect(typeCheck()).toBe('');
  node('scripts/build.js');
  expect(run('gpu', DRAG).error).toContain('There is no shader "sources/drag"');
});

describe('with all of their pieces', () => {
  beforeAll(() => {
    addExamples(/^shaders/);
    node('scripts/build.js');
  });

  test.each(['gpu', 'cpu'])('the side gives Couette flow with slip, on the %s', (backend) => {
    const { errors } = run(backend, {
      grid: { cells: [2, 8], boundary: ['periodic', 'slippery'] },
      viscosity: 1,
      wallVelocity: { yUpper: [1, 0] },
      exact: { velocity: ['(y + 0.1)/1.2', 0] },
      time: { end: 2 },
    });
    expect(errors.linf.u1).toBeLessThan(1e-5);
  });

  test.each(['gpu', 'cpu'])(
    'the source slows a stream in steps of its own rate, and the quantity is written, on the %s',
    (backend) => {
      const { errors } = run(backend, { ...DRAG, output: { every: 1, fields: ['kineticEnergy'] } });
      expect(errors.linf.u1).toBeLessThan(0.02);
      expect(readNpz(join(cwd, 'out/frames/frame-00000.npz')).kineticEnergy.values[0]).toBe(1.5);
    },
  );
});
