import { range } from 'd3-array';
import { variable } from '../../expression/tree';
import { cellCount } from '../../model/grid';
import { INPUT } from '../../model/laws';
import { fieldFrom, givenAt } from '../../model/source-fields';
import { changes, componentCount, definitionOf, isUnsteady, placeOf, type Source } from '../../model/sources';
import { surveyedSource } from '../../scheme/law-rates';
import type { Problem } from '../../scheme/problem';
import { stageTimes } from '../../scheme/tableau';
import { writePlanes } from '../device/transfer';
import type { Dispatch, Workspace } from '../device/workspace';
import { tableBytes, type Clock } from '../formulas/clock';
import { asVariables, cutTask, FormulaKernel, type FlowBindings, type Task } from '../formulas/kernel';

function fieldBytes(source: Source, problem: Problem): number {
  return 4 * componentCount(source) * cellCount(placeOf(source, problem).grid);
}

function taskOf(source: Source, problem: Problem): Task {
  const { units, tableau } = problem;
  const { grid, solids } = placeOf(source, problem);
  const components = range(componentCount(source));
  const { definitions, ...given } = asVariables(source.field!, INPUT);
  const { a, b } = tableau.explicit;
  return {
    ...given,
    trees: source.law?.trees ?? components.map((i) => variable(INPUT + i)),
    definitions: [...definitions, ...(source.law?.definitions ?? [])],
    grid,
    cover: solids,
    shares: stageTimes(tableau).filter((_, k) => k === 0 || [...a, b].some((row) => row[k] !== 0)),
    units: components.map(() => definitionOf(source).unit(units)),
    strides: [1, cellCount(grid)],
  };
}

/** The sizes of the buffers that the sources need, in bytes. */
export function sourceSizes(problem: Problem): number[] {
  return problem.sources.flatMap((source) => {
    if (!changes(source)) return source.field ? [fieldBytes(source, problem)] : [];
    const { ofSpace, ofTime } = cutTask(taskOf(source, problem));
    const table = isUnsteady(source) ? tableBytes(ofTime.trees.length) : 0;
    return [fieldBytes(source, problem), 4 * cellCount(problem.grid) * ofSpace.trees.length, table];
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
    const { sources } = problem;
    this.buffers = sources.map(
      (source) => source.field && workspace.allocate(source.kind, fieldBytes(source, problem)),
    );
    this.formulas = sources.map((source, i) => {
      if (changes(source)) return new FormulaKernel(workspace, problem, clock, taskOf(source, problem));
      writePlanes(
        workspace.device,
        this.buffers[i]!,
        fieldFrom(source, problem, givenAt(source, problem, 0)),
        cellCount(placeOf(source, problem).grid),
      );
      return undefined;
    });
  }

  /** That of a kind of source, or null if the case has none. */
  bufferOf(kind: Source['kind']): GPUBuffer | null {
    return this.buffers[this.problem.sources.findIndex((source) => source.kind === kind)] ?? null;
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
