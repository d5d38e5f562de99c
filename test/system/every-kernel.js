import { vi } from 'vitest';
import { CopyKernel } from '../../bench/copy';
import { GpuObserver } from '../../src/app/engine/gpu-observer';
import { builtInCase } from '../../src/case/built-in';
import { describeDevice } from '../../src/gpu/device/adapter';
import { Kernel } from '../../src/gpu/device/kernel';
import { Queue } from '../../src/gpu/device/queue';
import { pruned } from '../../src/gpu/device/reach';
import { tuningFor } from '../../src/gpu/device/tuning';
import { unrollLoops } from '../../src/gpu/device/wgsl';
import { quantityNames } from '../../src/model/quantities';
import { middleSlice } from '../../src/model/slice';
import { wholePlane } from '../../src/render/panels';
import { FIRST_CAMERA } from '../../src/render/plot/camera';
import { BackendSimulation } from '../../src/simulation';
import { deviceOf } from '../support';

/** Between them they take every kernel, every file that those include, and both tunings. */
const RUNS = [
  ['hardware', 'travelling-vortex', { mach: 0.1, 'grid.cells': [128, 128], 'scheme.pressureSolver': 'fft' }],
  [
    'hardware',
    'viscous-taylor-green-3d',
    { 'grid.cells': [29, 4, 2], 'grid.boundary': ['periodic', 'wall', 'no-slip'] },
  ],
  [
    'gpu',
    'kolmogorov-flow',
    { 'grid.cells': [29, 8], scheme: { tableau: 'cn222', pressureSolver: 'fft' }, tracers: { dye: 'x' } },
  ],
  ['gpu', 'dam-break', { 'scheme.pressureSolver': 'jacobi', 'scheme.tableau': 'pr222' }],
  ['gpu', 'gresho', { 'grid.cells': 8, scheme: { preset: 'fast' } }],
  ['gpu', 'dam-break', { 'scheme.preset': 'fast', 'scheme.reconstruction': 'central' }],
  ['gpu', 'advected-waves', { 'grid.cells': [8, 8], 'scheme.method': 'explicit' }],
  ['gpu', 'vortex-street', { 'grid.cells': [40, 15], 'average.from': 0 }],
  ['hardware', 'supersonic-wedge', { 'grid.cells': [12, 8], mach: 0.1, 'let.speed': 1 }],
  [
    'hardware',
    'seamount-wave',
    { 'grid.cells': [12, 8], manning: 0.03, force: ['v', '-u'], 'sides.xLower.surface': '1 + t/100' },
  ],
  [
    'gpu',
    'valley-flood',
    {
      'grid.cells': [20, 10],
      rain: 1e-5,
      sections: {
        foot: [
          [501000, 4100000],
          [501000, 4101000],
        ],
      },
    },
  ],
  [
    'hardware',
    'thacker-bowl',
    {
      'grid.cells': [12, 12],
      springs: { well: { at: [0, 0], discharge: 0.01 } },
      culverts: { pipe: { from: [0, 0], to: [1, 1], area: 0.01 } },
    },
  ],
  ['gpu', 'seamount-vortex', { 'grid.cells': 65, mach: 0.5 }],
  ['gpu', 'heated-cavity', { 'grid.cells': 8, 'sides.xLower.tracers.heat': 'cos(t)' }],
  [
    'hardware',
    'vortex-street',
    {
      ...{
        'grid.cells': [40, 15],
        viscosity: 10,
        turbulence: 'wale',
        tracers: { dye: { initial: 0, diffusivity: 10 } },
      },
      'bodies.buoy': { distance: 'circle(4, 0, 0.8)', spring: { mass: 2000, stiffness: [null, 3] } },
    },
  ],
  ['gpu', 'open-cylinder', { 'grid.focus.spacing': 0.25, 'grid.focus.growth': 1.5, 'scheme.preset': 'fast' }],
  // A sealed region, and more closed faces than one invocation adds up.
  ['gpu', 'taylor-green-3d', { 'grid.cells': 20, bodies: { ball: { distance: 'sphere(3, 3, 3, 2.5)' } } }],
];

/** All that those runs compile: the whole `source` of each kernel, and the `code` that its compiler gets. What is tuned for hardware comes last. */
export async function everyKernel(backends) {
  const device = await deviceOf(backends.gpu);
  const spy = vi.spyOn(Kernel, 'get');
  for (const [tuning, name, overrides] of RUNS.toSorted(([a], [b]) => a.localeCompare(b))) {
    const simulation = await BackendSimulation.create(builtInCase(name, overrides), backends[tuning]);
    await simulation.step(2);
    const { solver, problem } = simulation;
    const observer = new GpuObserver(solver, problem, simulation.calibration, () => {});
    const [slice, volume] = [middleSlice(problem.grid), { kind: 'volume', camera: FIRST_CAMERA }];
    const view = { slice, window: wholePlane(problem.grid, slice), pixels: [1, 1] };
    const scale = { lowest: 0, highest: 1, map: 'sequential' };
    await observer.measure();
    for (const quantity of problem.tracers.length > 0 ? quantityNames(problem) : ['speed'])
      await observer.read({ ...view, quantity }, [0]);
    if (name === 'kolmogorov-flow') {
      await (await observer.read({ ...view, quantity: 'speed' }, [])).paint(scale);
      await simulation.touch([{ centre: [0, 0], radius: 1, push: [1, 0], tracer: 0 }]);
    }
    if (name === 'vortex-street') await simulation.touch([{ centre: [2, 0], radius: 1, push: [1, 0], tracer: 0 }]);
    if (name === 'taylor-green-3d')
      await (
        await observer.read({ ...view, quantity: 'qCriterion', volume }, [])
      ).march({ clear: scale, scale }, [2, 2]);
    await simulation.dispose();
  }
  new CopyKernel(new Queue(device, tuningFor(describeDevice(device))), 64).dispose();
  const distinct = new Map(
    spy.mock.calls.map(([, label, source, entryPoint]) => [entryPoint + source, { label, source, entryPoint }]),
  );
  return [...distinct.values()].map((kernel) => ({
    ...kernel,
    code: pruned(unrollLoops(kernel.source), kernel.entryPoint),
  }));
}
