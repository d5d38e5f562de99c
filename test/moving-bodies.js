import { describe, expect, test } from 'vitest';
import { heldIn } from './open-cases';
import { largest, solve } from './support';

const still = (grid, bodies, more) => ({
  ...{ mach: 0, gamma: 2, grid: { boundary: 'wall', ...grid }, bodies },
  initial: { density: 1, velocity: grid.cells?.length === 1 ? [0] : [0, 0] },
  ...more,
});

/** Its walls are far enough to add under 1% to an added mass. */
const TANK = {
  lower: [-10, -10],
  upper: [10, 10],
  focus: { lower: [-0.8, -0.8], upper: [0.8, 0.8], spacing: 0.1, growth: 1.5 },
};

const DISC = 'circle(0, 0.013, 0.5)';

/** Behind a shock that a piston of this speed drives into gas with p = ρ², or behind the fan of one that draws back. */
function densityAtPiston(speed) {
  if (speed < 0) return (1 + speed / Math.sqrt(8)) ** 2;
  let density = 2;
  for (let i = 0; i < 100; i++) density = 1 + speed * Math.sqrt(density / (1 + density));
  return density;
}

export function describePistons(backends, name, speeds) {
  const run = (definition) => solve(definition, backends[name]);
  const tube = (cells, travel, more) =>
    still({ cells: [cells] }, { piston: { distance: 'x - 0.2', motion: { translate: [travel] } } }, more);

  describe('a piston', () => {
    test.each(speeds)('at the speed %f has the exact pressure, and keeps the mass', async (speed) => {
      const more = { mach: 1, scheme: { shocks: true }, time: { end: 0.2 } };
      const { initial, fields, history } = await run(tube(100, `${speed}*t`, more));
      const forces = history['piston.forceX'].slice(-10).map((force) => force / (1 - densityAtPiston(speed) ** 2) - 1);
      expect(largest(forces)).toBeLessThan(0.01);
      expect(heldIn(fields, fields.density) / heldIn(initial, initial.density)).toBeCloseTo(1, 5);
    });

    test('that is far slower than sound compresses the gas evenly', async () => {
      const { fields } = await run(tube(40, '0.4*sin(pi*t/2)^2', { mach: 1e-3, time: { end: 1 } }));
      expect(largest(fields.density.slice(25).map((density) => density - 2))).toBeLessThan(1e-5);
    });
  });
}

export function describeMovingDiscs(backends, name) {
  const run = (definition) => solve(definition, backends[name]);

  describe('a disc', () => {
    test('that speeds up has its added mass', async () => {
      const bodies = { disc: { distance: DISC, motion: { translate: ['t^2/2', 0] } } };
      const { history } = await run(still(TANK, bodies, { time: { end: 0.4 } }));
      expect(largest(history['disc.forceX'].map((force) => force / (Math.PI / 4) + 1))).toBeLessThan(0.03);
      expect(history['disc.x'].at(-1)).toBeCloseTo(0.08, 12);
    });

    test.each([2, 0.1])('of mass %f on a spring swings with that added mass', async (mass) => {
      const rate = Math.sqrt(3 / (mass + Math.PI / 4));
      const spring = { mass, stiffness: [null, 3], displacement: [0, 0.05] };
      const { history } = await run(still(TANK, { disc: { distance: DISC, spring } }, { time: { end: 7 / rate } }));
      const misses = history['disc.y'].map((y, row) => y / 0.05 - Math.cos(rate * history.time[row]));
      expect(largest(misses)).toBeLessThan(0.05);
      expect(largest(history['disc.x'])).toBe(0);
    });

    test('that is lighter than a viscous stream is carried along by it', async () => {
      const bodies = { disc: { distance: 'circle(1, 1, 0.3)', spring: { mass: 0.05, stiffness: [0, 0] } } };
      const more = { viscosity: 0.2, initial: { density: 1, velocity: [1, 0] }, time: { end: 1 } };
      const { history } = await run(
        still({ cells: [40, 20], upper: [4, 2], boundary: ['periodic', 'wall'] }, bodies, more),
      );
      const speed = (history['disc.x'].at(-1) - history['disc.x'].at(-5)) / (history.time.at(-1) - history.time.at(-5));
      // The two share the momentum that the fluid had.
      const fluid = 8 - Math.PI * 0.3 ** 2;
      expect(speed).toBeCloseTo(fluid / (fluid + 0.05), 1.7);
    });

    test.each([{ velocity: ['-y', 'x'] }, { motion: { rotate: 't*180/pi' } }])(
      'in a drum has the torque of Couette flow, with %j',
      async (turning) => {
        const bodies = { disc: { distance: 'circle(0, 0, 1)', ...turning }, drum: { distance: '-circle(0, 0, 2)' } };
        const grid = { cells: [42, 42], lower: [-2.1, -2.1], upper: [2.1, 2.1] };
        const { history } = await run(still(grid, bodies, { viscosity: 0.5, time: { end: 1.5 } }));
        const torques = ['disc', 'drum'].map((body) => history[`${body}.moment`].at(-1) / ((8 * Math.PI) / 3));
        expect(torques).toEqual([expect.closeTo(-1, 1.7), expect.closeTo(1, 1.7)]);
      },
    );
  });
}
