import { wgslNumber } from '../expression/wgsl';
import { cellCount, threeAxes, type Grid } from '../model/grid';
import { definitionOf, fieldAt, isUnsteady, type Source, type SourceKind } from '../model/sources';
import type { Problem } from '../scheme/problem';
import { hidesGradient, wallWeights } from '../scheme/wall-weights';
import { writeFields } from './device/transfer';
import type { Launch, Workspace } from './device/workspace';
import type { Reach } from './sides';
import { planStages } from './stage-plan';

/** The times, as shares of Δt, for which a source's field is kept: that of each stage if it varies, else just one. */
function timesKept(source: Source, { tableau }: Problem): number[] {
  if (!source.field) return [];
  const times = planStages(tableau).operations.flatMap((operation) =>
    operation.kind === 'explicit' ? [operation.time] : [],
  );
  return isUnsteady(source) ? [...new Set(times)] : [0];
}

function fieldBytes(grid: Grid): number {
  return 4 * grid.cells.length * cellCount(grid);
}

/** The sizes of the buffers that the sources need, in bytes. */
export function sourceSizes(problem: Problem): number[] {
  return problem.sources.flatMap((source) => timesKept(source, problem).map(() => fieldBytes(problem.grid)));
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
        `if (${distance} < ${weights.length}) { rate[${axis}] += (${weight}) * (1.5 * ${inwards(0)} - 0.5 * ${inwards(1)}); }`,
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
  declarations.push(`fn held_rate(site: Site) -> vec3f { return ${['vec3f()', ...held].join(' + ')}; }\n`);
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

/** The sources on the GPU. Their fields are evaluated on the host in f64: once, or for each stage if they vary in time. */
export class SourceKernel {
  /** For each source, its field by the share of Δt at which it holds. */
  private readonly fields: Map<number, GPUBuffer>[];

  constructor(
    private readonly workspace: Workspace,
    private readonly problem: Problem,
  ) {
    this.fields = problem.sources.map(
      (source) =>
        new Map(
          timesKept(source, problem).map((share) => [share, workspace.allocate(source.kind, fieldBytes(problem.grid))]),
        ),
    );
    this.write(false, 0, 0);
  }

  /** What shaders/step/sources.wgsl needs for the stage that lies this share of Δt into the step. */
  launch(share: number, reach: Reach, takenOver: SourceKind[] = []): Pick<Launch, 'generated' | 'bindings'> {
    const given = this.problem.sources.map((source, i) => [
      `${source.kind}Given`,
      source.field ? (this.fields[i].get(isUnsteady(source) ? share : 0) ?? null) : { value: source.strength[0] },
    ]);
    return {
      generated: { sources: writeSources(this.problem, reach, takenOver) },
      bindings: Object.fromEntries(given),
    };
  }

  /** Brings the fields that vary up to date for the step from `time`. */
  update(time: number, dt: number): void {
    this.write(true, time, dt);
  }

  private write(unsteady: boolean, time: number, dt: number): void {
    this.problem.sources.forEach((source, i) => {
      for (const [share, buffer] of isUnsteady(source) === unsteady ? this.fields[i] : []) {
        fieldAt(source, this.problem, time + share * dt).forEach((field, axis) =>
          writeFields(this.workspace.device, buffer, [field], 4 * axis * field.length),
        );
      }
    });
  }
}
