import { memoised } from '../common/memoised';
import { OPERATIONS } from './operations';
import type { Expression, Program } from './tree';
import { wgslNumber, writeOperation } from './wgsl';

/**
 * A value is `offset` + `factor` · what `wgsl` computes. The host keeps those two in f64: in f32 the units of a case may
 * overflow, and a density near 1 would lose its deviation. A constant has the factor 0.
 */
export interface ScaledWgsl {
  wgsl: string;
  offset: number;
  factor: number;
}

export const scaled = (wgsl: string, factor: number, offset = 0): ScaledWgsl => ({ wgsl, factor, offset });
export const constant = (value: number): ScaledWgsl => scaled('', 0, value);

/** These give their result in the unit that their operands share. */
const KEEP_UNITS = ['abs', 'min', 'max', 'hypot', 'mod'];
const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];

const sizeOf = ({ offset, factor }: ScaledWgsl): number =>
  Math.max(Number.isFinite(offset) ? Math.abs(offset) : 0, Math.abs(factor)) || 1;

/** WGSL has no infinity, and would flush a tiny number that guards a division to 0. */
const literal = (value: number): string =>
  wgslNumber(Math.sign(value) * Math.min(3e38, Math.max(1e-37, Math.abs(value))) || 0);

/** WGSL for a value over `unit`. */
export function inUnit({ wgsl, offset, factor }: ScaledWgsl, unit: number): string {
  const terms = [
    ...(offset !== 0 || factor === 0 ? [literal(offset / unit)] : []),
    ...(factor !== 0 ? [`${literal(factor / unit)} * ${wgsl}`] : []),
  ];
  return `(${terms.join(' + ')})`;
}

const times = ({ wgsl, offset, factor }: ScaledWgsl, multiplier: number): ScaledWgsl =>
  scaled(wgsl, factor * multiplier, offset * multiplier);

function sum(terms: ScaledWgsl[]): ScaledWgsl {
  const varying = terms.filter(({ factor }) => factor !== 0);
  const offset = terms[0].offset + terms[1].offset;
  const factor = Math.max(0, ...varying.map((term) => Math.abs(term.factor)));
  return scaled(varying.map((term) => inUnit({ ...term, offset: 0 }, factor)).join(' + '), factor, offset);
}

/** Carries the offsets and the factors through the operations that have a rule for them. */
function operate(name: string, operands: ScaledWgsl[]): ScaledWgsl {
  const [a, b = a, c = a] = operands;
  const { apply } = OPERATIONS.get(name)!;
  const written = (factor: number, ...units: number[]): ScaledWgsl =>
    scaled(
      writeOperation(
        name,
        operands.map((operand, i) => inUnit(operand, units[i] ?? units[0])),
      ),
      factor,
    );
  if (operands.every(({ factor }) => factor === 0)) return constant(apply(a.offset, b.offset, c.offset));
  if (name === 'negate') return times(a, -1);
  if (name === '+' || name === '-') return sum([a, times(b, name === '+' ? 1 : -1)]);
  if (name === '*' && a.factor === 0) return times(b, a.offset);
  if ((name === '*' || name === '/') && b.factor === 0) return times(a, apply(1, b.offset, 0));
  if (['*', '/', 'sqrt', 'cbrt'].includes(name)) return written(apply(sizeOf(a), sizeOf(b), 0), sizeOf(a), sizeOf(b));
  if (name === 'pow' && b.factor === 0) return written(sizeOf(a) ** b.offset, sizeOf(a), 1);
  if (name === 'sign') return written(1, sizeOf(a));
  if (COMPARISONS.includes(name)) {
    const difference = sum([a, times(b, -1)]);
    return scaled(writeOperation(name, [inUnit(difference, sizeOf(difference)), '0.0']), 1);
  }
  // A constant that only caps or guards may be far from all the values that the result takes.
  const shared = (some: ScaledWgsl[]): number => {
    const varying = some.filter(({ factor }) => factor !== 0);
    return Math.max(...(varying.length > 0 ? varying : some.filter(({ offset }) => offset !== 0)).map(sizeOf), 0) || 1;
  };
  if (name === 'choose') return written(shared([b, c]), sizeOf(a), shared([b, c]), shared([b, c]));
  if (name === 'atan2') return written(1, shared(operands));
  return KEEP_UNITS.includes(name) ? written(shared(operands), shared(operands)) : written(1, 1);
}

/** Writes one line of WGSL for each node of a program, and gives the value of each of its trees. No text of a user's gets into them. */
export function writeProgram(
  { trees, definitions }: Program,
  variable: (name: string) => ScaledWgsl,
): { lines: string[]; values: ScaledWgsl[] } {
  const lines: string[] = [];
  const defined = new Map<string, ScaledWgsl>();
  const named = (value: ScaledWgsl): ScaledWgsl =>
    value.factor === 0 || /^node\d+$/.test(value.wgsl)
      ? value
      : { ...value, wgsl: `node${lines.push(`let node${lines.length} = ${value.wgsl};`) - 1}` };
  const given = memoised((name: string) => named(variable(name)));
  const write: (node: Expression) => ScaledWgsl = memoised((node: Expression) => {
    if (node.kind === 'operation') return named(operate(node.name, node.operands.map(write)));
    return node.kind === 'number' ? constant(node.value) : (defined.get(node.name) ?? given(node.name));
  });
  for (const [name, tree] of definitions) defined.set(name, write(tree));
  return { values: trees.map(write), lines };
}
