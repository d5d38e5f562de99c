import { max, range } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { modelAt, withMoversAt } from '../src/case/moved-bodies';
import { placeBodies } from '../src/case/solids';
import { checkPositions } from '../src/case/travel-checks';
import { median } from '../src/common/field';
import { distanceAt, fromStart, positionAt, toStart } from '../src/model/positions';
import { placePart, prismObj, solidVolume } from './placed-bodies';
import { SEED } from './support';

const [SQUARE, WIDTH] = [{ cells: [40, 40], lower: [-2, -2], upper: [2, 2] }, 0.1];
const DISC = 'circle(0, 0, 0.8)';
const refusal = (message, name = 'InputError') => ({ name, message: expect.stringMatching(message) });

/** In cells, over points that are `near` the surface. */
function tableError({ movers: [{ distances, about }] }, exact, near) {
  const points = range(6000).map((i) =>
    about.map((_, axis) => 4 * ((i * [0.6180339887, 0.4142135624, 0.7320508076][axis]) % 1) - 2),
  );
  const close = points.filter((point) => Math.abs(exact(point)) < near);
  const far = points.filter((point) => Math.abs(exact(point)) >= 5.1 * WIDTH);
  expect(far.every((point) => distanceAt(distances, point) * Math.sign(exact(point)) >= 5 * WIDTH)).toBe(true);
  return max(close, (point) => Math.abs(distanceAt(distances, point) - exact(point))) / WIDTH;
}

describe('the table of a body that moves', () => {
  const polygon = range(400).map((i) => [Math.cos, Math.sin].map((wave) => 0.8 * wave((Math.PI * i) / 200)));

  test.each([
    ['a distance', { distance: DISC }],
    ['an expression that is no distance', { distance: '30*(x^2 + y^2 - 0.64)' }],
    ['a comparison', { distance: 'x^2 + y^2 < 0.64 ? -1 : 1' }],
    ['an outline', { file: 'part.csv' }, polygon.join('\n')],
    ['a surface', { file: 'part.obj' }, prismObj(polygon, -1, 1)],
  ])('is the true distance from %s', async (_, part, text) => {
    const placed = await placePart({ ...part, motion: {} }, SQUARE, text);
    const exact = (point) => Math.hypot(...point) - 0.8;
    expect(tableError(placed, exact, WIDTH)).toBeLessThan(0.015);
    expect(tableError(placed, exact, 5 * WIDTH)).toBeLessThan(0.03);
    expect([placed.volume, placed.warnings]).toEqual([0, []]);
  });

  test('is that from a picture, to a tenth of a pixel', async () => {
    const darkness = new Float32Array(100 * 100).map((_, i) =>
      median(0, 1, 20.5 - Math.hypot((i % 100) - 49.5, Math.floor(i / 100) - 49.5)),
    );
    const { definition } = await placePart({ distance: DISC }, SQUARE);
    const bodies = { part: { file: 'part.png', motion: {} } };
    const placed = placeBodies({ ...definition, bodies }, new Map([['part', { darkness, width: 100 }]]));
    expect(tableError(placed, (point) => Math.hypot(...point) - 0.8, 5 * WIDTH)).toBeLessThan(0.04);
  });

  test('is that in three dimensions', async () => {
    const grid = { cells: [20, 20, 20], lower: [-1, -1, -1], upper: [1, 1, 1] };
    const placed = await placePart({ distance: 'x^2 + y^2 + z^2 - 0.49', motion: { rotate: '90*t' } }, grid);
    expect(tableError(placed, (point) => Math.hypot(...point) - 0.7, WIDTH)).toBeLessThan(0.025);
    expect(positionAt(placed.model, placed.movers[0], 0.5)).toEqual({ displacement: [0, 0, 0], angles: [0, 0, 45] });
  });

  test.each([1, 2])('holds for a piston with no end, in %i dimensions', async (dimensions) => {
    const grid = Object.fromEntries(Object.entries(SQUARE).map(([key, list]) => [key, list.slice(0, dimensions)]));
    const motion = { translate: ['t', '3*t'].slice(0, dimensions) };
    const placed = await placePart({ distance: '7*(x + 1.23)', motion }, grid);
    expect(tableError(placed, ([x]) => x + 1.23, 5 * WIDTH)).toBeLessThan(1e-4);
    expect(solidVolume(modelAt(placed.model, {}, {}, 1)) / 4 ** (dimensions - 1)).toBeCloseTo(1.77, 4);
  });

  test('has what starts outside the domain and comes in', async () => {
    const { model } = await placePart(
      { distance: 'min(circle(0, 0, 0.5), circle(-3, 0, 0.5))', motion: { translate: ['1.4*t', 0] } },
      SQUARE,
    );
    expect(distanceAt(model.movers[0].distances, [-3, 0.4])).toBeCloseTo(-0.1, 2);
  });

  test('is found where the motion starts', async () => {
    const { model } = await placePart({ distance: 'circle(9, 0, 0.8)', motion: { translate: ['t - 9', 0] } }, SQUARE);
    expect(solidVolume(modelAt(model, {}, {}, 0)) / (0.64 * Math.PI)).toBeCloseTo(1, 2);
  });

  test('of a plate is thickened to three cells', async () => {
    const { movers, warnings } = await placePart({ distance: 'stroke(0, -1, -0.3, 1, 0.3)', motion: {} }, SQUARE);
    expect(warnings).toEqual([expect.stringContaining('thickened by 0.15')]);
    expect(distanceAt(movers[0].distances, [-0.06, 0.2])).toBeCloseTo(Math.hypot(0.06, 0.2) - 0.15, 4);
  });
});

