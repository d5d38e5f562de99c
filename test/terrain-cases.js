import fc from 'fast-check';
import { anyOpenCase } from './open-cases';
import { wave } from './rough-cases';

/** From 0 to 1, with no likeness between neighbouring cells. */
export const NOISE = '(0.5 + 0.5*sin(9173*x*x + 5711*y*y + 1313*x*y))';

/** In metres and seconds, between walls. */
export function water(cells, upper, more) {
  return { equations: 'shallow-water', gravity: 9.81, grid: { cells, upper, boundary: 'wall' }, ...more };
}

/** A lake up to 10 deep, whose surface is at `datum`. Its bed has steps, rubble and two islands. */
export function lake(datum, more = {}) {
  const island = (x, y) => `14*exp(-((x - ${x})^2 + (y - ${y})^2)/90)`;
  return water([27, 18], [100, 60], {
    bed: `${datum} - 10 + 4*(x > 61) + 2*(y < 23) + 2*${NOISE} + ${island(45, 40)} + ${island(80, 10)}`,
    initial: { surface: datum, velocity: [0, 0] },
    time: { end: 1e6, maxStep: 0.5 },
    ...more,
  });
}

const GROUNDS = { flat: '1.3', hilly: `1.3 + 0.5*${wave(7)}`, stepped: `1.3 - 0.7*(x > 0.37) + 0.2*${wave(6)}` };

const LAWS = {
  none: () => undefined,
  turning: (axis) => ['2*v - 0.1*u', '-2*u*(1 + y)', '-w*density'][axis],
  pulsing: (axis) => `0.3*sin(3*t + x + ${axis})*(1 - u) + exp(-t)*y`,
  buoyant: (axis) => `${axis + 1}*dye*cos(t)`,
};

function asWater({ mach, initial, sides, referenceDensity, ...definition }, manning) {
  const withSurface = ({ densityDeviation, ...keys }) => ({
    ...keys,
    ...(densityDeviation && { surface: `${mach ** 2}*${densityDeviation}` }),
  });
  return {
    ...definition,
    equations: 'shallow-water',
    gamma: undefined,
    gravity: 2 / mach ** 2,
    bed: `-(${referenceDensity})`,
    manning: manning * mach,
    initial: withSurface(initial),
    sides: Object.fromEntries(Object.entries(sides).map(([name, side]) => [name, withSurface(side)])),
  };
}

/** A case of `anyOpenCase` over terrain or as shallow water, with forces that depend on the flow and a dye that diffuses. */
export const anyTerrainCase = fc
  .record({
    open: anyOpenCase,
    ground: fc.constantFrom(...Object.keys(GROUNDS)),
    law: fc.constantFrom(...Object.keys(LAWS)),
    water: fc.boolean(),
    manning: fc.constantFrom(0, 0.3),
    diffusivity: fc.constantFrom(0, 0.03),
  })
  .map(({ open, ground, law, water, manning, diffusivity }) => {
    const { cells, boundary } = open.grid;
    const isHeated = diffusivity > 0 && cells.length > 1 && boundary[1] !== 'periodic';
    const definition = {
      ...open,
      referenceDensity: GROUNDS[ground],
      force: law === 'none' ? open.force : cells.map((_, axis) => LAWS[law](axis)),
      tracers: { dye: { initial: wave(4), diffusivity } },
      sides: { ...open.sides, ...(isHeated && { yLower: { type: boundary[1], tracers: { dye: '1 + x*sin(t)' } } }) },
    };
    return water && cells.length < 3 && open.mach > 1e-3 ? asWater(definition, manning) : definition;
  });
