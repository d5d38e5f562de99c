import { describe, expect, test } from 'vitest';
import { resolveCase } from '../src/case/case';
import { openChrome } from '../src/runtime/chrome/runtime';
import { prepare } from '../src/simulation';
import { largest, mean, solve, useBackends } from './support';

const backends = useBackends(openChrome);

/** Water 1 m deep stands west of a bent levee. */
const polder = (levee) => ({
  equations: 'shallow-water',
  gravity: 9.81,
  bed: 100,
  manning: 0.03,
  grid: { cells: [15, 9], upper: [15, 9], boundary: 'wall' },
  levees: {
    dyke: {
      along: [
        [5, 0],
        [8, 4],
        [8, 9],
      ],
      ...levee,
    },
  },
  initial: { depth: 'x < 4' },
  time: { end: 10 },
});

const behind = ({ depth }) =>
  depth.filter((_, cell) => (cell % 15) + 0.5 > Math.min(8, 5 + 0.75 * (Math.floor(cell / 15) + 0.5)));

describe.each(['cpu', 'gpu'])('on the %s a levee', (name) => {
  test('holds all the water below its top', async () => {
    const { fields } = await solve(polder({ height: 1.5 }), backends[name]);
    expect([largest(behind(fields)), fields.depth[4 * 15 + 7] > 0.3]).toEqual([0, true]);
  });

  test('passes what is above it, whether that is given as a height or as a crest', async () => {
    const [low, level] = [
      await solve(polder({ height: 0.3 }), backends[name]),
      await solve(polder({ crest: 100.3 }), backends[name]),
    ];
    expect(Math.min(...behind(low.fields))).toBeGreaterThan(0.03);
    // Without it the water would stand 4/15 deep all over.
    expect(mean(behind(low.fields))).toBeLessThan(0.9 * (4 / 15));
    expect(level.fields.depth).toEqual(low.fields.depth);
  });
});

test.each([
  [{}, /levees.dyke needs either a height or a crest/],
  [{ crest: 2 }, /levees.dyke.crest is 2, which is nowhere above the ground/],
  [
    {
      height: 1,
      along: [
        [5, 5],
        [5.1, 5],
      ],
    },
    /too short for the grid/,
  ],
  [
    {
      height: 1,
      along: [
        [0, 0],
        [0, 9],
      ],
    },
    /lies on a side/,
  ],
  [
    {
      height: 1,
      along: [
        [5, 5],
        [5, 12],
      ],
    },
    /levees.dyke.along\[1\] is outside the domain/,
  ],
])('a levee with %j is refused', (levee, message) => {
  expect(() => prepare(resolveCase(polder(levee)))).toThrow(message);
});
