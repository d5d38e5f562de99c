import { variable } from '../../expression/tree';
import { cellCount, type Grid } from '../../model/grid';
import { INPUT } from '../../model/laws';
import { fieldFrom, givenAt } from '../../model/source-fields';
import { definitionOf, isUnsteady, type Source } from '../../model/sources';
import { stretched } from '../../model/units';
import { surveyedSource } from '../../scheme/law-rates';
import type { Problem } from '../../scheme/problem';
import { stageTimes } from '../../scheme/tableau';
import { writePlanes } from '../device/transfer';
import type { Dispatch, Workspace } from '../device/workspace';
import { tableBytes, type Clock } from '../formulas/clock';
import { asVariables, cutTask, FormulaKernel, type FlowBindings, type Task } from '../formulas/kernel';

/** Whether the GPU evaluates a source's field for each stage. Otherwise the host does so once. */
const changes = (source: Source): boolean => source.law !== undefined || isUnsteady(source);

function fieldBytes(grid: Grid): number {
  return 4 * grid.cells.length * cellCount(grid);
}

function taskOf(source: Source, problem: Problem): Task {
  const { grid, solids, units, tableau } = problem;
  const { definitions, ...given } = asVariables(source.field!, INPUT);
  const { a, b } = tableau.explicit;
  return {
    ...given,
    trees: source.law?.trees ?? grid.cells.map((_, axis) => variable(INPUT + axis)),
    definitions: [...definitions, ...(source.law?.definitions ?? [])],
    grid: stretched(grid, units.length),
    cover: solids,
    shares: stageTimes(tableau).filter((_, k) => k === 0 || [...a, b].some((row) => row[k] !== 0)),
    units: grid.cells.map(() => definitionOf(source).unit(units)),
    strides: [1, cellCount(grid)],
  };
}

/** The sizes of the buffers that the sources need, in bytes. */
export function sourceSizes(problem: Problem): number[] {
  return problem.sources.flatMap((source) => {
    if (!changes(source)) return source.field ? [fieldBytes(problem.grid)] : [];
    const { ofSpace, ofTime } = cutTask(taskOf(source, problem));
    const table = isUnsteady(source) ? tableBytes(ofTime.trees.length) : 0;
    return [fieldBytes(problem.grid), 4 * cellCount(problem.grid) * ofSpace.trees.length, table];
  });
}

/** The fields of the sources on the GPU. */
export class SourceFields {
  /** For each source that has a field, that of the stage in hand: one component after the other. */
  readonly buffers: (GPUBuffer | undefined)[];
  private readonly formulas: (FormulaKernel | undefined)[];

  constructor(
    workspace: Workspace,
    private readonly problem: Problem,
    clock: Clock,
  ) {
    const { sources, grid } = problem;
    this.buffers = sources.map(({ kind, field }) => field && workspace.allocate(kind, fieldBytes(grid)));
    this.formulas = sources.map((source, i) => {
      if (changes(source)) return new FormulaKernel(workspace, problem, clock, taskOf(source, problem));
      writePlanes(
        workspace.device,
        this.buffers[i]!,
        fieldFrom(source, problem, givenAt(source, problem, 0)),
        cellCount(grid),
      );
      return undefined;
    });
  }

  /** Brings those that change up to date, for a stage. */
  evaluate(stage: number, flow: FlowBindings, tracerStart: number): Dispatch[] {
    const moments = [{ share: stageTimes(this.problem.tableau)[stage], start: 0 }];
    return this.formulas.flatMap((kernel, i) => kernel?.evaluate(moments, this.buffers[i]!, flow, tracerStart) ?? []);
  }

  survey(flow: FlowBindings, tracerStart: number): Dispatch[] {
    const surveyed = this.formulas[this.problem.sources.indexOf(surveyedSource(this.problem)!)];
    return surveyed ? [surveyed.survey(flow, tracerStart)] : [];
  }
}
