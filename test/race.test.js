import { expect, test } from 'vitest';
import { race, raceRows } from '../bench/race';
import { sheddingError } from '../bench/shedding';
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

/** Forces that swing as a shedding cylinder's do, after a start that is far off. The coefficients are twice the forces. */
function wake({ strouhal = 0.1644, drag = () => 1.325, lift = 0.33, ripple = 0 }) {
  const time = Float64Array.from({ length: 801 }, (_, i) => i / 20);
  const swing = (t, harmonic) => Math.sin(2 * Math.PI * harmonic * strouhal * t);
  return {
    time,
    'cylinder.forceX': time.map((t) => (drag(t) + 0.05 * swing(t, 2) + 30 * Math.exp(-t)) / 2),
    'cylinder.forceY': time.map((t, i) => (lift * swing(t, 1) + ripple * (-1) ** i) / 2),
  };
}

test.each([
  ['the published wake', {}, 0],
  ['a low frequency', { strouhal: 0.97 * 0.1644 }, 0.03],
  ['a high drag', { drag: () => 1.02 * 1.325 }, 0.02],
  ['a drag that only passes through the right one', { drag: (t) => 1.325 * (1 + 0.04 * (0.1644 * t - 5)) }, 0.02],
  ['a wake that does not shed', { lift: 0 }, Infinity],
])('the shedding cylinder is judged by whole periods: %s', (_, changes, error) => {
  expect(sheddingError(wake(changes))).toBeCloseTo(error, 3);
});

test('ripples on the lift are not taken for periods', () => {
  expect(sheddingError(wake({ ripple: 0.03 }))).toBeLessThan(0.02);
});

test.each([
  ['lattise', {}, 'did you mean "lattice"'],
  ['lattice', { BASILISK: cwd }, 'there is no qcc in it'],
])('--race %s with %j is explained', async (flows, env, message) => {
  const { status, stderr } = await command(['bench', '--race', flows], { cwd, env });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
