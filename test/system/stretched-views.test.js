import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { GpuObserver } from '../../src/app/engine/gpu-observer';
import { hostObserver } from '../../src/app/engine/observer';
import { cellCount } from '../../src/model/grid';
import { middleSlice } from '../../src/model/slice';
import { paint } from '../../src/render/plot/painting';
import { openDawn } from '../../src/runtime/dawn';
import { BackendSimulation } from '../../src/simulation';
import { command, relativeError, useBackends, useFolder } from '../support';

const [backends, cwd] = [useBackends(openDawn), useFolder()];

const focus = { lower: [0.5, 0.25], upper: [1, 0.75], spacing: 0.0625, growth: 1.3 };
const box = {
  mach: 0.3,
  gamma: 2,
  grid: { lower: [-1, 0], upper: [3, 2], boundary: ['wall', 'periodic'], focus },
  bodies: { post: { distance: 'circle(0.75, 0.5, 0.15)' } },
  initial: { densityDeviation: 'x + sin(pi*y)', velocity: ['sin(pi*x)*cos(pi*y)', 'x'] },
  time: { end: 0.01 },
};

/** In the place of a canvas, which Node lacks. */
function toPixels(queue, { pixels, size: [width, height], pitch }) {
  const booked = queue.book([{ buffer: pixels, size: 4 * pitch * height }]);
  return async () => ({ pixels: new Uint32Array(await booked()).filter((_, i) => i % pitch < width) });
}

test('the GPU measures, stirs and paints a stretched grid as the host does', async () => {
  const [onGpu, onCpu] = await Promise.all([backends.gpu, backends.cpu].map((on) => BackendSimulation.create(box, on)));
  for (const simulation of [onGpu, onCpu]) await simulation.touch([{ centre: [2, 1.8], radius: 0.5, push: [1, 2] }]);
  const { solver, problem, calibration } = onGpu;
  const observers = [new GpuObserver(solver, problem, calibration, toPixels), hostObserver(onCpu)];

  const [found, expected] = await Promise.all(observers.map(async (observer) => (await observer.measure())()));
  for (const name of ['kineticEnergy', 'meanDensityDeviation', 'divergence', 'acousticRate'])
    expect(found[name] / expected[name], name).toBeCloseTo(1, 4);
  expect(found.energies).toEqual({ ...expected.energies, total: expect.closeTo(expected.energies.total, 4) });

  const window = { x: { lowest: -0.513, highest: 2.9 }, y: { lowest: 0.107, highest: 1.9 } };
  const cells = Array.from({ length: cellCount(problem.grid) }, (_, cell) => cell);
  for (const quantity of ['vorticity', 'divergence', 'schlieren']) {
    const view = { quantity, slice: middleSlice(problem.grid), window, pixels: [200, 100] };
    const [gpu, host] = await Promise.all(observers.map((observer) => observer.read(view, cells)));
    const valuesOf = async (reading) => (await reading.values()).probes.map(({ value }) => value || 0);
    expect(relativeError(await valuesOf(gpu), await valuesOf(host)), quantity).toBeLessThan(1e-4);

    const [scale, pen] = [{ map: 'sequential', lowest: -3, highest: 4 }, createCanvas(200, 100).getContext('2d')];
    paint(pen, { left: 0, top: 0, width: 200, height: 100 }, window, await (await host.paint(scale))(), scale);
    const bytes = new Uint8Array((await (await gpu.paint(scale))()).pixels.buffer);
    expect(pen.getImageData(0, 0, 200, 100).data.filter((byte, i) => Math.abs(byte - bytes[i]) > 3)).toHaveLength(0);
  }
  await onGpu.dispose();
});

const READERS = `
import numpy as np, vtk, xarray
from osgeo import gdal
from vtk.util.numpy_support import vtk_to_numpy
final = np.load('out/final.npz')
edges, pressure = final['xEdges'], final['pressureDeviation']
assert np.allclose((edges[1:] + edges[:-1])/2, final['x']) and (edges[0], edges[-1]) == (-1, 3)
reader = vtk.vtkXMLRectilinearGridReader()
reader.SetFileName('out/final.vtr')
reader.Update()
assert (vtk_to_numpy(reader.GetOutput().GetYCoordinates()) == final['yEdges']).all()
assert (vtk_to_numpy(reader.GetOutput().GetCellData().GetArray('pressureDeviation')) == pressure.ravel()).all()
assert (xarray.open_zarr('out/fields.zarr', chunks=None).xEdges == edges).all()
dataset = xarray.open_dataset('out/fields.nc')
assert (dataset[dataset.x.bounds].values == np.stack([edges[:-1], edges[1:]], 1)).all()
raster = gdal.Open('out/pressureDeviation.tif')
assert raster.GetGeoTransform() == (-1, 0.0625, 0, 2, 0, -0.0625)
under = np.ix_(np.int32((2 - final['y'])/0.0625), np.int32((final['x'] + 1)/0.0625))
assert np.allclose(raster.ReadAsArray()[under], pressure, atol=1e-6)
`;

test('NumPy, VTK, xarray and GDAL find the cells of a stretched grid', async () => {
  const output = { formats: ['vtk', 'zarr', 'netcdf', 'geotiff'] };
  writeFileSync(join(cwd, 'box.json'), JSON.stringify({ ...box, output }));
  expect(await command(['run', 'box.json', '--backend', 'cpu', '--out', 'out'], { cwd })).toMatchObject({ status: 0 });
  const { status, stderr } = spawnSync(process.env.PYTHON ?? '/usr/bin/python3', ['-c', READERS], {
    cwd,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
});
