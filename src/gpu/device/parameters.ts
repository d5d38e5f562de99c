import type { StructValues } from './struct';
import type { Constants } from './wgsl';

/** The text of a kernel, which serves any values of its `parameters`, and the values for one dispatch. */
export interface Parametrised {
  source: string;
  parameters: StructValues;
}

const DECLARED = /^let (\w+): (\w+) = FROM_HOST;$/gm;
const DERIVED = /^let (\w+) = (.+);$/gm;
const WRITTEN = /\bparameter<(\w+)>\(([^()]+)\)/g;

/** For WGSL that the host writes: a number that is not to be compiled in. */
export function parameter(value: number, type: 'f32' | 'i32' = 'f32'): string {
  return `parameter<${type}>(${value})`;
}

/**
 * Compiling takes longer than most runs on a small grid, so sizes and the numbers of a case are no constants. Outside a function,
 * `let NAME: type = FROM_HOST;` is a member of the uniform `parameters`, and `let NAME = …;` stands for its expression.
 */
export function withParameters(name: string, text: string, constants: Constants): Parametrised {
  const members: string[] = [];
  const parameters: StructValues = {};
  const meanings = new Map<string, string>();
  const declare = (member: string, type: string, value: unknown): string => {
    if (![value].flat().every(type.includes('f') ? Number.isFinite : Number.isInteger))
      throw new Error(`${name} needs the parameter ${member} as ${type}, but got ${value}`);
    members.push(`  ${member}: ${type},\n`);
    parameters[member] = value as StructValues[string];
    return `parameters.${member}`;
  };
  const expand = (code: string): string =>
    code.replace(/\/\/.*|(?<![.\w])[A-Z]\w+/g, (word) => meanings.get(word) ?? word);

  const code = text
    .replace(DECLARED, (_, member: string, type: string) => {
      meanings.set(member, declare(member, type, constants[member]));
      return '';
    })
    .replace(DERIVED, (_, derived: string, expression: string) => {
      meanings.set(derived, `(${expand(expression)})`);
      return '';
    })
    .replace(WRITTEN, (_, type: string, value: string) => declare(`number${members.length}`, type, Number(value)));
  const uniform = `struct Parameters {\n${members.join('')}}\n@group(0) @binding(29) var<uniform> parameters: Parameters;\n`;
  return { source: expand(code) + (members.length > 0 ? uniform : ''), parameters };
}
