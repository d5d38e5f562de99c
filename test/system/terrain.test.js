import { expect, test, vi } from 'vitest';
import { builtInCase } from '../../src/case/built-in';
import { openDawn } from '../../src/runtime/dawn';
import { BackendSimulation } from '../../src/simulation';
import { describeChangingSides } from '../changing-sides';
import { describeLaws } from '../laws';
import { tunnel } from '../open-cases';
import { solve, useBackends } from '../support';
import { describeTerrain } from '../terrain';

const backends = useBackends(openDawn);

describeTerrain(backends, 'gpu', 1000);
describeLaws(backends, 'gpu', (variants) => variants.slice(0, 1));
describeChangingSides(backends, 'gpu', (variants) => variants.slice(0, 1));

test('a stage of the vortex over a seamount takes at most 2 cycles', async () => {
  const overrides = { mach: 0.5, 'grid.cells': [32, 32] };
  const { iterations, stages } = (await solve(builtInCase('seamount-vortex', overrides), backends.gpu)).progress.solves;
  expect(iterations.multigrid / stages).toSatisfy((cycles) => cycles >= 1 && cycles <= 2);
});

const forced = (factor) =>
  builtInCase('kolmogorov-flow', { 'grid.cells': [16, 16], force: [`sin(y)*${factor}`, '-0.1*v'], 'time.end': 1000 });
const fed = (factor) =>
  tunnel([16, 8], [2, 1], {
    sides: { xLower: { type: 'inflow', velocity: [`(1 + y)*${factor}`, 0] }, xUpper: 'outflow' },
    time: { end: 1000 },
  });

test.each([
  ['force', forced],
  ['side', fed],
])(
  'a %s that names t takes no more read-backs than a steady one, however the steps are batched',
  async (_, caseWith) => {
    const stepped = async (factor, batches) => {
      const simulation = await BackendSimulation.create(caseWith(factor), backends.gpu);
      const readBack = vi.spyOn(simulation.solver.queue, 'readBack');
      for (const steps of batches) await simulation.step(steps);
      const [readBacks, fields] = [readBack.mock.calls.length, await simulation.readFields()];
      await simulation.dispose();
      return { readBacks, fields };
    };
    const pulse = '(1 + 0.1*sin(t + y))';
    const [steady, pulsing] = [await stepped('1', [200]), await stepped(pulse, [200])];
    expect(pulsing.readBacks).toBeLessThanOrEqual(steady.readBacks);
    expect(steady.readBacks).toSatisfy((count) => count > 0 && count <= 20);
    expect((await stepped(pulse, [1, 7, 150, 42])).fields).toEqual(pulsing.fields);
  },
);
