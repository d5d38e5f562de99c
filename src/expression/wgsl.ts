import { OPERATIONS } from './operations';
import type { Expression } from './tree';

/** An f32 in WGSL. The exponent keeps a whole number from being read as an integer, which might overflow. */
export function wgslNumber(value: number): string {
  return `f32(${value.toExponential()})`;
}

/** Writes a tree as a WGSL expression. Only its numbers and operations reach the shader, never a user's text. */
export function writeWgsl(node: Expression, writeVariable: (name: string) => string): string {
  if (node.kind !== 'operation') return node.kind === 'number' ? wgslNumber(node.value) : writeVariable(node.name);
  return OPERATIONS.get(node.name)!.wgsl.replace(/\$(\d)/g, (_, i: string) =>
    writeWgsl(node.operands[Number(i)], writeVariable),
  );
}
