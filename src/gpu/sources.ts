import { variable } from '../expression/tree';
import { wgslNumber } from '../expression/wgsl';
import { cellCount, threeAxes, type Grid } from '../model/grid';
import { INPUT } from '../model/laws';
import { fieldFrom, givenAt } from '../model/source-fields';
import { definitionOf, isUnsteady, type Source, type SourceKind } from '../model/sources';
import { stretched } from '../model/units';
import { surveyedSource } from '../scheme/law-rates';
import type { Problem } from '../scheme/problem';
import { stageTimes } from '../scheme/tableau';
import { hidesGradient, wallWeights } from '../scheme/wall-weights';
import { writeFields } from './device/transfer';
import type { Dispatch, Launch, Workspace } from './device/workspace';
import { tableBytes, type Clock } from './formulas/clock';
import { asVariables, cutTask, FormulaKernel, type FlowBindings, type Task } from './formulas/kernel';
import type { Reach } from './sides';
import { planStages } from './stage-plan';

/** Whether the GPU evaluates a source's field for each stage. Otherwise the host does so once. */
const changes = (source: Source): boolean => source.law !== undefined || isUnsteady(source);

/** The numbers of the stages whose explicit terms are needed. */
function explicitStages({ tableau }: Problem): number[] {
  const { operations, stageBuffers } = planStages(tableau);
  return operations.flatMap(({ kind, buffer }) => (kind === 'explicit' ? [stageBuffers.indexOf(buffer)] : []));
}

/** The stages for which a source's field is kept: each if it changes, else just one. */
function stagesKept(source: Source, problem: Problem): number[] {
  return !source.field ? [] : changes(source) ? explicitStages(problem) : [0];
}

function fieldBytes(grid: Grid): number {
  return 4 * grid.cells.length * cellCount(grid);
}

function taskOf(source: Source, problem: Problem): Task {
  const { grid, solids, units, tableau } = problem;
  const { definitions, ...given } = asVariables(source.field!, INPUT);
  return {
    ...given,
    trees: source.law?.trees ?? grid.cells.map((_, axis) => variable(INPUT + axis)),
    definitions: [...definitions, ...(source.law?.definitions ?? [])],
    grid: stretched(grid, units.length),
    covered: solids?.owner,
    shares: explicitStages(problem).map((stage) => stageTimes(tableau)[stage]),
    units: grid.cells.map(() => definitionOf(source).unit(units)),
    strides: [1, cellCount(grid)],
  };
}

/** The sizes of the buffers that the sources need, in bytes. */
export function sourceSizes(problem: Problem): number[] {
  return problem.sources.flatMap((source) => {
    const fields = stagesKept(source, problem).map(() => fieldBytes(problem.grid));
    if (!changes(source)) return fields;
    const { ofSpace, ofTime } = cutTask(taskOf(source, problem));
    const table = isUnsteady(source) ? tableBytes(ofTime.trees.length) : 0;
    return [...fields, 4 * cellCount(problem.grid) * ofSpace.trees.length, table];
  });
}

/** Lines of WGSL that weigh `held_rate` beside each wall of a box, as `addWallParts` does in src/cpu/sources.ts. */
function writeWallParts({ grid, sides, stencil }: Problem): string[] {
  return grid.cells.flatMap((n, axis) =>
    sides[axis].flatMap((side, upper) => {
      if (!hidesGradient(side)) return [];
      const weights = wallWeights(stencil, n);
      const distance = upper ? `${n - 1} - site.cell[${axis}]` : `site.cell[${axis}]`;
      const inwards = (i: number): string =>
        `held_rate(moved_to(site, ${axis}, ${upper ? Math.max(0, n - 1 - i) : Math.min(n - 1, i)}))[${axis}]`;
      const weight = weights.map((value, i) => `select(0.0, ${wgslNumber(value)}, ${distance} == ${i})`).join(' + ');
      return [
        `if (${distance} < ${weights.length}) { rate[${axis}] += (${weight}) * wall_density(site) * (1.5 * ${inwards(0)} - 0.5 * ${inwards(1)}); }`,
      ];
    }),
  );
}

/**
 * `source_rate` of shaders/step/sources.wgsl. It calls KIND_rate of shaders/sources/KIND.wgsl with what the case gives.
 * A kernel that has `takenOver` a source gets HAS_KIND and KIND_coefficient() instead.
 */
