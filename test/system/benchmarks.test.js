import { expect, test, vi } from 'vitest';
import { builtInCase } from '../../src/case/built-in';
import { openDawn } from '../../src/runtime/dawn';
import { BackendSimulation } from '../../src/simulation';
import { steadyCylinder } from '../../src/verify/bodies';
import { heatedCavity } from '../../src/verify/convection';
import { Lab } from '../../src/verify/lab';
import { addedMass, towedCylinder } from '../../src/verify/moving-bodies';
import { geostrophicVortex, soliton } from '../../src/verify/rotation';
import { damBreak } from '../../src/verify/shocks';
import { seamountVortex } from '../../src/verify/terrain';
import { useBackends } from '../support';

const backends = useBackends(openDawn);

// The other chapters take longer, and are left to `allmach verify`.
test("Schäfer and Turek's steady cylinder has its drag, its lift and its difference of pressure", async () => {
  const { claims } = await steadyCylinder.investigate(new Lab(backends.gpu, false));
  expect(claims).toMatchObject([{ holds: true }, { holds: true }, { holds: true }]);
});

test.each([damBreak, seamountVortex, geostrophicVortex, soliton, heatedCavity, towedCylinder, addedMass])(
  '$title holds on coarse grids',
  async (chapter) => {
    const { claims } = await chapter.investigate(new Lab(backends.gpu, true));
    expect([claims.length > 0, claims.filter(({ holds }) => !holds)]).toEqual([true, []]);
  },
);

test('a settled vortex street takes at most 2 cycles a stage, and no read-back for its history', async () => {
  const simulation = await BackendSimulation.create(
    builtInCase('vortex-street', { 'grid.cells': [160, 60] }),
    backends.gpu,
  );
  const { solves: before, steps } = await simulation.run({ until: 20 });
  const readBack = vi.spyOn(simulation.solver.queue, 'readBack');
  const { solves } = await simulation.step(200);
  await simulation.dispose();
  expect(
    (solves.iterations.multigrid - before.iterations.multigrid) / (solves.stages - before.stages),
  ).toBeLessThanOrEqual(2);
  expect(readBack.mock.calls.length).toSatisfy((count) => count > 0 && count <= 200 / 16);
  const lift = simulation.readHistory()['cylinder.forceY'].slice(steps);
  expect([lift.length, Math.max(...lift) - Math.min(...lift) > 0.1]).toEqual([200, true]);
});
