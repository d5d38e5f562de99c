import { median } from 'd3-array';
import type { Columns } from '../src/analysis/history';
import { resample } from '../src/analysis/resample';
import { builtInCase } from '../src/case/built-in';
import type { Overrides } from '../src/case/parse';
import { outline } from '../src/case/problem';
import { CYLINDER_DRAG_COEFFICIENT, SPECTRAL_ENERGIES } from '../src/case/published';
import { exactFields } from '../src/case/setup';
import { meanOf, type Field } from '../src/common/field';
import { formatNumber } from '../src/common/format';
import { centres } from '../src/model/grid';
import { roundDamBreak } from './round-dam';
import { SHEDDING_END, sheddingError, sheddingGrid } from './shedding';

/** What a solver gives on one grid: the course's field at the end, x fastest; the mean kinetic energy at each frame after the first; and the last drag. */
export interface Answer {
  steps: number;
  /** Of the steps alone, and from the start of the command to its end. */
  solveSeconds: number;
  commandSeconds: number;
  field: Field;
  energies: number[];
  drag: number;
  /** The forces at each step, as in history.csv, for a course that is judged by them. */
  history?: Columns;
}

export interface Course {
  name: string;
  /** The built-in case, and what is changed in it. */
  case: string;
  overrides: Overrides;
  /** What is judged, if it is not u₁. */
  field?: 'depth';
  /** The forces in time are judged, and no field. */
  judgesHistory?: boolean;
  target: number;
  /** The grid's cells along each axis, as multiples of its side. It is a square or a cube without this. */
  proportions?: number[];
  /** In place of those, allmach's grid with so many cells across a body. */
  gridAcross?(cells: number): Overrides;
  /** The cells along a side, or across the body, that each solver tries in turn. Basilisk's multigrid needs powers of two; its shallow water does not. */
  grids: Record<'allmach' | 'Basilisk', number[]>;
  /** `solve` runs allmach, with any further changes, for a course that needs a reference. */
  judge(
    solve: (cells: number, overrides?: Overrides) => Promise<Answer>,
  ): Promise<(answer: Answer, cells: number) => number>;
}

export interface Racer {
  name: keyof Course['grids'];
  solve(course: Course, cells: number): Promise<Answer>;
}

const meanDistance = (values: Field, expected: Field): number =>
  meanOf(Float64Array.from(values, (value, i) => Math.abs(value - expected[i])));

const relativeDistance = (values: Field, expected: Float64Array): number =>
  meanDistance(values, expected) / meanOf(expected.map(Math.abs));

/** A field of a built-in case, carried from one square grid to another. */
function regridded(name: string, field: Field, from: number, to: number): Float64Array {
  const [source, target] = [from, to].map((cells) => outline(builtInCase(name, { 'grid.cells': cells })));
  const places = [0, 1].map((axis) => centres(target.grid, axis));
  return resample(source, new Float64Array(field), places);
}

const FAST: Overrides = { scheme: { preset: 'fast' } };

/** The shear layer has no exact solution. On this grid the fast preset is within 1% of the target error of a spectral one. */
const REFERENCE_CELLS = 256;

/** Schäfer and Turek's drag coefficient, times ρU²D/2. */
const CYLINDER_DRAG = CYLINDER_DRAG_COEFFICIENT * 0.002;

/** The tide has no exact solution either. docs/performance.md says how near this run is to a finer one. */
const TIDAL_REFERENCE = { cells: 96, overrides: { 'time.maxStep': 50 } };

/** It stands in the middle of a square, whose walls its water does not reach by the end. */
const DAM = { gravity: 9.81, radius: 20, depth: 2, side: 100, end: 3 };
const DAM_GRIDS = [128, 160, 192, 224, 256, 288, 320, 384];

