import { expect, test } from 'vitest';
import { race, raceRows } from '../bench/race';
import { command, useFolder } from './support';

const cwd = useFolder();

const COURSE = {
  name: 'made-up',
  case: 'gresho',
  target: 1e-3,
  grids: { allmach: [10, 20, 40, 80], Basilisk: [10, 20, 40] },
  judge: async () => (answer) => answer.energies[0],
};

/** Its error is `constant`/cells², and its runs take these times in turn. */
function racer(name, constant, times, log) {
  const solve = async (_, cells) => {
    log.push(`${name} ${cells}`);
    const solveSeconds = times.shift();
    return { steps: cells, solveSeconds, commandSeconds: solveSeconds + 1, energies: [constant / cells ** 2] };
  };
  return { name, solve };
}

test('each solver stops at its first grid that is good enough, and those runs are repeated in turn', async () => {
  const log = [];
  const racers = [racer('allmach', 0.3, [0.1, 9, 1, 2], log), racer('Basilisk', 1, [1, 2, 8, 6, 7], log)];
  expect(await race(COURSE, racers, () => {})).toMatchObject([
    { solver: 'allmach', cells: 20, reached: true, solveSeconds: 2, commandSeconds: 3 },
    { solver: 'Basilisk', cells: 40, reached: true, solveSeconds: 7 },
  ]);
  expect(log.slice(-4)).toEqual(['allmach 20', 'Basilisk 40', 'allmach 20', 'Basilisk 40']);
});

test('a solver whose next grid would take too long has not reached the target, and its time is only a bound', async () => {
  const racers = [racer('allmach', 0.01, [2, 2, 2], []), racer('Basilisk', 1, [60], [])];
  const [, , row] = raceRows(await race(COURSE, racers, () => {}));
  expect(row.join()).toMatch(/Basilisk,10,.*target not reached.*over 30 × ours/);
});

test.each([
  ['lattise', {}, 'did you mean "lattice"'],
  ['lattice', { BASILISK: cwd }, 'there is no qcc in it'],
])('--race %s with %j is explained', async (flows, env, message) => {
  const { status, stderr } = await command(['bench', '--race', flows], { cwd, env });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
