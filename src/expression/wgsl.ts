import { OPERATIONS } from './operations';

/** An f32 in WGSL. The exponent keeps a whole number from being read as an integer, which might overflow. */
export function wgslNumber(value: number): string {
  return `f32(${value.toExponential()})`;
}

/** Finds those, with their digits as its group. */
export const WGSL_NUMBERS = /\bf32\((-?[\d.]+e[-+]\d+)\)/g;

/** One node of a tree in WGSL, from the WGSL of its operands. No text of a user's ever reaches a shader this way. */
export function writeOperation(name: string, operands: string[]): string {
  return OPERATIONS.get(name)!.wgsl.replace(/\$(\d)/g, (_, i: string) => operands[Number(i)]);
}
