import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { npyHeader } from '../../src/io/npy';
import { total } from '../open-cases';
import { jsonCommand, largest, readNpz, runFiles, startCommand, useFolder } from '../support';
import { water } from '../terrain-cases';

const cwd = useFolder();
const save = (name, contents) => writeFileSync(join(cwd, name), contents);

const [WEST, SOUTH] = [512_000, 5_431_000];
const bedAt = (x, y) => -9 + (x - WEST) / 400 + (y - SOUTH) / 1000;

/** 2 km by 1.2 km, with no data in its north-eastern corner. */
function esriBay() {
  const valueAt = (column, row) =>
    column > 7 && row < 2 ? -9999 : bedAt(WEST + 100 + 200 * column, SOUTH + 1100 - 200 * row);
  const rows = [0, 1, 2, 3, 4, 5].map((row) =>
    Array.from({ length: 10 }, (_, column) => valueAt(column, row)).join(' '),
  );
  return `ncols 10\nnrows 6\nxllcorner ${WEST}\nyllcorner ${SOUTH}\ncellsize 200\nNODATA_value -9999\n${rows.join('\n')}\n`;
}

const bay = water([20, 12], 0, {
  grid: { cells: [20, 12], lower: [WEST, SOUTH], upper: [WEST + 2000, SOUTH + 1200], boundary: 'wall' },
  bed: 'bay.asc',
  manning: 0.025,
  force: ['1e-4*v + 1e-3*sin(t/50)/depth', '-1e-4*u'],
  sides: { xLower: { type: 'outflow', surface: '0.3*sin(t/40)' } },
  initial: { surface: 0, velocity: [0, 0] },
  tracers: { salt: { initial: `x < ${WEST + 500}`, diffusivity: 5 } },
  probes: { gauge: [WEST + 1500, SOUTH + 300] },
  average: { from: 10 },
  time: { end: 300 },
  output: { every: 20, formats: ['npz', 'vtk', 'zarr'], fields: ['surface', 'froude'] },
});

describe.each(['cpu', 'gpu'])('a tidal bay from an ESRI grid, on the %s', (backend) => {
  const path = (...names) => join(cwd, backend, ...names);

  test('is written in the words of water, and resumes bit for bit without its file', async () => {
    save('bay.asc', esriBay());
    save('bay.json', JSON.stringify(bay));
    const line = `run bay.json --backend ${backend} --runtime node --checkpoint-every 0 --out ${backend}`;
    const whole = await jsonCommand(`${line}/whole`, cwd);
    const broken = startCommand(`${line}/parts`.split(' '), { cwd });
    await vi.waitUntil(() => existsSync(path('parts/frames/frame-00001.npz')), { timeout: 120_000, interval: 5 });
    broken.child.kill();
    expect((await broken.done).status).toBe(143);
    save('bay.asc', 'gone');
    await jsonCommand(`run --resume ${backend}/parts --runtime node`, cwd);
    expect(runFiles(path('parts'))).toEqual(runFiles(path('whole')));

    const { bed, depth, surface, solid, gravity } = readNpz(path('whole/final.npz'));
    expect([gravity.values[0], total(solid.values), depth.values.at(-1)]).toEqual([9.81, 16, 0]);
    expect(bed.values[20 * 3 + 5]).toBeCloseTo(bedAt(WEST + 550, SOUTH + 350), 9);
    expect(largest(surface.values.map((height, i) => height - bed.values[i] - depth.values[i]))).toBeLessThan(1e-12);
    expect(whole.largestFroude).toSatisfy((froude) => froude > 0.01 && froude < 0.2);
    expect(readFileSync(path('whole/history.csv'), 'utf8')).toMatch(
      /^time,gauge.u1,gauge.u2,gauge.surface,gauge.depth,/,
    );
  });
});

test('a NumPy array of another shape spans the domain', async () => {
  const values = Float32Array.of(-4, -3, -2, -6, -5, -4);
  save('bed.npy', Buffer.concat([npyHeader([2, 3], 4), new Uint8Array(values.buffer)]));
  const initial = { surface: 0, velocity: [0, 0] };
  save('pond.json', JSON.stringify(water([6, 4], [6, 4], { bed: 'bed.npy', initial, time: { end: 1 } })));
  await jsonCommand('run pond.json --backend cpu --out pond', cwd);
  const { bed } = readNpz(join(cwd, 'pond/final.npz'));
  expect([...bed.values.slice(6, 12)]).toEqual([-4.75, -4.25, -3.75, -3.25, -2.75, -2.25]);
});

test('a run that starts from a result over terrain takes its reference density, and no constant one', async () => {
  await jsonCommand('run seamount-vortex --backend cpu --set grid.cells=12 --set time.end=0.01 --out first', cwd);
  const initial = { densityDeviation: 'first/final.npz', velocity: 'first/final.npz' };
  save('again.json', JSON.stringify({ mach: 1e-4, gamma: 2, grid: { cells: [12, 12] }, initial, time: { end: 0 } }));
  await jsonCommand('run again.json --backend cpu --out second', cwd);
  const [first, second] = ['first', 'second'].map((folder) => readNpz(join(cwd, folder, 'final.npz')));
  expect(second.density).toEqual(first.density);
  expect(await jsonCommand('run again.json --backend cpu --set referenceDensity=1 --out third', cwd)).toMatchObject({
    status: 2,
    error: expect.stringContaining('refer to a density that varies'),
  });
});
