import { wgslNumber } from '../../expression/wgsl';
import { threeAxes } from '../../model/grid';
import { definitionOf, type SourceKind } from '../../model/sources';
import type { Problem } from '../../scheme/problem';
import { hidesGradient, wallWeights } from '../../scheme/wall-weights';
import type { Launch } from '../device/workspace';
import type { SourceFields } from '../step/source-fields';

/** Lines of WGSL that weigh `held_rate` beside each wall of a box, as `addWallParts` does in src/cpu/collocated/sources.ts. */
function writeWallParts({ grid, sides, stencil }: Problem): string[] {
  return grid.cells.flatMap((n, axis) =>
    sides[axis].flatMap((side, upper) => {
      if (!hidesGradient(side)) return [];
      const weights = wallWeights(stencil, n);
      const distance = upper ? `CELLS[${axis}] - 1 - site.cell[${axis}]` : `site.cell[${axis}]`;
      const inwards = (i: number): string =>
        `held_rate(moved_to(site, ${axis}, ${upper ? `max(0, CELLS[${axis}] - ${1 + i})` : Math.min(n - 1, i)}))[${axis}]`;
      const weight = weights.map((value, i) => `select(0.0, ${wgslNumber(value)}, ${distance} == ${i})`).join(' + ');
      return [
        `if (${distance} < ${weights.length}) { rate[${axis}] += (${weight}) * (1.5 * ${inwards(0)} - 0.5 * ${inwards(1)}); }`,
      ];
    }),
  );
}

/**
 * `source_rate` of shaders/collocated/sources.wgsl. It calls KIND_rate of shaders/sources/KIND.wgsl with what the case gives.
 * A kernel that has `takenOver` a source gets HAS_KIND and KIND_coefficient() instead.
 */
function writeSources(problem: Problem, takenOver: SourceKind[]): string {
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
  const additions = [
    ...problem.sources
      .filter(({ kind }) => !takenOver.some((taken) => taken === kind))
      .map(({ kind }) => `rate += ${kind}_term(site);`),
    ...(held.length === 0 ? [] : writeWallParts(problem)),
  ];
  const coefficients = takenOver.map((kind) => {
    const has = problem.sources.some((source) => source.kind === kind);
    return `const HAS_${kind.toUpperCase()} = ${has};\nfn ${kind}_coefficient() -> f32 { return ${has ? `${kind}Given.value` : '0.0'}; }\n`;
  });
  return `struct Coefficient { value: f32 }\n${[...declarations, ...coefficients].join('')}fn source_rate(site: Site) -> vec3f {\n  var rate = vec3f();\n  ${additions.join('\n  ')}\n  return rate;\n}\n`;
}

/** What shaders/collocated/sources.wgsl needs. */
export function sourceLaunch(
  problem: Problem,
  fields: SourceFields,
  takenOver: SourceKind[] = [],
): Pick<Launch, 'generated' | 'bindings'> {
  const given = problem.sources.map(({ kind, strength }, i) => [
    `${kind}Given`,
    fields.buffers[i] ?? { value: strength[0] },
  ]);
  return { generated: { sources: writeSources(problem, takenOver) }, bindings: Object.fromEntries(given) };
}
