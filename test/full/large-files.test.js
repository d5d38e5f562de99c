import { closeSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { builtInCase } from '../../src/case/built-in';
import { readCheckpoint } from '../../src/cli/run/folder';
import { writeWhole } from '../../src/cli/support/files';
import { folderOnDisk } from '../../src/runtime/disk';
import { withInitialFiles } from '../../src/io/initial-files';
import { cpuBackend } from '../../src/cpu/backend';
import { checkpointStream } from '../../src/io/checkpoint';
import { npyHeader } from '../../src/io/npy';
import { npzStream } from '../../src/io/npz';
import { BackendSimulation } from '../../src/simulation';
import { useFolder } from '../support';

const cwd = useFolder();

test('a checkpoint of 512³ cells is written and read', async () => {
  const small = await (
    await BackendSimulation.create(builtInCase('taylor-green-3d', { 'grid.cells': 2 }), cpuBackend())
  ).checkpoint();
  const field = new Float32Array(512 ** 3);
  field[field.length - 1] = 7;
  const state = { sigma: field, momentum: [field, field, field] };
  await writeWhole(
    join(cwd, 'checkpoint.npz'),
    checkpointStream({ ...small, case: builtInCase('taylor-green-3d', { 'grid.cells': 512 }), state }),
  );
  expect(statSync(join(cwd, 'checkpoint.npz')).size).toBeGreaterThan(2 ** 31);
  expect((await readCheckpoint(cwd)).state.momentum[2].at(-1)).toBe(7);
  rmSync(join(cwd, 'checkpoint.npz'));
});

test('an initial velocity of 3 GiB is read', async () => {
  const header = npyHeader([3, 512, 512, 512], 8);
  const file = openSync(join(cwd, 'u.npy'), 'w');
  writeSync(file, header);
  writeSync(file, Float64Array.of(7), 0, 8, header.length + 3 * 2 ** 30 - 8);
  closeSync(file);
  const { initial } = await withInitialFiles(
    builtInCase('taylor-green-3d', { 'grid.cells': 512, 'initial.velocity': 'u.npy' }),
    folderOnDisk(cwd),
  );
  expect(initial.velocity.map((component) => component.at(-1))).toEqual([0, 0, 7]);
});

test('only a damaged checkpoint comes with the advice to delete it', async () => {
  const later = npzStream([], { 'checkpoint.json': '{"formatVersion": 99}' });
  await writeWhole(join(cwd, 'checkpoint.npz'), later);
  await expect(readCheckpoint(cwd)).rejects.toThrow(/Update it.\nNothing was changed.$/);
  writeFileSync(join(cwd, 'checkpoint.npz'), 'nonsense');
  await expect(readCheckpoint(cwd)).rejects.toThrow('or delete it');
});
