import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { command, pathOf, readNpz, relativeError, useFolder } from '../support';

const cwd = useFolder();

test('NumPy, VTK and xarray find a marker cell at its coordinates, and we read what NumPy writes', async () => {
  const marked = {
    title: '<"Größe"> & ε',
    mach: 1,
    gamma: 2,
    grid: { cells: [5, 7, 3], lower: [-1, 0, 10], upper: [0, 3.5, 16] },
    initial: { density: '1 + 0.1*(hypot(x + 0.3, y - 0.75, z - 15) < 0.01)', velocity: ['x', 'y/10', 'z/100'] },
    tracers: { dye: 'x' },
    time: { end: 0.03 },
    output: { every: 0.01, formats: ['npz', 'vtk', 'zarr', 'png'] },
  };
  writeFileSync(join(cwd, 'marked.json'), JSON.stringify(marked));
  expect((await command('run marked.json --backend gpu --out run'.split(' '), { cwd })).status).toBe(0);

  const found = JSON.parse(
    execFileSync(process.env.PYTHON ?? '/usr/bin/python3', [pathOf('system/readers.py'), join(cwd, 'run')]),
  );
  const marker = [-0.3, 0.75, 15, -0.3, 0.075, 0.15].map((value) => expect.closeTo(value, 6));
  const times = [0, 0.01, 0.02, 0.03];
  expect(found).toEqual({
    markers: [marker, marker, marker],
    times: [times, times, times],
    lastFrameIsFinal: true,
    title: marked.title,
  });

  await command(
    'run marked.json --set initial.density=run/numpy.npz --set time.end=0 --backend cpu --out again'.split(' '),
    { cwd },
  );
  const [again, first] = ['again', 'run'].map((folder) => readNpz(join(cwd, folder, 'final.npz')).density.values);
  expect(relativeError(again, first)).toBeLessThan(1e-7);
});
