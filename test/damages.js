import { expect } from 'vitest';
import { TABLEAUX } from '../src/scheme/tableau';
import { Lab } from '../src/verify/lab';

const withSources = (problem, kind, change) => ({
  sources: problem.sources.map((source) => (source.kind === kind ? change(source) : source)),
});

const withDistances = ({ movers }, change) => ({
  movers: movers.map(({ distances: { grid, values }, ...mover }) => {
    const width = (grid.upper[0] - grid.lower[0]) / grid.cells[0];
    return { ...mover, distances: { grid, values: values.map((distance) => change(distance, width)) } };
  }),
});

const withSharpness = ({ solids }, sharpness) => ({
  solids: { ...solids, walls: { ...solids.walls, sharp: solids.walls.sharp.map(() => sharpness) } },
});

/** Faults that a solver could have. Each gives what it changes in the problem that the solver sees. */
export const DAMAGES = {
  'no slopes': () => ({ reconstruction: 'none' }),
  'first order in time': () => ({ tableau: TABLEAUX.euler111 }),
  'a tableau that keeps sound': () => ({ tableau: TABLEAUX.cn222 }),
  'differences of second order': ({ stencil }) => ({
    stencil: { ...stencil, derivative: stencil.derivative.map((_, i) => (i === 0 ? 0.5 : 0)) },
  }),
  'cells too wide': ({ grid }) => ({
    grid: { ...grid, upper: grid.upper.with(0, grid.lower[0] + 1.1 * (grid.upper[0] - grid.lower[0])) },
  }),
  'a floor under ε': ({ gas }) => ({ gas: { ...gas, mach: gas.mach && gas.mach + 0.1 } }),
  'a wrong gas law': ({ gas }) => ({ gas: { ...gas, gamma: 1.3 * gas.gamma } }),
  'sound that is too fast': ({ gas }) => ({ gas: { ...gas, referenceStiffness: 1.3 * gas.referenceStiffness } }),
  'a step that shrinks with ε': ({ gas, stepRule }) => ({
    stepRule: { ...stepRule, cfl: stepRule.cfl * gas.mach ** 0.02 },
  }),
  'sound that is always implicit': () => ({ explicitSound: false, tableau: TABLEAUX.ars222 }),
  'no damping of shocks': () => ({ shocks: false, reconstruction: 'central' }),
  'too much viscosity': (problem) => ({
    ...withSources(problem, 'viscosity', (source) => ({ ...source, strength: [1.5 * source.strength[0]] })),
    diffusivities: problem.diffusivities.map((diffusivity) => 1.5 * diffusivity),
  }),
  'a viscosity of first order': (problem) =>
    withSources(problem, 'viscosity', (source) => ({
      ...source,
      strength: [(1 + 50 / problem.grid.cells[0]) * source.strength[0]],
    })),
  'a bed one cell off': ({ rest }) => ({ rest: rest.map((_, cell) => rest.at(cell - 1)) }),
  'thick films': ({ wetting }) => ({ wetting: { ...wetting, film: 100 * wetting.film } }),
  'no damping of bores': ({ water }) => ({ water: { ...water, hasFronts: false } }),
  'a surface that leans': ({ wetting }) => ({
    wetting: { ...wetting, lift: wetting.lift.map((height, cell) => height + 1e-3 * Math.sin(cell)) },
  }),
  'moving bodies that swell': (problem) => withDistances(problem, (distance, width) => distance - width),
  'moving bodies that are staircases': (problem) => withDistances(problem, (distance) => 100 * distance),
  'a step that shrinks with viscosity': ({ sources, stepRule }) => ({
    stepRule: {
      ...stepRule,
      cfl: stepRule.cfl / (1 + sources.find(({ kind }) => kind === 'viscosity').strength[0]) ** 0.2,
    },
  }),
  'no sharp edges': (problem) => withSharpness(problem, 0),
  'sharp edges everywhere': (problem) => withSharpness(problem, 1),
  'no force': ({ sources }) => ({ sources: sources.filter(({ kind }) => kind !== 'force') }),
};

/** Each check of the chapter fails by its own measure under at least one of these damages. A run that blows up does not count. */
export async function expectEveryCheckToFail(chapter, backend, quick, damages) {
  const outcomes = [];
  for (const name of damages) {
    const createSolver = (problem, ...start) =>
      backend.createSolver({ ...problem, ...DAMAGES[name](problem) }, ...start);
    outcomes.push((await chapter.investigate(new Lab({ ...backend, createSolver }, quick))).claims);
  }
  expect(outcomes[0].length).toBeGreaterThan(0);
  expect(outcomes.flat().filter(({ measured }) => measured === undefined)).toEqual([]);
  expect(outcomes[0].filter((_, i) => outcomes.every((claims) => claims[i].holds))).toEqual([]);
}