export const COURSES: Course[] = [
  {
    name: 'lattice',
    case: 'incompressible-limit',
    overrides: { ...FAST, mach: 0, 'time.end': 1 },
    target: 3e-4,
    grids: { allmach: [16, 20, 24, 32], Basilisk: [128, 256, 512, 1024] },
    judge: async () => (answer, cells) => {
      const definition = builtInCase('incompressible-limit', { 'grid.cells': cells });
      return meanDistance(answer.field, exactFields(definition, outline(definition), 1)!.velocity![0]);
    },
  },
  {
    name: 'shear-layer',
    case: 'double-shear-layer',
    overrides: { ...FAST, mach: 0, viscosity: 1e-4, 'time.end': 1.2 },
    target: 1.2e-3,
    grids: { allmach: [80, 88, 96, 112, 128], Basilisk: [128, 256, 512] },
    async judge(solve) {
      const { field } = await solve(REFERENCE_CELLS);
      return (answer, cells) =>
        meanDistance(answer.field, regridded('double-shear-layer', field, REFERENCE_CELLS, cells));
    },
  },
  {
    name: 'taylor-green',
    case: 'viscous-taylor-green-3d',
    // The box of side π between slip walls holds the whole flow, by its symmetry.
    overrides: {
      ...FAST,
      mach: 0,
      'grid.upper': Math.PI,
      'grid.boundary': 'wall',
      'output.every': 5,
      'output.fields': ['u1'],
    },
    target: 0.0027,
    grids: { allmach: [32, 40, 48, 64], Basilisk: [32, 64, 128] },
    judge:
      async () =>
      ({ energies }) =>
        Math.max(...SPECTRAL_ENERGIES.map((energy, i) => Math.abs(energies[i] - energy))),
  },
  {
    name: 'cylinder',
    case: 'channel-cylinder',
    // Basilisk's grid is made of squares, so the channel is cut to two of them.
    overrides: { ...FAST, 'grid.upper': [0.82, 0.41], 'time.end': 4 },
    proportions: [2, 1],
    target: 0.01,
    grids: { allmach: [20, 24, 28, 32, 40, 48, 64], Basilisk: [16, 32, 64, 128] },
    judge:
      async () =>
      ({ drag }) =>
        Math.abs(drag / CYLINDER_DRAG - 1),
  },
  {
    name: 'shedding-cylinder',
    case: 'open-cylinder',
    overrides: { ...FAST, time: { end: SHEDDING_END } },
    judgesHistory: true,
    gridAcross: sheddingGrid,
    target: 0.01,
    // Neither solver has converged on 8 cells: its errors cancel there, at the place on the grid that suits it best.
    grids: { allmach: [8, 16, 32], Basilisk: [8, 16, 32] },
    judge:
      async () =>
      ({ history }) =>
        sheddingError(history!),
  },
  {
    name: 'tidal-basin',
    case: 'tidal-basin',
    overrides: {},
    target: 0.01,
    grids: { allmach: [16, 20, 24, 28, 32, 40, 48, 64], Basilisk: [48, 64, 72, 80, 88, 96, 112, 128] },
    async judge(solve) {
      const { field } = await solve(TIDAL_REFERENCE.cells, TIDAL_REFERENCE.overrides);
      return (answer, cells) =>
        relativeDistance(answer.field, regridded('tidal-basin', field, TIDAL_REFERENCE.cells, cells));
    },
  },
  {
    name: 'dam-break',
    case: 'dry-dam-break',
    overrides: {
      gravity: DAM.gravity,
      grid: { lower: -DAM.side / 2, upper: DAM.side / 2, boundary: 'wall' },
      initial: { depth: `hypot(x, y) < ${DAM.radius} ? ${DAM.depth} : 0`, velocity: [0, 0] },
      exact: null,
      'time.end': DAM.end,
    },
    field: 'depth',
    proportions: [1, 1],
    target: 0.01,
    grids: { allmach: DAM_GRIDS, Basilisk: DAM_GRIDS },
    async judge() {
      const depthAt = roundDamBreak(DAM, DAM.end);
      return (answer, cells) => {
        const place = (i: number): number => DAM.side * ((i + 0.5) / cells - 0.5);
        const expected = Float64Array.from(answer.field, (_, cell) =>
          depthAt(Math.hypot(place(cell % cells), place(Math.floor(cell / cells)))),
        );
        return relativeDistance(answer.field, expected);
      };
    },
  },
];

/** A grid is not tried if the one before predicts that it takes longer than this. */
const LONGEST_SECONDS = 200;

/** A winning run is timed so many times, unless it is so long that its noise is small. */
const REPEATS = { count: 3, longestSeconds: 15 };

export interface Finish extends Pick<Answer, 'steps' | 'solveSeconds' | 'commandSeconds'> {
  course: string;
  solver: string;
  cells: number;
  error: number;
  target: number;
  reached: boolean;
}

/** Each solver refines its grid until it meets the target. Those runs are then repeated in turn, and their medians kept. */
export async function race(course: Course, solvers: Racer[], onRun: (label: string) => void): Promise<Finish[]> {
  const run = (solver: Racer, cells: number, overrides: Overrides = {}): Promise<Answer> => {
    onRun(`${course.name}: ${solver.name}, ${cells} cells ${course.gridAcross ? 'across the body' : 'a side'}`);
    return solver.solve({ ...course, overrides: { ...course.overrides, ...overrides } }, cells);
  };
  const errorOf = await course.judge((cells, overrides) => run(solvers[0], cells, overrides));
  const dimensions = (course.proportions ?? builtInCase(course.case).grid.cells).length;

  const finishes: { cells: number; error: number; answers: Answer[] }[] = [];
  for (const [i, solver] of solvers.entries()) {
    for (const cells of course.grids[solver.name]) {
      const before = finishes.at(i);
      if (before && before.answers[0].solveSeconds * (cells / before.cells) ** (dimensions + 1) > LONGEST_SECONDS)
        break;
      const answer = await run(solver, cells);
      finishes[i] = { cells, error: errorOf(answer, cells), answers: [answer] };
      if (finishes[i].error <= course.target) break;
    }
  }
  for (let repeat = 1; repeat < REPEATS.count; repeat++) {
    for (const [i, { cells, answers }] of finishes.entries())
      if (answers[0].solveSeconds < REPEATS.longestSeconds) answers.push(await run(solvers[i], cells));
  }
  return finishes.map(({ cells, error, answers }, i) => ({
    course: course.name,
    solver: solvers[i].name,
    cells,
    error,
    target: course.target,
    reached: error <= course.target,
    steps: answers[0].steps,
    solveSeconds: median(answers, (answer) => answer.solveSeconds)!,
    commandSeconds: median(answers, (answer) => answer.commandSeconds)!,
  }));
}

export function raceRows(finishes: Finish[]): string[][] {
  const rows = finishes.map((finish) => {
    const ours = finishes.find(({ course }) => course === finish.course)!;
    const timed = (key: 'solveSeconds' | 'commandSeconds'): string =>
      `${formatNumber(finish[key], 3)} s${finish === ours ? '' : ` (${finish.reached ? '' : 'over '}${formatNumber(finish[key] / ours[key], 3)} × ours)`}`;
    const error = `${finish.error.toExponential(2)}${finish.reached ? '' : ', target not reached'}`;
    return [
      finish.course,
      finish.solver,
      `${finish.cells}${COURSES.find(({ name }) => name === finish.course)?.gridAcross ? ' across the body' : ''}`,
      error,
      String(finish.steps),
      timed('solveSeconds'),
      timed('commandSeconds'),
    ];
  });
  return [['Flow', 'Solver', 'Cells a side', 'Error', 'Steps', 'Solve', 'Whole command'], ...rows];
}
