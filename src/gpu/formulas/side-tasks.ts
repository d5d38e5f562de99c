import { extent } from '../../common/field';
import { compose } from '../../expression/parse';
import { number, variable, type Expression } from '../../expression/tree';
import type { Formulas } from '../../model/formulas';
import { threeAxes } from '../../model/grid';
import type { HoldingWall } from '../../model/held-tracers';
import { coverOf, faceGrid, fluidAt, type OpenSide, type PlacedSide } from '../../model/openings';
import { momentumUnit, tracerOffset } from '../../model/units';
import type { Problem } from '../../scheme/problem';
import { stageTimes } from '../../scheme/tableau';
import { asVariables, type Task } from './kernel';

/** σ from each form of the density, as in src/model/fields.ts. At ε = 0 the second of each pair. */
const SIGMA_FORMULAS = {
  densityDeviation: ['given', 'given'],
  density: ['(given - rest)/squared', '0'],
  pressureDeviation: ['rest*expm1(log1p(squared*given/rest^gamma)/gamma)/squared', 'given/(gamma*rest^(gamma - 1))'],
};

function taskOn(problem: Problem, side: PlacedSide, formulas: Formulas): Omit<Task, 'units' | 'strides'> {
  return {
    ...asVariables(formulas, '#'),
    trees: formulas.components.map((_, i) => variable(`#${i}`)),
    grid: faceGrid(problem, side),
    shares: stageTimes(problem.tableau),
    cover: coverOf(problem, side),
  };
}

function lessOffset({ units }: Problem, tracer: number, value: Expression): Expression {
  return compose('value - offset', { value, offset: tracerOffset(units, tracer) });
}

/** What `sampleSide` gives, laid out as `given` of shaders/staggered/sides.wgsl. */
export function openingTask(problem: Problem, side: OpenSide): Task {
  const { grid, units, tracers } = problem;
  const { formulas, motionForm, densityForm = 'densityDeviation', datum } = side.opening;
  const { gas, rest, sigmaOffset } = fluidAt(problem, side);
  const task = taskOn(problem, side, formulas);
  const motion = task.trees.slice(0, grid.cells.length);
  const [given, ...entering] = task.trees.slice(grid.cells.length);

  // A number keeps the whole of a tide among the parts of time alone.
  const base = Float64Array.from(datum ?? rest ?? [gas.referenceDensity]);
  const { lowest, highest } = extent(base);
  const values: Record<string, Expression | number> = {
    given,
    rest: lowest === highest ? lowest : variable('#rest'),
    squared: gas.mach ** 2,
    gamma: gas.gamma,
    sigmaOffset,
  };
  const sigma = compose(
    `${SIGMA_FORMULAS[datum ? 'density' : densityForm][Number(gas.mach === 0)]} - sigmaOffset`,
    values,
  );
  const motionUnit = motionForm === 'velocity' ? units.speed : momentumUnit(units);
  return {
    ...task,
    trees: [...threeAxes(motion, number(0)), sigma, ...entering.map((tree, i) => lessOffset(problem, i, tree))],
    arrays: lowest === highest ? {} : { '#rest': base },
    units: [motionUnit, motionUnit, motionUnit, units.sigma, ...tracers.map(() => units.tracer)],
    strides: [4 + tracers.length, 1],
  };
}

/** What `heldValues` gives: the faces of one tracer, then those of the next. */
export function holdingTask(problem: Problem, wall: HoldingWall): Task {
  const { formulas, tracers } = wall.holding;
  const task = taskOn(problem, wall, formulas);
  return {
    ...task,
    trees: task.trees.map((tree, i) => lessOffset(problem, tracers[i], tree)),
    units: tracers.map(() => problem.units.tracer),
    strides: [1, wall.cells.length],
  };
}
