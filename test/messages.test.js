import { describe, expect, test } from 'vitest';
import { faultyLine, formatCaseText } from '../src/app/cases/case-text';
import { resolveCase } from '../src/case/case';
import { cpuBackend } from '../src/cpu/backend';
import { describeCell } from '../src/model/grid';
import { labelledTicks } from '../src/render/plot/axes';
import { tunnel } from './open-cases';
import { solve } from './support';
import { water } from './terrain-cases';

const duct = (more) => tunnel([8, 4], [2, 1], { mach: 0.5, ...more });
const pond = (more) => water([8], [8], { bed: -2, initial: { surface: 0, velocity: [0] }, time: { end: 1 }, ...more });
const messageOf = (definition) =>
  solve(definition, cpuBackend(), 50).then(
    ({ warnings }) => warnings.join('\n'),
    ({ message }) => message,
  );

test.each([
  [
    duct({ initial: { density: -1, velocity: 0 } }),
    /^initial.density must be positive, but the density is -1/,
    'density: -1',
  ],
  [
    duct({ initial: { pressureDeviation: -9, velocity: 0 } }),
    /^initial.pressureDeviation is too low/,
    'pressureDeviation: -9',
  ],
  [duct({ mach: 0, initial: { density: 'x', velocity: 0 } }), /^initial.density is/, 'density: x'],
  [pond({ manning: 'sqrt(x - 4)' }), /manning is NaN/, 'manning: sqrt(x - 4)'],
  [pond({ bed: 'f/grid.grd' }), /^bed: .*ESRI ASCII grid \(.asc or .txt\), GeoTIFF.* or NumPy/, 'bed: f/grid.grd'],
  [pond({ bed: 'C:\\maps\\my dem.img' }), /^bed: .*ESRI/, 'bed: C:\\maps\\my dem.img'],
  [duct({ tracers: { dye: 'dye.csv' } }), /^tracers.dye: .*NumPy/, 'dye: dye.csv'],
  [duct({ bodies: { wing: { distance: 'wing.stl' } } }), /as the body's "file"/, 'distance: wing.stl'],
  [duct({ scheme: { tableau: 'mine.yaml' } }), /loadCase/, 'tableau: mine.yaml'],
  [
    duct({ bodies: { a: { distance: 'circle(1, 0.5, 0.2)' } }, probes: { a: [0.1, 0.1] }, tracers: { forceX: 3 } }),
    /two columns called "a.forceX"/,
    'forceX: 3',
  ],
  [
    duct({ probes: { a: [0.1, 0.1] }, let: { r: 'x' }, average: { from: 'r' } }),
    /must be a constant, but let.r depends on x/,
    'from: r',
  ],
])('the fault of case %# is named, at its line', async (definition, pattern, line) => {
  const [message, text] = [await messageOf(definition), formatCaseText(definition)];
  expect(message).toMatch(pattern);
  expect(text.split('\n')[faultyLine(text, message) - 1].trim()).toBe(line);
});

test.each([
  [pond({ manning: 'sqrt(x - 4)' }), 'manning'],
  [
    pond({
      manning: '0.03*sqrt(1.001 - u)',
      sides: { xLower: { type: 'outflow', surface: 1 }, xUpper: 'outflow' },
      time: { end: 9 },
    }),
    'Check manning',
  ],
  [
    pond({ sides: { xUpper: { type: 'outflow', surface: '(abs(t - 3.3) < 0.1)/9' } }, time: { end: 10, step: 1 } }),
    'follow sides.xUpper',
  ],
])('case %# of water is told of its own keys, and of none that it lacks', async (definition, words) => {
  const message = await messageOf(definition);
  expect(message).toContain(words);
  expect(message).not.toMatch(/force|pressure|density/i);
});

test.each(['tracers', 'bodies', 'probes', 'let'])('the name __proto__ is refused in %s', (group) =>
  expect(() => resolveCase(duct({ [group]: JSON.parse('{ "__proto__": 1 }') }))).toThrow(
    `${group}: "__proto__" will not do`,
  ),
);

test('places on a map keep their digits', () => {
  const grid = { cells: [10, 10], lower: [500_000, 4_100_000], upper: [500_005, 4_100_005] };
  expect(describeCell(grid, 73)).toBe('cell (3, 7) at x = 500001.75, y = 4100003.75');
  const ticks = labelledTicks({ lowest: 4_100_000, highest: 4_100_001 }, 2);
  expect(ticks.map(({ text }) => text)).toEqual(['4100000.0', '4100000.5', '4100001.0']);
});

describe('a constant of let', () => {
  const constants = { n: 4, size: '2*n/4', angle: 'size*15', g: '1 - 1/sqrt(2)', d: '1 - 1/(2*g)', wavy: 'sin(x)' };

  test('serves wherever a number does', () => {
    const keys = (n, size, angle) => ({
      mach: `1/${n}`,
      viscosity: `mach*${size}`,
      grid: { cells: [`2*${n}`, n], upper: [size, 1] },
      bodies: { post: { distance: 'circle(1, 0.5, 0.2)', rotate: angle, scale: size, translate: [size, 0] } },
      probes: { p: [`${size}/4`, 0.5] },
      time: { end: size, maxStep: `1/${n}` },
    });
    const resolved = (...values) => resolveCase(duct({ let: constants, ...keys(...values) }));
    expect(resolved('n', 'size', 'angle')).toEqual(resolved(4, 2, 30));
    expect(resolved('n', 'size', 'angle')).toMatchObject({ viscosity: 0.5, bodies: { post: { rotate: [30] } } });
  });

  test('serves in a tableau', async () => {
    const own = {
      explicit: { a: [[], ['g'], ['d', '1 - d']], b: ['d', '1 - d', 0] },
      implicit: { a: [[], [0, 'g'], [0, '1 - g', 'g']], b: [0, '1 - g', 'g'] },
      order: 2,
    };
    const box = { let: constants, sides: {}, initial: { density: 1, velocity: ['sin(pi*x)*y', 0] } };
    const velocityWith = async (tableau) =>
      (await solve(duct({ ...box, scheme: { tableau } }), cpuBackend(), 2)).fields.velocity[0];
    expect([...(await velocityWith(own))]).toEqual(
      [...(await velocityWith('ars222'))].map((u) => expect.closeTo(u, 12)),
    );
  });

  test('cannot depend on itself', () =>
    expect(() => resolveCase(duct({ let: { nu: '2*viscosity' }, viscosity: 'nu' }))).toThrow(
      'viscosity depends on itself, by way of let.nu',
    ));
});
