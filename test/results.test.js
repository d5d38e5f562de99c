import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { jsonCommand, readNpz, relativeError, useFolder } from './support';

const cwd = useFolder();

function run(definition, out) {
  writeFileSync(join(cwd, 'case.json'), JSON.stringify(definition));
  return jsonCommand(`run case.json --backend cpu --force --out ${out}`, cwd);
}

describe('frames', () => {
  const lattice = (time, every) => ({
    mach: 0,
    gamma: 1.4,
    grid: { cells: [8, 8] },
    initial: { density: 1, velocity: ['sin(2*pi*x)*cos(2*pi*y)', '-cos(2*pi*x)*sin(2*pi*y)'] },
    output: { every, formats: ['vtk', 'npz'] },
    time,
  });
  const seriesOf = (out) =>
    [...readFileSync(join(cwd, out, 'series.pvd'), 'utf8').matchAll(/timestep="(.*?)"/g)].map(([, time]) =>
      Number(time),
    );
  const shortestLastStep = (out) =>
    Math.min(
      ...readFileSync(join(cwd, out, 'diagnostics.csv'), 'utf8')
        .trim()
        .split('\n')
        .slice(2)
        .map((row) => Number(row.split(',')[2])),
    );

  test.each([
    [0.4, 0.15, [0, 0.15, 0.3, 0.4]],
    [0.1, 0.0333333, [0, 0.0333333, 0.0666666, 0.1]],
    [0.1, 5, [0, 0.1]],
  ])('to t = %f, every %f, end with the final state and take no sliver of a step', async (end, every, times) => {
    await run(lattice({ end, step: 0.01 }, every), 'frames');
    expect(seriesOf('frames')).toEqual(times);
    expect(readNpz(join(cwd, `frames/frames/frame-0000${times.length - 1}.npz`))).toEqual(
      readNpz(join(cwd, 'frames/final.npz')),
    );
    expect(shortestLastStep('frames')).toBeGreaterThanOrEqual(0.005);
  });

  test('nor does a run that is extended from just before a frame', async () => {
    await run(lattice({ end: 0.0999999, step: 0.01 }, 0.05), 'extended');
    await jsonCommand('run --resume extended --set time.end=0.17', cwd);
    expect(seriesOf('extended')).toEqual([0, 0.05, 0.0999999, 0.15, 0.17]);
    expect(shortestLastStep('extended')).toBeGreaterThanOrEqual(0.005);
  });
});

describe.each([0, 0.3])('a restart from the deviations of water at ε = %f', (mach) => {
  const water = { mach, gamma: 1.4, grid: { cells: [6, 5] }, time: { end: 0 } };
  const restart = (file, key, more) => run({ ...water, initial: { [key]: file, velocity: 0 }, ...more }, 'again');
  const densityIn = (out) => readNpz(join(cwd, out, 'final.npz')).density.values;

  /** As results were written before they stated their references. */
  function writeOlder(...dropped) {
    const members = unzipSync(readFileSync(join(cwd, 'water/final.npz')));
    for (const name of ['mach', 'gamma', 'referenceDensity', ...dropped]) delete members[`${name}.npy`];
    writeFileSync(join(cwd, 'older.npz'), zipSync(members));
  }

  test('has its density, from a result of today and from an older one', async () => {
    await run(
      { ...water, referenceDensity: 1000, initial: { densityDeviation: '5 + sin(6*x)', velocity: 0 } },
      'water',
    );
    for (const [file, key, dropped] of [
      ['water/final.npz', 'pressureDeviation', []],
      ['older.npz', 'densityDeviation', []],
      ['older.npz', 'pressureDeviation', ['densityDeviation']],
    ]) {
      writeOlder(...dropped);
      expect((await restart(file, key)).status).toBe(0);
      expect(relativeError(densityIn('again'), densityIn('water'))).toBeLessThan(1e-12);
    }
  });

  test('is refused if the file does not tell its reference, or the case names another', async () => {
    writeOlder('density');
    expect(await restart('older.npz', 'pressureDeviation')).toEqual({
      status: 2,
      error: expect.stringContaining('Set referenceDensity'),
    });
    expect(await restart('water/final.npz', 'pressureDeviation', { referenceDensity: 1 })).toEqual({
      status: 2,
      error: expect.stringContaining('refer to the density 1000'),
    });
  });
});
