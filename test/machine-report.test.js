import { cpus } from 'node:os';
import { expect, test } from 'vitest';
import { machineRows, speedRows } from '../bench/machine-report';
import { FLOW_PAST_BODY } from '../bench/staggered';
import { version } from '../package.json';
import { command, useFolder } from './support';

const cwd = useFolder();

/** A copy of a million cells takes 0.1 ms, and a step 4 ms. */
const BOX = {
  ...{ cells: 1000, mach: 1e-6, solver: 'auto', cellStepsPerSecond: 2.5e8 },
  ...{ copyMilliseconds: 0.1, copyPasses: 40, bytesMovedPerCellStep: 240 },
};

const BENCHMARK = {
  ...{ version: '1.2.3', runtime: 'Dawn in Node', adapter: 'Some chip', software: false, tuning: 'hardware' },
  machine: { processor: 'Some processor', threads: 8, system: 'Linux 6.1 x64', node: '20.19.0' },
  results: [BOX, { ...BOX, mach: 1 }, { ...BOX, cells: 32, solver: 'jacobi' }],
  staggered: [
    { flow: 'Another flow', cells: 1000, milliseconds: 5 },
    { flow: FLOW_PAST_BODY, cells: 1000, milliseconds: 20 },
  ],
};

test('the report gives the speed of a plain box and of a body, beside that of a copy', () => {
  expect(speedRows(BENCHMARK).slice(1)).toEqual([
    ['Plain box, ε = 1e-6', '1000²', '250', '40', '75% of 80 GB/s'],
    ['With a body', '1000²', '50', '200', ''],
  ]);
});

test('a software adapter is not called a GPU, even with the tuning of one', () => {
  const kindOf = (software) => Object.fromEntries(machineRows({ ...BENCHMARK, software })).Kind;
  expect([kindOf(false), kindOf(true)]).toEqual(['GPU', expect.stringMatching(/^Software.*not the timings of a GPU/)]);
});

test('bench prints a short report of this machine, without its paths', async () => {
  const { stdout } = await command('bench --cells 32 --mach 1e-6'.split(' '), { cwd });
  const [, report] = stdout.split('```');
  for (const fact of [version, process.versions.node, cpus()[0].model.trim()]) expect(report).toContain(fact);
  expect(report).toMatch(/Plain box.* 32² .*\d+% of [\d.e-]+ GB\/s/);
  expect(/^Kind +GPU$/m.test(report)).toBe(!report.includes('(software)'));
  expect(report).not.toContain(cwd);
});
