import { sample } from '../model/formulas';
import { cellCount, threeAxes, type Grid } from '../model/grid';
import { isUnsteady, type Source } from '../model/sources';
import type { Problem } from '../scheme/problem';
import { writeFields } from './device/transfer';
import type { Launch, Workspace } from './device/workspace';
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

/** `source_rate` of shaders/step/sources.wgsl. It calls KIND_rate of shaders/sources/KIND.wgsl with what the case gives. */
function writeSources({ sources, grid }: Problem): string {
  const parts = sources.map(({ kind, field }, i) => {
    const variable = field ? `var<storage, read> ${kind}Given: array<f32>` : `var<uniform> ${kind}Given: Coefficient`;
    const components = grid.cells.map((_, axis) => `${kind}Given[${axis} * CELL_COUNT + site.index]`);
    const given = field ? `vec3f(${threeAxes(components, '0.0').join(', ')})` : `${kind}Given.value`;
    return {
      declaration: `// #include sources/${kind}\n@group(0) @binding(${i + 1}) ${variable};\n`,
      term: `${kind}_rate(site, ${given})`,
    };
  });
  const sum = parts.map(({ term }) => term).join(' + ');
  return `${parts.map(({ declaration }) => declaration).join('')}fn source_rate(site: Site) -> vec3f { return ${sum}; }\n`;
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
  launch(share: number): Pick<Launch, 'generated' | 'bindings'> {
    const given = this.problem.sources.map((source, i) => [
      `${source.kind}Given`,
      this.fields[i].get(isUnsteady(source) ? share : 0) ?? { value: source.strength[0] },
    ]);
    return { generated: { sources: writeSources(this.problem) }, bindings: Object.fromEntries(given) };
  }

  /** Brings the fields that vary up to date for the step from `time`. */
  update(time: number, dt: number): void {
    this.write(true, time, dt);
  }

  private write(unsteady: boolean, time: number, dt: number): void {
    this.problem.sources.forEach((source, i) => {
      for (const [share, buffer] of isUnsteady(source) === unsteady ? this.fields[i] : []) {
        sample(this.problem.grid, source.field!, time + share * dt).forEach((field, axis) =>
          writeFields(this.workspace.device, buffer, [field], 4 * axis * field.length),
        );
      }
    });
  }
}
