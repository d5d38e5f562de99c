import { createCanvas } from '@napi-rs/canvas';
import { expect, test } from 'vitest';
import { resolveCase } from '../src/case/case';
import { fieldsOf } from '../src/case/results';
import { closeUpOf } from '../src/render/close-up';
import { resultFigure } from '../src/render/pictures';
import { BODY_COLOUR } from '../src/render/plot/colours';
import { paint } from '../src/render/plot/painting';
import { prepare } from '../src/simulation';

const focus = { lower: [-1, -1], upper: [2, 1], spacing: 0.125, growth: 1.3 };
const tunnel = {
  mach: 0,
  gamma: 2,
  grid: { lower: [-20, -20], upper: [40, 20], boundary: 'wall', focus },
  sides: { xLower: { type: 'inflow', velocity: [1, 0] }, xUpper: 'outflow' },
  bodies: { rod: { distance: 'circle(0, 0, 0.5)' } },
  initial: { densityDeviation: 0, velocity: [1, 0] },
  time: { end: 10 },
};

function portraitOf(changes, time = 0) {
  const { definition, problem, calibration, state } = prepare(resolveCase({ ...tunnel, ...changes }));
  return { title: '', adapter: '', definition, problem, fields: fieldsOf(problem, calibration, state, time) };
}

const windowOf = (changes) => closeUpOf(portraitOf(changes).problem, 10);
const near = (...values) => values.map((value) => expect.closeTo(value, 6));

test('a picture closes in on a body and its wake, whichever way the stream goes', () => {
  expect(windowOf()).toEqual({ lower: near(-2.5, -2.5), upper: near(7.5, 2.5) });
  const sides = { xUpper: { type: 'inflow', velocity: [-1, 0] }, xLower: 'outflow' };
  expect(windowOf({ sides })).toEqual({ lower: near(-7.5, -2.5), upper: near(2.5, 2.5) });
  const even = { cells: [160, 80], lower: [-10, -10], upper: [30, 10], boundary: 'wall' };
  expect(windowOf({ grid: even })).toEqual({ lower: near(-2.5, -2.5), upper: near(7.5, 2.5) });
});

test('a channel that the body fairly fills stays whole', () => {
  expect(windowOf({ grid: { cells: [120, 16], lower: [-2, -2], upper: [28, 2], boundary: 'wall' } })).toBeUndefined();
});

test('a focus without a body is shown whole, and then closely with colours of its own', () => {
  const initial = { densityDeviation: 0, velocity: ['30 + x', 0] };
  const panels = resultFigure(portraitOf({ bodies: undefined, initial })).rows.flat();
  const [whole, close] = panels.filter(({ title }) => title.startsWith('Speed'));
  expect([whole.x.lowest, whole.x.highest, close.x.lowest, close.x.highest]).toEqual(near(-20, 40, -1.3, 2.3));
  expect(whole.scale.highest).toBeGreaterThan(60);
  expect(Math.abs(close.scale.highest - 32.3)).toBeLessThan(0.15);
});

/** How many are body or not against a circle of diameter 1 at this x, beyond a sixth of a cell from it. */
function misplacedPixels({ raster, scale }, centre) {
  const [side, pen] = [400, createCanvas(400, 400).getContext('2d')];
  const span = { lowest: -2, highest: 2 };
  paint(pen, { left: 0, top: 0, width: side, height: side }, { x: span, y: span }, raster, scale);
  return new Uint32Array(pen.getImageData(0, 0, side, side).data.buffer).filter((colour, i) => {
    const radius = Math.hypot(((i % side) + 0.5) / 100 - 2 - centre, (Math.floor(i / side) + 0.5) / 100 - 2);
    return Math.abs(radius - 0.5) > 0.02 && radius < 0.5 !== (colour === BODY_COLOUR);
  }).length;
}

test('a circle on a stretched grid is painted round', () => {
  expect(misplacedPixels(resultFigure(portraitOf()).rows[0][0], 0)).toBe(0);
});

test('frames share a window over the path of a body, and show it where it is', () => {
  const bodies = { rod: { distance: 'circle(0, 0, 0.5)', motion: { translate: ['t/10', 0] } } };
  const [first, last] = [0, 10].map((time) => resultFigure(portraitOf({ bodies }, time)).rows[0][0]);
  expect(last.x).toEqual(first.x);
  expect(last.x.highest).toBeCloseTo(8.5, 1);
  expect(misplacedPixels(first, 0)).toBe(0);
  expect(misplacedPixels(last, 1)).toBe(0);
});