describe('a position', () => {
  test('turns a body anticlockwise about its point, and then moves it', () =>
    expect(fromStart([1, 0], { displacement: [0, 5], angles: [90] })([3, 0])).toEqual([1, 7]));

  test('is undone by the way back', () => {
    const vector = fc.array(fc.double({ min: -400, max: 400, noNaN: true }), { minLength: 3, maxLength: 3 });
    const isUndone = (about, displacement, angles, point) =>
      toStart(about, { displacement, angles })(fromStart(about, { displacement, angles })(point)).every(
        (place, axis) => Math.abs(place - point[axis]) < 1e-10,
      );
    fc.assert(fc.property(vector, vector, vector, vector, isUndone), { seed: SEED });
  });

  test('comes from a motion with names and series, whose greatest speeds are known', async () => {
    const motion = { translate: ['a*sin(2*pi*t)', 0], rotate: 'swing' };
    const keys = {
      let: { a: 0.25 },
      series: {
        swing: [
          [0, 0],
          [1, 360],
        ],
      },
    };
    const { model, movers } = await placePart({ distance: DISC, translate: [0.1, 0.2], motion }, SQUARE, '', keys);
    expect([movers[0].about, positionAt(model, movers[0], 0.25)]).toEqual([
      [0.1, 0.2],
      { displacement: [0.25, 0], angles: [90] },
    ]);
    expect(movers[0].speeds.map((speed) => speed / (2 * Math.PI))).toEqual(
      [1.05, 0.8].map((arm) => expect.closeTo(arm, 2)),
    );
  });

  test('of a body on springs comes from the state, in the units of its solver', async () => {
    const spring = { mass: 2, stiffness: [null, 3], damping: [null, 0.1] };
    const bodies = { buoy: { distance: 'circle(1, 0, 0.4)', spring } };
    const { model } = await placePart({ distance: 'circle(-1, 0, 0.4)', spring }, SQUARE, '', { bodies });
    expect(model.movers[1].spring).toEqual({ ...spring, damping: [0, 0.1], displacement: [0, 0] });
    const springs = new Float32Array(16).with(9, 0.25);
    const { owner } = modelAt(model, { units: { length: 4 } }, { staggered: { springs } }, 1).solids;
    expect([owner[40 * 20 + 10], owner[40 * 20 + 30], owner[40 * 30 + 30]]).toEqual([1, 0, 2]);

    const at = (y) => [0, y].map((each) => ({ displacement: [0, each], angles: [0] }));
    expect([checkPositions(model, at(1.5), 3), solidVolume(withMoversAt(model, at(1.5))) / (0.32 * Math.PI)]).toEqual([
      [],
      expect.closeTo(1, 1),
    ]);
    await expect(async () => checkPositions(model, at(1.7), 3)).rejects.toMatchObject(
      refusal(/buoy leaves the grid at t = 3: it passes the side yUpper/, 'RunError'),
    );
  });
});

