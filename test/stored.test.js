import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { decodeLink } from '../src/app/cases/link';
import { parseCase } from '../src/case/parse';
import { cpuBackend } from '../src/cpu/backend';
import { command, largest, mean, pathOf, readNpz, solve, useFolder } from './support';

const cwd = useFolder();
const VERSIONS = { pier: 3, shore: 3, flood: 4, buoy: 5 };
const stored = (path) => pathOf(`stored/version-${VERSIONS[path.split('/')[0]] ?? 2}/${path}`);

/** Resumes a copy of a run that a release has stored. `later.npz` is what that release made of it by the time `end`. */
async function resume(name, end, backend = 'cpu') {
  const folder = join(cwd, `${name}-${end}-${backend}`);
  cpSync(stored(name), folder, { recursive: true });
  const { status, stderr } = await command([
    'run',
    '--resume',
    folder,
    '--set',
    `time.end=${end}`,
    '--backend',
    backend,
  ]);
  expect(status, stderr).toBe(0);
  return { folder, result: readNpz(join(folder, 'final.npz')), later: readNpz(stored(`${name}/later.npz`)) };
}

/** The mean difference over the fluid, as a share of the largest value. */
function difference(name, actual, expected) {
  const solid = expected.solid?.values ?? [0];
  const inFluid = ({ values }) => values.filter((_, i) => !solid[i % solid.length]);
  const [ours, theirs] = [inFluid(actual[name]), inFluid(expected[name])];
  return mean(ours.map((value, i) => Math.abs(value - theirs[i]))) / largest(theirs);
}

test('a plain box goes on as it did', async () => {
  const { result, later } = await resume('box', 0.2);
  for (const name of ['velocity', 'density', 'dye']) expect(difference(name, result, later)).toBeLessThan(1e-12);
});

test.each([
  ['post', 1, 'cpu', ['velocity', 'meanVelocity', 'dye', 'meanDye']],
  ['post', 1, 'gpu', ['velocity', 'meanVelocity', 'dye', 'meanDye']],
  ['bay', 1200, 'cpu', ['velocity', 'surface']],
])('the %s goes on to t = %f on the %s, with its bodies and its history', async (name, end, backend, fields) => {
  const { folder, result, later } = await resume(name, end, backend);
  expect(result.solid).toEqual(later.solid);
  // That release had another scheme, and the grids are coarse.
  for (const field of fields) expect(difference(field, result, later), field).toBeLessThan(0.06);
  const [before, after] = [stored(name), folder].map((each) => readFileSync(join(each, 'history.csv'), 'utf8'));
  const [earlier, rows] = [before, after].map((text) =>
    text
      .trim()
      .split('\n')
      .map((line) => line.split(',')),
  );
  expect(rows.slice(0, earlier.length).map((row) => row.slice(0, earlier[0].length))).toEqual(earlier);
  // The columns that were added since are filled from where the run went on.
  expect(rows.filter((row) => row.length !== rows[0].length)).toEqual([]);
  expect(rows.slice(earlier.length).flat().map(Number).filter(Number.isFinite)).toHaveLength(
    (rows.length - earlier.length) * rows[0].length,
  );
  expect(rows.length).toBeGreaterThan(earlier.length);
});

test.each(['cpu', 'gpu'])(
  'the staggered flow round the pier is taken over as it was, and goes on, on the %s',
  async (backend) => {
    const [soon, { result, later }] = [await resume('pier', 20.001, backend), await resume('pier', 40, backend)];
    const fields = ['velocity', 'dye', 'meanVelocity'];
    for (const field of fields)
      expect(difference(field, soon.result, readNpz(stored('pier/final.npz'))), field).toBeLessThan(1e-3);
    // What wrote it had no rule for the ledges beside its island, and other steps, which shift the seiche of its surface.
    for (const field of fields) expect(difference(field, result, later), field).toBeLessThan(0.005);
    expect(difference('surface', result, later)).toBeLessThan(0.06);
  },
);

test('a shore that was a wall stays one', async () => {
  const { result, later } = await resume('shore', 60);
  expect(result.solid).toEqual(later.solid);
  for (const field of ['velocity', 'surface']) expect(difference(field, result, later), field).toBeLessThan(0.01);
});

test.each(['cpu', 'gpu'])(
  'the flood goes on as it did, with its marks and without its files, on the %s',
  async (backend) => {
    const { result, later } = await resume('flood', 120, backend);
    for (const field of ['depth', 'maxDepth', 'maxHazard'])
      expect(difference(field, result, later), field).toBeLessThan(1e-3);
    const arrivals = [result, later].map(({ arrivalTime }) => ({
      times: { values: arrivalTime.values.map((time) => time || 0) },
    }));
    expect(difference('times', ...arrivals)).toBeLessThan(1e-2);
  },
);

test('the buoy goes on swinging on its springs, on its stretched grid', async () => {
  const { folder, result, later } = await resume('buoy', 1);
  expect(difference('velocity', result, later)).toBeLessThan(0.01);
  const [before, after] = [stored('buoy'), folder].map((each) => readFileSync(join(each, 'history.csv'), 'utf8'));
  expect([after.startsWith(before), after.length > before.length]).toEqual([true, true]);
});

test('the flow round the post is taken over as it was', async () => {
  const [{ result }, before] = [await resume('post', 0.501), readNpz(stored('post/final.npz'))];
  for (const field of ['velocity', 'meanVelocity', 'dye', 'meanDye'])
    expect(difference(field, result, before), field).toBeLessThan(0.01);
});

test.each(['post', 'bay'])('the link to the %s opens and runs', async (name) => {
  const { text } = decodeLink(readFileSync(stored(`${name}/link.txt`), 'utf8').trim());
  const { fields } = await solve(parseCase(text), cpuBackend(), 3);
  expect(largest(fields.velocity[0])).toBeGreaterThan(0);
});
