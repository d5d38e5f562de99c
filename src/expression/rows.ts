import { memoised } from '../common/memoised';
import { OPERATIONS, type Operation } from './operations';
import { parseExpression } from './parse';
import { lookUp, variablesOf } from './tables';
import { dependencies, type Definition, type Expression } from './tree';

/** A variable's value in a row: one number for the whole row, or one for each column. It keeps its form in all rows. */
export type RowVariable = (row: number) => number | Float64Array;

/** A long row is taken in pieces, so that the intermediate values fit into a processor's cache. */
const LONGEST_PIECE = 512;
const MOST_INTERMEDIATE_VALUES = 2 ** 22;

/** A node of the tree, with its values in the piece of a row in hand. */
interface Term {
  /** All ones if it varies along the piece, else 0. Either way, column i is at `values[i & mask]`. */
  mask: number;
  values: Float64Array;
  /** Whether its values differ from those in the row before. */
  changed: boolean;
}

interface Calculation extends Term {
  name: string;
  apply: Operation['apply'];
  operands: Term[];
}

function isUniform(values: Float64Array, count: number): boolean {
  for (let n = 1; n < count; n++) if (!Object.is(values[n], values[0])) return false;
  return true;
}

/**
 * The commonest operations have loops of their own, with no call for each value. A result that turns out uniform, as
 * many a field is over most of its domain, counts as one number from then on.
 */
function calculate(term: Calculation, length: number): void {
  const { name, apply, values, operands } = term;
  const [first, second = first, third = first] = operands;
  const a = first.values;
  const b = second.values;
  const c = third.values;
  const i = first.mask;
  const j = second.mask;
  const k = third.mask;
  const count = i | j | k ? length : 1;
  if (name === '+') for (let n = 0; n < count; n++) values[n] = a[n & i] + b[n & j];
  else if (name === '-') for (let n = 0; n < count; n++) values[n] = a[n & i] - b[n & j];
  else if (name === '*') for (let n = 0; n < count; n++) values[n] = a[n & i] * b[n & j];
  else if (name === '/') for (let n = 0; n < count; n++) values[n] = a[n & i] / b[n & j];
  else if (name === 'min') for (let n = 0; n < count; n++) values[n] = Math.min(a[n & i], b[n & j]);
  else if (name === 'max') for (let n = 0; n < count; n++) values[n] = Math.max(a[n & i], b[n & j]);
  else if (name === 'pow' && j === 0 && b[0] === 2) for (let n = 0; n < count; n++) values[n] = a[n] * a[n];
  else for (let n = 0; n < count; n++) values[n] = apply(a[n & i], b[n & j], c[n & k]);
  term.mask = isUniform(values, count) ? 0 : -1;
}

interface TableSize {
  rows: number;
  columns: number;
}

/** Returns one flat array for each expression. */
type RowEvaluator = (variables: Record<string, RowVariable>, size: TableSize) => Float64Array[];

/** Until its first row is calculated. */
const NO_VALUES = new Float64Array();

/** Each calculation comes after its operands. A node that a shape uses several times is calculated once. */
function planOf(
  expressions: Expression[],
  definitions: Definition[],
): { inputs: (Term & { name: string })[]; calculations: Calculation[]; results: Term[] } {
  const { freeVariables, needed } = dependencies(expressions, definitions);
  const inputs = [...freeVariables].map((name) => ({ name, mask: 0, values: NO_VALUES, changed: false }));
  const named = new Map<string, Term>(inputs.map((input) => [input.name, input]));
  const calculations: Calculation[] = [];
  const plan: (node: Expression) => Term = memoised((node: Expression) => {
    if (node.kind === 'number') return { mask: 0, values: Float64Array.of(node.value), changed: false };
    if (node.kind === 'variable') return named.get(node.name)!;
    const { name, apply, operands } =
      node.kind === 'operation'
        ? { name: node.name, apply: OPERATIONS.get(node.name)!.apply, operands: node.operands.map(plan) }
        : { name: node.kind, apply: lookUp(node), operands: variablesOf(node).map((name) => named.get(name)!) };
    calculations.push({ mask: 0, values: NO_VALUES, changed: false, name, apply, operands });
    return calculations[calculations.length - 1];
  });
  for (const [name, expression] of needed) named.set(name, plan(expression));
  return { inputs, calculations, results: expressions.map(plan) };
}

/**
 * Evaluates expressions in f64 over a table of cells, a row at a time. A part that is the same along a row, such as cos(y),
 * is computed once a row; one that is the same in every row, only once. For a few cells the planning takes longest, so keep
 * the evaluator if it is needed again.
 */
export function rowEvaluator(expressions: Expression[], definitions: Definition[]): RowEvaluator {
  const { inputs, calculations, results } = planOf(expressions, definitions);
  const longest = Math.min(LONGEST_PIECE, Math.ceil(MOST_INTERMEDIATE_VALUES / calculations.length));
  return (variables, { rows, columns }) => {
    const fields = results.map(() => new Float64Array(rows * columns));
    const room = Math.min(longest, columns);
    for (const each of calculations) if (each.values.length < room) each.values = new Float64Array(room);
    for (let first = 0; first < columns; first += longest) {
      const length = Math.min(longest, columns - first);
      const previous: unknown[] = [];
      for (let row = 0; row < rows; row++) {
        inputs.forEach((input, i) => {
          const value = variables[input.name](row);
          input.changed = value !== previous[i];
          previous[i] = value;
          if (!input.changed) return;
          input.mask = typeof value === 'number' ? 0 : -1;
          input.values = typeof value === 'number' ? Float64Array.of(value) : value.subarray(first, first + length);
        });
        for (const each of calculations) {
          each.changed = row === 0 || each.operands.some(({ changed }) => changed);
          if (each.changed) calculate(each, length);
        }
        const start = row * columns + first;
        results.forEach(({ mask, values }, i) =>
          mask ? fields[i].set(values.subarray(0, length), start) : fields[i].fill(values[0], start, start + length),
        );
      }
    }
    return fields;
  };
}

export function evaluateRows(
  expressions: Expression[],
  definitions: Definition[],
  variables: Record<string, RowVariable>,
  size: TableSize,
): Float64Array[] {
  return rowEvaluator(expressions, definitions)(variables, size);
}

/** The value of a text without variables, such as 2*pi. `place` names it in errors. */
export function evaluateConstant(text: string, place: string): number {
  return evaluateRows([parseExpression(text, [], place)], [], {}, { rows: 1, columns: 1 })[0][0];
}
