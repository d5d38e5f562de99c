import { range } from 'd3-array';
import { wgslNumber } from '../expression/wgsl';
import type { Model } from '../model/model';
import { openSides } from '../model/openings';
import { EVEN, ruleAfter, type RuleOf, type Side } from '../model/sides';
import { GHOSTS } from '../scheme/stencils';
import type { Generated } from './device/wgsl';

const withSigma = (vector: 'momentum' | 'velocity' | 'viscousVelocity'): RuleOf[] => [
  ...[0, 1, 2].map((axis) => (side: Side) => side[vector][axis] ?? EVEN),
  (side) => side.sigma,
];

/** The ghost functions of shaders/common/sides.wgsl, each with the rule for every component of its value. */
const VARIABLES: Record<string, RuleOf[]> = {
  sigma: [(side) => side.sigma],
  pressure: [(side) => side.pressure],
  tracer: [(side) => side.tracer],
  state: withSigma('momentum'),
  start: withSigma('momentum'),
  flow: withSigma('velocity'),
  viscous_flow: withSigma('viscousVelocity'),
};

/** Writes the rules of the sides as WGSL. Those that change nothing are left out, so a periodic side costs nothing. */
function writeGhosts({ grid, sides }: Model): string {
  const functions = Object.entries(VARIABLES).map(([name, components]) => {
    const type = components.length === 1 ? 'f32' : 'vec4f';
    const literal = (values: number[]): string => `${type}(${values.map(wgslNumber).join(', ')})`;
    const lines = sides.flatMap((pair, axis) => {
      const most = Math.ceil(GHOSTS / grid.cells[axis]);
      return range(-most, most + 1).flatMap((crossings) => {
        const rules = components.map((ruleOf) => ruleAfter(pair, crossings, ruleOf));
        const [a, b] = [rules.map((rule) => rule.a), rules.map((rule) => rule.b)];
        const ghost = `${literal(a)} * interior${b.some(Boolean) ? ` + ${literal(b)}` : ''}`;
        const line = `  if (at.axis == ${axis}) { value = select(value, ${ghost}, at.crossings == ${crossings}); }\n`;
        return a.some((factor) => factor !== 1) || b.some(Boolean) ? [line] : [];
      });
    });
    return `fn ${name}_ghost(interior: ${type}, at: Neighbour${name === 'tracer' ? ', tracer: i32' : ''}) -> ${type} {\n  var value = interior;\n${lines.join('')}  return value;\n}\n`;
  });
  return functions.join('\n');
}

/** What shaders/geometry/runs.wgsl needs of the sides: each one's rules, and the number of its first face if it is open. */
function writeSideRules(model: Model): string {
  const bySide = (valueOf: (side: Side, axis: number, upper: number) => string): string =>
    model.sides
      .map((pair, axis) => `select(${pair.map((side, upper) => valueOf(side, axis, upper)).join(', ')}, upper)`)
      .reduce((others, own, axis) => `select(${others}, ${own}, axis == ${axis})`);
  const rules = Object.entries(VARIABLES).map(([name, components]) => {
    const parts = (['a', 'b'] as const).map((part) =>
      bySide((side) => `vec4f(${components.map((ruleOf) => wgslNumber(ruleOf(side)[part])).join(', ')})`),
    );
    return `fn ${name}_rule(axis: i32, upper: bool) -> Rule {\n  return Rule(${parts.join(', ')});\n}\n`;
  });
  const open = openSides(model);
  const firstFace = bySide((_, axis, upper) =>
    String(open.find((side) => side.axis === axis && side.upper === upper)?.firstFace ?? -1),
  );
  return [...rules, `fn first_face(axis: i32, upper: bool) -> i32 {\n  return ${firstFace};\n}\n`].join('\n');
}

/** How a kernel reaches a cell's neighbours: as in an empty box, or along the runs of fluid between bodies and open sides. */
export type Reach = 'box' | 'runs';

export function writeStencils(model: Model, reach: Reach): Generated {
  return reach === 'box'
    ? { stencils: '// #include geometry/box', ghosts: writeGhosts(model), noSlip: '' }
    : {
        stencils: '// #include geometry/runs',
        sideRules: writeSideRules(model),
        noSlip: '// #include geometry/no-slip',
      };
}