function writeSources(problem: Problem, reach: Reach, takenOver: SourceKind[]): string {
  const declarations = problem.sources.map(({ kind, field }, i) => {
    const variable = field ? `var<storage, read> ${kind}Given: array<f32>` : `var<uniform> ${kind}Given: Coefficient`;
    const components = problem.grid.cells.map((_, axis) => `${kind}Given[${axis} * CELL_COUNT + site.index]`);
    const given = field ? `vec3f(${threeAxes(components, '0.0').join(', ')})` : `${kind}Given.value`;
    return `// #include sources/${kind}
@group(0) @binding(${i + 1}) ${variable};
fn ${kind}_term(site: Site) -> vec3f { return ${kind}_rate(site, ${given}); }\n`;
  });
  const held = problem.sources
    .filter((source) => definitionOf(source).heldByPressure)
    .map(({ kind }) => `${kind}_term(site)`);
  declarations.push(
    `fn wall_density(site: Site) -> f32 { return ${problem.rest && held.length > 0 ? 'density_in(site.index)' : '1.0'}; }\n`,
    `fn held_rate(site: Site) -> vec3f { return (${['vec3f()', ...held].join(' + ')}) / wall_density(site); }\n`,
  );
  if (reach === 'runs') declarations.push('// #include geometry/wall-parts\n');
  const additions = [
    ...problem.sources.filter(({ kind }) => !takenOver.includes(kind)).map(({ kind }) => `rate += ${kind}_term(site);`),
    ...(held.length === 0 ? [] : reach === 'runs' ? ['rate += wall_parts(site);'] : writeWallParts(problem)),
  ];
  const coefficients = takenOver.map((kind) => {
    const has = problem.sources.some((source) => source.kind === kind);
    return `const HAS_${kind.toUpperCase()} = ${has};\nfn ${kind}_coefficient() -> f32 { return ${has ? `${kind}Given.value` : '0.0'}; }\n`;
  });
  return `struct Coefficient { value: f32 }\n${[...declarations, ...coefficients].join('')}fn source_rate(site: Site) -> vec3f {\n  var rate = vec3f();\n  ${additions.join('\n  ')}\n  return rate;\n}\n`;
}

/** The sources on the GPU. */
export class SourceKernel {
  /** For each source, its field by the number of the stage. */
  private readonly fields: Map<number, GPUBuffer>[];
  private readonly formulas: (FormulaKernel | undefined)[];

  constructor(
    workspace: Workspace,
    private readonly problem: Problem,
    clock: Clock,
  ) {
    const { sources, grid } = problem;
    this.fields = sources.map(
      (source) =>
        new Map(stagesKept(source, problem).map((stage) => [stage, workspace.allocate(source.kind, fieldBytes(grid))])),
    );
    this.formulas = sources.map((source) =>
      changes(source) ? new FormulaKernel(workspace, problem, clock, taskOf(source, problem)) : undefined,
    );
    sources.forEach((source, i) => {
      const steady = changes(source) ? [] : fieldFrom(source, problem, givenAt(source, problem, 0));
      steady.forEach((field, axis) =>
        writeFields(workspace.device, this.fields[i].get(0)!, [field], 4 * axis * field.length),
      );
    });
  }

  /** What shaders/step/sources.wgsl needs for a stage. */
  launch(stage: number, reach: Reach, takenOver: SourceKind[] = []): Pick<Launch, 'generated' | 'bindings'> {
    const given = this.problem.sources.map((source, i) => [
      `${source.kind}Given`,
      source.field ? (this.fields[i].get(changes(source) ? stage : 0) ?? null) : { value: source.strength[0] },
    ]);
    return {
      generated: { sources: writeSources(this.problem, reach, takenOver) },
      bindings: Object.fromEntries(given),
    };
  }

  /** What must run before that, for the fields that change. */
  evaluate(stage: number, flow: FlowBindings, tracerStart: number): Dispatch[] {
    const moments = [{ share: stageTimes(this.problem.tableau)[stage], start: 0 }];
    return this.formulas.flatMap(
      (kernel, i) => kernel?.evaluate(moments, this.fields[i].get(stage)!, flow, tracerStart) ?? [],
    );
  }

  survey(flow: FlowBindings, tracerStart: number): Dispatch[] {
    const surveyed = this.formulas[this.problem.sources.indexOf(surveyedSource(this.problem)!)];
    return surveyed ? [surveyed.survey(flow, tracerStart)] : [];
  }
}
