import { describe, expect, test } from 'vitest';
import { pressureTaps } from '../../src/analysis/pressure-taps';
import { carryOver } from '../../src/app/engine/carrying';
import { GpuObserver } from '../../src/app/engine/gpu-observer';
import { displacementOf, Hand, withBodyHeld } from '../../src/app/engine/hand';
import { resolveCase } from '../../src/case/case';
import { openDawn } from '../../src/runtime/dawn';
import { BackendSimulation } from '../../src/simulation';
import { tunnel } from '../open-cases';
import { largest, useBackends } from '../support';

const backends = useBackends(openDawn);

const DISC = { disc: { distance: 'circle(1, 1, 0.3)' } };

async function goOn(before, changed, backend) {
  const definition = resolveCase(changed);
  const { start } = await carryOver(before, definition, definition, new Map());
  return BackendSimulation.start(start, backend);
}

describe.each(['cpu', 'gpu'])('on the %s', (name) => {
  test('a body in hand comes to rest where it is sent, and pushes the fluid as potential flow does', async () => {
    const grid = { cells: [40, 30], upper: [4, 3], lower: [0, -0.5], boundary: 'wall' };
    const still = {
      mach: 0,
      gamma: 2,
      viscosity: 1e-3,
      grid,
      bodies: DISC,
      initial: { density: 1, velocity: [0, 0] },
      time: { end: 10 },
    };
    const simulation = await BackendSimulation.create(withBodyHeld(resolveCase(still), 'disc', 1, 1), backends[name]);
    const hand = Object.assign(new Hand(simulation, 'disc', 1), { shift: [1.5, 0] });
    await hand.lead(0);
    await simulation.step(1);
    // At two radii ahead of a cylinder the fluid has a quarter of its speed, and less in a closed box.
    expect((await simulation.readFields()).velocity[0][12 * 40 + 16]).toSatisfy((u) => u > 0.15 && u < 0.3);
    for (let turn = 0; turn < 40 && hand.timeToArrive > 0; turn++) {
      await hand.lead(0.3);
      await simulation.step(3);
    }
    expect(displacementOf(simulation, simulation.problem.movers[0])).toEqual([
      expect.closeTo(1.5, 1),
      expect.closeTo(0, 2),
    ]);
  });

  test('a flow gets round a new body with no blow of pressure, and bears a higher Mach number', async () => {
    const open = (more) => tunnel([40, 20], [4, 2], { viscosity: 0.01, time: { end: 9 }, ...more });
    const empty = await BackendSimulation.create(open(), backends[name]);
    await empty.step(2);
    const blocked = await goOn(empty, open({ bodies: DISC }), backends[name]);
    await blocked.step(1);
    expect(largest((await blocked.readFields()).pressureDeviation)).toBeLessThan(4);
    const fast = await goOn(blocked, open({ bodies: DISC, mach: 1.2 }), backends[name]);
    expect(Math.min(...(await fast.readFields()).density)).toBeGreaterThan(0.5);
  });

  test('a flood keeps its marks when its case changes', async () => {
    const dam = {
      equations: 'shallow-water',
      gravity: 9.81,
      bed: '50 - x/10',
      grid: { cells: [30], upper: [30], boundary: 'wall' },
      initial: { depth: 'x < 5' },
      time: { end: 3 },
    };
    const before = await BackendSimulation.create(dam, backends[name]);
    await before.run();
    const after = await goOn(before, { ...dam, probes: { gauge: [9] } }, backends[name]);
    const [was, is] = [await before.readFields(), await after.readFields()];
    expect(was.maxDepth[0] - was.depth[0]).toBeGreaterThan(0.5);
    for (const mark of ['maxDepth', 'arrivalTime'])
      expect([...is[mark]]).toEqual(
        [...was[mark]].map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 5))),
      );
  });
});

test.each([
  ['at rest', {}],
  ['that moves', { motion: { translate: [0, 't/5'] } }],
])('the few cells that the GPU is asked for give the Cp of the whole field, on a body %s', async (_, keys) => {
  const definition = tunnel([40, 20], [4, 2], {
    viscosity: 0.01,
    bodies: { disc: { ...DISC.disc, ...keys } },
    time: { end: 0.5 },
  });
  const simulation = await BackendSimulation.create(definition, backends.gpu);
  await simulation.run();
  const { problem, references, history, solver, calibration } = simulation;
  const taps = pressureTaps(problem, 0, references[0], history.positionsAt(history.length - 1).positions);
  const pressures = await new GpuObserver(solver, problem, calibration).probe('pressure', taps.cells);
  const [[whole], live] = [await simulation.readSurfaces(), taps.surfaceOf(await pressures())];
  expect(taps.cells.length).toBeLessThan(200);
  expect(live.parts[0].map(({ cp }) => cp)).toEqual(whole.parts[0].map(({ cp }) => expect.closeTo(cp, 3)));
});
