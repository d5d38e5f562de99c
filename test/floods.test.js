import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cpuBackend } from '../src/cpu/backend';
import { BackendSimulation } from '../src/simulation';
import { anyValley, dryLand, FREE, valley } from './flood-cases';
import { describeFloods, imbalanceOf } from './floods';
import { largest, relativeError, SEED, solve } from './support';

const cpu = cpuBackend();

describeFloods({ cpu }, 'cpu');

test('any flood keeps its water, its dye in range and its speed within that of a fall', () =>
  fc.assert(
    fc.asyncProperty(anyValley, async (choice) => {
      const { fields } = await solve(valley(choice), cpu, 25);
      expect(Math.min(...fields.depth)).toBeGreaterThanOrEqual(0);
      expect(imbalanceOf(fields)).toBeLessThan(1e-5);
      expect(largest(fields.maxSpeed)).toSatisfy((speed) => speed > 0.1 && speed < 10);
      expect([...(fields.tracers.dye ?? [])].every((dye) => dye >= 0 && dye <= 1)).toBe(true);
    }),
    { seed: SEED, numRuns: 20 },
  ));

test('a flood that is mirrored, or turned to the other axis, is the same flood', () =>
  fc.assert(
    fc.asyncProperty(
      anyValley,
      fc.constantFrom([0, true], [1, false], [1, true]),
      async (choice, [axis, isMirrored]) => {
        const depthsOf = async (more) =>
          (await solve({ ...valley({ ...choice, ...more }), scheme: { pressureTolerance: 1e-7 } }, cpu, 8)).fields
            .depth;
        const [plain, turned, [along, across]] = [
          await depthsOf({}),
          await depthsOf({ axis, isMirrored }),
          choice.cells,
        ];
        const turnedBack = plain.map((_, cell) => {
          const [down, aside] = [isMirrored ? along - 1 - (cell % along) : cell % along, Math.floor(cell / along)];
          return turned[axis === 0 ? down + along * aside : aside + across * down];
        });
        expect(relativeError(turnedBack, plain)).toBeLessThan(1e-6);
      },
    ),
    { seed: SEED, numRuns: 12 },
  ));

const field = (more) => dryLand([8, 6], [80, 60], { bed: 'x/100', rain: 1e-5, time: { end: 60 }, ...more });
const river = (more) => field({ sides: { xLower: { type: 'inflow', discharge: 1, ...more } } });

test.each([
  ['There is no water.*none comes in', field({ rain: undefined })],
  ['dryDepth makes a wall of all ground', field({ dryDepth: 0.01 })],
  ['springs.a.at is outside the domain: its y is 61', field({ springs: { a: { at: [5, 61], discharge: 1 } } })],
  ['springs.a.discharge .* may depend only on t', field({ springs: { a: { at: [5, 5], discharge: 'x' } } })],
  [
    'springs.a.at is in .* a body covers',
    field({ springs: { a: { at: [35, 35], discharge: 1 } }, bodies: { b: { distance: 'circle(35, 35, 12)' } } }),
  ],
  ['culverts.a.to and culverts.a.from are both in', field({ culverts: { a: { from: [1, 1], to: [9, 9], area: 1 } } })],
  [
    'sections.a is too short',
    field({
      sections: {
        a: [
          [19, 19],
          [21, 21],
        ],
      },
    }),
  ],
  [
    'sections.a.1. is outside',
    field({
      sections: {
        a: [
          [10, 0],
          [10, 70],
        ],
      },
    }),
  ],
  ['has both discharge and velocity', river({ velocity: [1, 0] })],
  ['between is from 70 to 90, which is no part of the side', river({ between: [70, 90] })],
  [
    'rating ends at a surface of -1, below the bed',
    field({
      sides: {
        xUpper: {
          type: 'outflow',
          rating: [
            [-2, 0],
            [-1, 5],
          ],
        },
      },
    }),
  ],
  ['has both free and surface', field({ sides: { xUpper: { ...FREE, surface: 1 } } })],
])('is refused with "%s"', (message, definition) =>
  expect(BackendSimulation.create(definition, cpu)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  }),
);

test.each([
  ['time.step is too long', { ...river({ discharge: 100 }), time: { end: 60, step: 15 } }],
  ['manning reaches 30', field({ manning: 30 })],
  ['rain reaches 0.05', field({ rain: 0.05, manning: 0.03 })],
  ['the rain on them is lost', field({ bodies: { hall: { distance: 'circle(35, 35, 12)' } } })],
])('a run warns that %s', async (words, definition) => {
  expect((await solve(definition, cpu)).warnings).toEqual([expect.stringContaining(words)]);
  expect(
    (await solve({ ...definition, bodies: {}, manning: 0.03, rain: 1e-5, time: { end: 60 } }, cpu)).warnings,
  ).toEqual([]);
});

test('a hump that the steps would damp gets a warning in a bay with a beach, and a dam that breaks there none', async () => {
  const warningsOf = async (surface, time = { end: 100 }) =>
    (await BackendSimulation.create(dryLand([80], [800], { bed: 'x/70 - 10', initial: { surface }, time }), cpu))
      .warnings;
  const hump = '0.001*exp(-((x - 200)/50)^2)';
  expect(await warningsOf(hump)).toEqual([expect.stringContaining('Wave motion holds 100%')]);
  expect([await warningsOf(hump, { end: 100, acousticCfl: 0.45 }), await warningsOf('4*(x < 200)')]).toEqual([[], []]);
});