describe('a body that moves', () => {
  const along = (x) => ({ motion: { translate: [x, 0] } });
  const spring = { mass: 1, stiffness: [1, 1] };
  const water = {
    equations: 'shallow-water',
    mach: undefined,
    gamma: undefined,
    gravity: 1,
    initial: { depth: 1, velocity: [0, 0] },
  };
  const incompressible = { mach: 0, initial: { pressureDeviation: 0, velocity: [0, 0] } };

  test.each([
    [/both a motion and a spring/, { ...along('t'), spring }],
    [/cannot go with a velocity/, { spring, velocity: ['-y', 'x'] }],
    [/cannot move in shallow water/, along('t'), water],
    [/referenceDensity varies/, { spring }, { referenceDensity: '1 + 0.1*y' }],
    [/translate\[0\] depends on y/, along('a*t'), { let: { a: 'y' } }],
    [/motion.translate needs one entry an axis/, { motion: { translate: ['t'] } }],
    [/motion.rotate takes one angle/, { motion: { rotate: [0, 0, 't'] } }],
    [/spring.damping needs one entry an axis/, { spring: { ...spring, damping: [1] } }],
    [/null along every axis/, { spring: { mass: 1, stiffness: [null, null] } }],
    [/distance names t.*bodies.part.motion/, { distance: 'circle(t, 0, 1)' }],
    [/jumps from 0 to 0.2 at t = 0.3,/, along('t > 0.3 ? 0.2 : 0')],
    [
      /jumps from 0 to 0.2 at t = 0.5,/,
      along('s'),
      {
        series: {
          s: [
            [0, 0],
            [0.5, 0],
            [0.5, 0.2],
            [1, 0],
          ],
        },
      },
    ],
    [/is NaN at t = 0.5/, along('sqrt(0.5 - t)')],
    [/leaves the grid at t = 0.61\d*: it passes the side xLower, at x = -2/, along('-2*t')],
    [/leaves the grid at t = 0.2\d*: it passes the side xLower/, { distance: 'x + 1.8', ...along('-t') }],
    [/leaves the grid at t = 0.2\d*: it passes the side xLower/, { distance: 'box(-3, -3, -1.8, 3)', ...along('-t') }],
    [/misses the grid/, { distance: 'circle(9, 0, 1)', ...along('t') }],
    [/cannot be compressed/, { distance: 'box(-0.5, -3, 0.5, 3)', ...along('t') }, incompressible],
  ])('is refused: %s', (message, part, keys) =>
    expect(placePart({ distance: DISC, ...part }, SQUARE, '', keys)).rejects.toMatchObject(refusal(message)),
  );

  test('may not cross a periodic side', () =>
    expect(placePart({ distance: DISC, ...along('2*t') }, { ...SQUARE, boundary: 'periodic' })).rejects.toMatchObject(
      refusal(/crosses the periodic side xUpper/),
    ));

  const focused = { ...SQUARE, cells: undefined, focus: { lower: [-1, -1], upper: [1, 1], spacing: 0.1 } };
  test.each([
    [[], SQUARE, incompressible],
    [[/outside grid.focus, past its upper x/], focused],
    [[/runs into the body post at t = 0.[45]/], SQUARE, { bodies: { post: { distance: 'box(1.2, -1, 1.6, 1)' } } }],
    [
      [/runs into the body ball at t = 0.2/],
      SQUARE,
      { bodies: { ball: { distance: 'circle(1.5, 0, 0.3)', ...along('-t') } } },
    ],
    [[/Tracers leak/], SQUARE, { tracers: { dye: 'x' } }],
  ])('is warned of: %s', async (messages, grid, keys) =>
    expect((await placePart({ distance: DISC, ...along('t') }, grid, '', keys)).warnings).toEqual(
      messages.map((message) => expect.stringMatching(message)),
    ),
  );
});
