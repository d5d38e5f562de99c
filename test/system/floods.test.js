import { expect, test } from 'vitest';
import { openDawn } from '../../src/runtime/dawn';
import { BackendSimulation } from '../../src/simulation';
import { Lab } from '../../src/verify/lab';
import { chaptersFor } from '../../src/verify/report';
import { BUSY_VALLEYS, valley } from '../flood-cases';
import { describeFloods, imbalanceOf } from '../floods';
import { joined, largest, relativeError, solve, useBackends } from '../support';

const backends = useBackends(openDawn);

describeFloods(backends, 'gpu');

test.each(chaptersFor({ quick: false }).filter(({ title }) => title.startsWith('Floods')))(
  '$title',
  async (chapter) => {
    const { claims } = await chapter.investigate(new Lab(backends.gpu, false));
    expect(claims.length).toBeGreaterThan(0);
    expect(claims.filter(({ holds }) => !holds)).toEqual([]);
  },
);

test.each(BUSY_VALLEYS.map((parts, i) => [i === 1 ? 'hardware' : 'gpu', parts]))(
  'the %s tuning agrees with the CPU on a flood with %j',
  async (tuning, parts) => {
    const definition = {
      ...valley({ cells: [27, 13], parts, axis: parts.length % 2 }),
      scheme: { pressureTolerance: 1e-6 },
    };
    const [gpu, cpu] = [await solve(definition, backends[tuning], 10), await solve(definition, backends.cpu, 10)];
    const findings = ({ fields, history }) => ({
      time: history.time,
      depth: fields.depth,
      maxHazard: fields.maxHazard,
      momentum: joined(fields.velocity.map((u) => u.map((value, cell) => value * fields.depth[cell]))),
      dye: [1, ...(fields.tracers.dye ?? []).map((value, cell) => value * fields.depth[cell])],
      volume: Object.values(fields.volume),
      discharge: [1, ...history['middle.discharge']],
    });
    for (const [name, expected] of Object.entries(findings(cpu)))
      expect(relativeError(findings(gpu)[name], expected), name).toBeLessThan(1e-3);
    expect(imbalanceOf((await solve(definition, backends[tuning], 150)).fields)).toBeLessThan(1e-6);
  },
);

// A resumed run works on every tile for two steps, so this one never passes over dry ground.
test('a flood that is resumed after every step is the unbroken one, to the bit', async () => {
  const definition = valley({ cells: [83, 59], parts: ['well', 'exit', 'pipe', 'house', 'dye'] });
  const { fields, history } = await solve(definition, backends.gpu, 60);
  let simulation = await BackendSimulation.create(definition, backends.gpu);
  for (let step = 0; step < 60; step++) {
    await simulation.step(1);
    const checkpoint = await simulation.checkpoint();
    await simulation.dispose();
    simulation = await BackendSimulation.resume(checkpoint, backends.gpu);
  }
  expect([await simulation.readFields(), simulation.readHistory()]).toEqual([fields, history]);
  await simulation.dispose();
  expect(largest(history['middle.discharge'])).toBeGreaterThan(1);
  expect(fields.maxDepth.filter(Boolean).length / fields.maxDepth.length).toBeLessThan(0.2);
});
