import { range } from 'd3-array';
import { wgslNumber } from '../../expression/wgsl';
import type { Model } from '../../model/model';
import { EVEN, ruleAfter, type RuleOf, type Side } from '../../model/sides';
import { GHOSTS } from '../../scheme/stencils';
import { parameter } from '../device/parameters';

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
export function writeGhosts({ grid, sides }: Model): string {
  const functions = Object.entries(VARIABLES).map(([name, components]) => {
    const type = components.length === 1 ? 'f32' : 'vec4f';
    const literal = (values: number[], write = wgslNumber): string => `${type}(${values.map(write).join(', ')})`;
    const lines = sides.flatMap((pair, axis) => {
      const most = Math.ceil(GHOSTS / grid.cells[axis]);
      return range(-most, most + 1).flatMap((crossings) => {
        const rules = components.map((ruleOf) => ruleAfter(pair, crossings, ruleOf));
        const a = rules.map((rule) => rule.a);
        const b = rules.map((rule) => rule.b);
        const ghost = `${literal(a)} * interior${b.some(Boolean) ? ` + ${literal(b, (value) => (value === 0 ? '0.0' : parameter(value)))}` : ''}`;
        const line = `  if (at.axis == ${axis}) { value = select(value, ${ghost}, at.crossings == ${crossings}); }\n`;
        return a.some((factor) => factor !== 1) || b.some(Boolean) ? [line] : [];
      });
    });
    return `fn ${name}_ghost(interior: ${type}, at: Neighbour) -> ${type} {\n  var value = interior;\n${lines.join('')}  return value;\n}\n`;
  });
  return functions.join('\n');
}
