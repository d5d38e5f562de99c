import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tunnel } from '../open-cases';
import { jsonCommand, readNpz, runFiles, useFolder } from '../support';

const cwd = useFolder();

describe.each(['cpu', 'gpu'])('a run with all of it on the %s', (backend) => {
  const definition = tunnel([20, 12], [2, 1.2], {
    mach: 0.1,
    viscosity: 0.02,
    sides: {
      xLower: { type: 'inflow', velocity: ['1 + 0.2*y', 0], tracers: { dye: 'y < 0.5' } },
      xUpper: { type: 'outflow', absorb: true },
    },
    bodies: { drum: { distance: 'circle(0.7, 0.6, 0.25)', velocity: ['0.6 - y', 'x - 0.7'] } },
    tracers: { dye: 0 },
    probes: { wake: [1.4, 0.5] },
    average: { from: 0.05 },
    output: { every: 0.1, formats: ['npz', 'vtk', 'zarr'], fields: ['vorticity'] },
  });
  const path = (...names) => join(cwd, backend, ...names);

  test('writes its history and its bodies, and resumes bit for bit', async () => {
    writeFileSync(join(cwd, 'case.json'), JSON.stringify(definition));
    const run = (end, out) =>
      jsonCommand(`run case.json --backend ${backend} --set time.end=${end} --out ${backend}/${out}`, cwd);
    const [whole] = await Promise.all([run(0.3, 'whole'), run(0.1, 'parts')]);
    await jsonCommand(`run --resume ${backend}/parts --set time.end=0.3`, cwd);
    expect(runFiles(path('parts'))).toEqual(runFiles(path('whole')));

    const [heading, ...rows] = readFileSync(path('whole/history.csv'), 'utf8').trim().split('\n');
    expect(heading).toBe(
      'time,drum.forceX,drum.forceY,wake.u1,wake.u2,wake.pressureDeviation,wake.density,wake.dye,drum.moment,drum.frictionX,drum.frictionY',
    );
    expect(rows).toHaveLength(whole.steps);
    expect(rows.at(-1).split(',').map(Number).slice(0, 3)).toEqual([0.3, ...whole.forces.drum]);
    expect(whole.late).toMatchObject({
      from: 0.05,
      columns: { 'drum.forceX': { mean: expect.toSatisfy((drag) => drag > 0) } },
    });

    const [final, frame] = ['final.npz', 'frames/frame-00002.npz'].map((name) => readNpz(path('whole', name)));
    expect([final.solid.values[20 * 6 + 7], final.solid.values[0], final.meanVelocity.shape]).toEqual([
      1,
      0,
      [2, 12, 20],
    ]);
    expect([frame.solid, frame.vorticity.shape]).toEqual([final.solid, [12, 20]]);
    expect(readFileSync(path('whole/frames/frame-00002.vti'), 'latin1')).toContain('Name="solid"');
    expect(readdirSync(path('whole/fields.zarr'))).toContain('solid');
  });
});

test('a sweep lists the late forces of its members', async () => {
  const more = {
    viscosity: 0.1,
    let: { r: 0 },
    bodies: { post: { distance: 'circle(0.7, 0.5, r)' } },
    time: { end: 0.2 },
  };
  writeFileSync(join(cwd, 'post.json'), JSON.stringify(tunnel([20, 10], [2, 1], more)));
  const { files } = await jsonCommand('sweep post.json --vary let.r=0.15,0.3 --backend cpu', cwd);
  const [headings, ...rows] = readFileSync(resolve(cwd, files[0]), 'utf8')
    .trim()
    .split('\n')
    .map((row) => row.split(','));
  const [small, large] = rows.map((row) => Number(row[headings.indexOf('post.forceX')]));
  expect([small > 0, large > 2 * small]).toEqual([true, true]);
});
