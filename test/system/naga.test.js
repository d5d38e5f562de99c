import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { WgslReflect } from 'wgsl_reflect/wgsl_reflect.module.js';
import { CopyKernel } from '../../bench/copy';
import { GpuObserver } from '../../src/app/engine/gpu-observer';
import { builtInCase } from '../../src/case/built-in';
import { describeDevice } from '../../src/gpu/device/adapter';
import { resourcesOf } from '../../src/gpu/device/bindings';
import { Queue } from '../../src/gpu/device/queue';
import { structIn } from '../../src/gpu/device/struct';
import { tuningFor } from '../../src/gpu/device/tuning';
import { quantityNames } from '../../src/model/quantities';
import { middleSlice } from '../../src/model/slice';
import { wholePlane } from '../../src/render/panels';
import { FIRST_CAMERA } from '../../src/render/plot/camera';
import { openDawn } from '../../src/runtime/dawn';
import { BackendSimulation } from '../../src/simulation';
import { deviceOf, pathOf, useBackends, useFolder } from '../support';

const DENO = 'deno@2.9.6';

const backends = useBackends(openDawn);
const cwd = useFolder();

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

/** Our own reading of a kernel's bindings and structs is that of a parser of all WGSL. */
function expectReflection({ label, code }) {
  const reflection = new WgslReflect(code);
  const entryPoint = label.split(':')[1] ?? 'main';
  const { resources } = reflection.entry.compute.find(({ name }) => name === entryPoint);
  const namesOf = (list) => list.map(({ binding, name }) => `${binding} ${name}`).sort();
  expect(namesOf(resourcesOf(code, entryPoint)), label).toEqual(namesOf(resources));
  const layoutOf = ({ size, members }) => [size, members.map(({ name, offset }) => `${name} ${offset}`)];
  for (const { type } of resources.filter(({ type }) => type.isStruct))
    expect(layoutOf(structIn(code, type.name))).toEqual(layoutOf(type));
}

/** Deno ends by a signal, so its one line tells whether it got through the file. */
async function faultsUnderNaga(file) {
  const deno = [DENO, 'run', '--allow-read', '--allow-run', '--no-config', '--unstable-webgpu'];
  const env = { ...process.env, DENO_WEBGPU_BACKEND: 'vulkan', MESA_SHADER_CACHE_DISABLE: 'true' };
  const [stdout, stderr] = await new Promise((resolve) =>
    execFile('npx', ['--yes', ...deno, pathOf('system/naga.js'), file], { cwd, env }, (_, ...texts) => resolve(texts)),
  );
  if (!stdout.endsWith(']\n')) throw new Error(`Deno gave no verdict:\n${stdout}${stderr}`);
  return JSON.parse(stdout);
}

test('naga compiles every kernel, and the host reads its bindings rightly', async () => {
  const device = await deviceOf(backends.gpu);
  const spy = vi.spyOn(device, 'createShaderModule');
  for (const [tuning, name, overrides] of RUNS) {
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
  const kernels = spy.mock.calls.map(([{ label, code }]) => ({ label, code }));
  kernels.forEach(expectReflection);

  for (const file of readdirSync(pathOf('../shaders'), { recursive: true }).filter((name) => name.endsWith('.wgsl'))) {
    const text = readFileSync(pathOf(`../shaders/${file}`), 'utf8');
    const entries = kernels
      .filter(({ code }) => code.includes(text.split('\n')[0]))
      .map(({ label }) => label.split(':')[1] ?? 'main');
    expect(entries.length, file).toBeGreaterThan(0);
    for (const [, entry] of text.matchAll(/^@compute.*\nfn (\w+)/gm)) expect(entries, file).toContain(entry);
  }

  const broken = { label: 'broken', code: '@compute @workgroup_size(1) fn main() { let x: u32 = 0.5; }' };
  writeFileSync(join(cwd, 'kernels.json'), JSON.stringify([...kernels, broken]));
  expect(await faultsUnderNaga('kernels.json')).toEqual([{ label: 'broken', message: expect.any(String) }]);
});
