import { describe, expect, test } from 'vitest';
import { GpuObserver } from '../../src/app/engine/gpu-observer';
import { hostObserver } from '../../src/app/engine/observer';
import { evaluateQuantity } from '../../src/cpu/quantities';
import { quantityNames } from '../../src/model/quantities';
import { middleSlice } from '../../src/model/slice';
import { spreadOf, wholePlane } from '../../src/render/panels';
import { FIRST_CAMERA } from '../../src/render/plot/camera';
import { contentsOf } from '../../src/render/volume/contents';
import { openDawn } from '../../src/runtime/dawn';
import { BackendSimulation } from '../../src/simulation';
import { roughCase, wave } from '../rough-cases';
import { relativeError, useBackends } from '../support';

const backends = useBackends(openDawn);

const measured = async (observer) => (await observer.measure())();

/** In the place of a canvas, which Node lacks. */
function toPixels(queue, { pixels, size: [width, height], pitch }) {
  const booked = queue.book([{ buffer: pixels, size: 4 * pitch * height }]);
  return async () => ({ pixels: new Uint32Array(await booked()).filter((_, i) => i % pitch < width) });
}

describe.each([
  ['gpu', [41], ['wall'], 'second'],
  ['gpu', [150, 131], ['periodic', 'no-slip'], 'second'],
  ['hardware', [12, 10], ['periodic', 'periodic'], 'high'],
  ['hardware', [7, 6, 9], ['wall', 'periodic', 'periodic'], 'high'],
  [
    'gpu',
    [17, 14],
    ['wall', 'periodic'],
    'second',
    { mach: 0.1, sides: { xUpper: 'outflow' }, bodies: { post: { distance: 'circle(0.5, 0.7, 0.2)' } } },
  ],
  [
    'gpu',
    [17, 14],
    ['wall', 'wall'],
    'second',
    {
      ...{
        equations: 'shallow-water',
        gravity: 9.81,
        mach: undefined,
        gamma: undefined,
        referenceDensity: undefined,
        bed: 'x - 0.7',
      },
      initial: { surface: 'max(bed, y/5)', velocity: [0, 0] },
    },
  ],
])('what the GPU shows, tuned as "%s", on %j, %j, at %s order', (tuning, cells, boundary, order, more) => {
  async function observe(look) {
    const definition = {
      ...roughCase(cells, boundary, 0.4, { order }),
      viscosity: 1e-3,
      tracers: { a: 'x', b: wave(3) },
      ...more,
    };
    const simulation = await BackendSimulation.create(definition, backends[tuning]);
    await simulation.step(3);
    const { solver, problem, calibration } = simulation;
    await look(new GpuObserver(solver, problem, calibration), hostObserver(simulation), problem);
    await simulation.dispose();
  }

  test('has the diagnostics of the host', () =>
    observe(async (gpu, host) => {
      const flat = ({ energies, ...rest }) => ({ ...energies, ...rest });
      const [found, expected] = [flat(await measured(gpu)), flat(await measured(host))];
      for (const name of Object.keys(expected)) expect(found[name] / expected[name], name).toBeCloseTo(1, 4);
    }));

  test('has the quantities of the host, on every slice', () =>
    observe(async (gpu, host, { grid, tracers }) => {
      for (const normal of cells.length === 3 ? [0, 1, 2] : [2]) {
        for (const quantity of quantityNames({ grid, tracers })) {
          const slice = { normal, layer: 0 };
          const view = { quantity, slice, window: wholePlane(grid, slice), pixels: [1, 1] };
          const values = async (observer) => {
            const { range, probes } = await (await observer.read(view, [0, 5, 17, 40])).values();
            return [range.lowest, range.highest, ...probes.map(({ value }) => value)];
          };
          expect(relativeError(await values(gpu), await values(host)), quantity).toBeLessThan(2e-5);
        }
      }
    }));
});

test.each([
  ['surfaces', 'qCriterion'],
  ['volume', 'u2'],
])('the GPU marches rays through %s of %s as the host does', async (kind, quantity) => {
  const bodies = { ball: { distance: 'sphere(0.5, 0.7, 0.8, 0.3)' } };
  const simulation = await BackendSimulation.create({ ...roughCase([13, 12, 15], 'wall', 0.4), bodies }, backends.gpu);
  const { solver, problem, calibration } = simulation;
  const [slice, volume] = [middleSlice(problem.grid), { kind, camera: FIRST_CAMERA, share: 0.15 }];
  const view = { quantity, slice, window: wholePlane(problem.grid, slice), volume };
  const contents = contentsOf(
    quantity,
    spreadOf(evaluateQuantity(quantity, problem, await simulation.readFields())),
    volume,
  );
  const bytesOf = async (observer) => {
    const march = await (await observer.read(view, [])).march(contents, [98, 70]);
    return new Uint8Array((await march()).pixels.buffer);
  };
  const [gpu, host] = [
    await bytesOf(new GpuObserver(solver, problem, calibration, toPixels)),
    await bytesOf(hostObserver(simulation)),
  ];
  expect(host.filter(Boolean).length).toBeGreaterThan(1000);
  // Rounding decides whether a ray that grazes a surface hits it.
  expect(host.filter((byte, i) => !(Math.abs(byte - gpu[i]) <= 2)).length).toBeLessThan(12);
  await simulation.dispose();
});

test('the GPU shows a flow in astronomical units', async () => {
  const initial = { density: '1e-24*(1 + 0.1*sin(x/1e21))', velocity: ['1e7*cos((x + y)/1e21)', '3e6*sin(x/1e21)'] };
  const definition = {
    mach: 1e-12,
    gamma: 1.4,
    grid: { cells: [12, 10], upper: 6.283e21 },
    initial,
    tracers: { n: '1e40*y' },
    time: { end: 1e20 },
  };
  const simulation = await BackendSimulation.create(definition, backends.gpu);
  const { solver, problem, calibration } = simulation;
  const [gpu, host] = [new GpuObserver(solver, problem, calibration), hostObserver(simulation)];
  for (const quantity of quantityNames(problem)) {
    const slice = middleSlice(problem.grid);
    const view = { quantity, slice, window: wholePlane(problem.grid, slice), pixels: [1, 1] };
    const range = async (observer) => Object.values((await (await observer.read(view, [0])).values()).range);
    expect(relativeError(await range(gpu), await range(host)), quantity).toBeLessThan(2e-5);
  }
  expect((await measured(gpu)).energies.total / (await measured(host)).energies.total).toBeCloseTo(1, 4);
});
