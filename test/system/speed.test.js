import { describe, expect, test } from 'vitest';
import { COURSES } from '../../bench/race';
import { bankConflictOf, trafficOf } from '../../bench/trace/accesses';
import { builtInCase } from '../../src/case/built-in';
import { openDawn } from '../../src/runtime/dawn';
import { BackendSimulation } from '../../src/simulation';
import { command, jsonCommand, useBackends, useFolder } from '../support';

// Nothing here is timed: these are the counts and the errors on which the speed rests.

const backends = useBackends(openDawn);
const cwd = useFolder();

test('what a step at 1024² asks of a real GPU stays within its counts', async () => {
  const result = await backends.runtime.benchmark({ cells: 1024, mach: 1e-6, solver: 'auto', tuning: 'hardware' });
  expect(result.dispatchesPerStep).toSatisfy((count) => count > 10 && count <= 16);
  expect(result.bytesMovedPerCellStep).toSatisfy((bytes) => bytes > 100 && bytes <= 250);
  expect(result.readbacksPerStep).toSatisfy((count) => count > 0 && count <= 1 / 16);
  expect(result.bytesPerCell).toSatisfy((bytes) => bytes > 36 && bytes <= 80);
});

describe('the trace of a step', () => {
  test('finds that a real GPU would be kept busy at 1024², 4096² and 256³', async () => {
    const { traces } = await jsonCommand('bench --trace --runtime node', cwd);
    expect(traces.map(({ cells }) => cells[0])).toEqual([1024, 4096, 256]);
    for (const { usefulShare, dispatches } of traces) {
      expect(usefulShare).toBeGreaterThanOrEqual(0.8);
      for (const pass of dispatches.filter(({ name }) => !name.includes('controller'))) {
        expect(pass.usefulShare, pass.name).toBeGreaterThanOrEqual(0.5);
        expect(pass.bankConflict, pass.name).toBeLessThanOrEqual(2);
        expect(pass.invocations, pass.name).toBeGreaterThanOrEqual(65_536);
      }
    }
    // The count of bytes takes these for written and not read.
    expect(traces[0].dispatches.slice(0, 2).map(({ onlyWritten }) => onlyWritten)).toEqual([
      ['later0', 'later1'],
      ['pi', 'partialSums'],
    ]);
  });

  test('finds that the tuning for processors would starve it', async () => {
    const { usefulShare } = await backends.runtime.trace(builtInCase('gresho', { 'grid.cells': 4096 }), 'software');
    expect(usefulShare).toBeLessThan(0.4);
  });

  test.each([
    [1, 1, 1],
    [2, 1 / 2, 2],
    [32, 1 / 8, 32],
  ])('rates floats that lie %i apart', (stride, share, conflict) => {
    const indices = Array.from({ length: 32 }, (_, thread) => ({ thread, index: stride * thread }));
    const { moved, useful } = trafficOf({ indices, elementBytes: 4 });
    expect([useful / moved, bankConflictOf({ indices, elementBytes: 4 })]).toEqual([share, conflict]);
  });
});

test('the fast preset keeps the energy of Taylor–Green on 48³ within 0.0027, in at most 198 steps', async () => {
  const course = COURSES.find(({ name }) => name === 'taylor-green');
  const definition = builtInCase(course.case, { ...course.overrides, 'grid.cells': 48, scheme: { preset: 'fast' } });
  const simulation = await BackendSimulation.create(definition, backends.gpu);
  const energies = [];
  for (const until of [5, 10]) {
    await simulation.run({ until });
    energies.push((await simulation.diagnose()).kineticEnergy);
  }
  await simulation.dispose();
  expect(Math.max(Math.abs(energies[0] - 0.11844), Math.abs(energies[1] - 0.07448))).toBeLessThan(0.0027);
  expect(simulation.progress.steps).toBeLessThanOrEqual(198);
});

test('the shedding cylinder meets its target on the first grid of the race, in at most 600 steps', async () => {
  const course = COURSES.find(({ name }) => name === 'shedding-cylinder');
  const definition = builtInCase(course.case, { ...course.overrides, ...course.gridAcross(course.grids.allmach[0]) });
  const simulation = await BackendSimulation.create(definition, backends.gpu);
  const { steps } = await simulation.run();
  const history = simulation.readHistory();
  await simulation.dispose();
  const errorOf = await course.judge();
  expect(errorOf({ history })).toBeLessThan(course.target);
  expect(steps).toBeLessThanOrEqual(600);
});

test('the race runs whole commands, and judges their files', async () => {
  const { stdout } = await command('bench --race lattice --json'.split(' '), { cwd, env: { BASILISK: '' } });
  const {
    adapter,
    finishes: [finish],
  } = JSON.parse(stdout);
  expect(adapter).not.toContain('CPU reference');
  expect(finish).toMatchObject({ solver: 'allmach', cells: 20, reached: true });
  expect(finish.error).toSatisfy((error) => error > 1e-4 && error < 3e-4);
});

test('a large run has the energies of the CPU, from the GPU', async () => {
  const line = 'compare travelling-vortex --set grid.cells=[300,231] --set mach=0.1 --set time.end=0.001';
  const { gpu, cpu } = await jsonCommand(line, cwd);
  expect(gpu.energies.total / cpu.energies.total).toBeCloseTo(1, 5);
  expect(gpu.energies.acoustic / cpu.energies.acoustic).toBeCloseTo(1, 3);
});
