import { variablesOf, type Table } from './tables';

/** A parsed expression. It is plain data, so it can be sent to a page or a worker, and it is never run as code. */
export type Expression =
  | { kind: 'number'; value: number }
  | { kind: 'variable'; name: string }
  /** `name` is a key of `OPERATIONS`. */
  | { kind: 'operation'; name: string; operands: Expression[] }
  /** Only as the whole of a definition. */
  | Table;

/** A named expression, as in the `let` of a case. In a list of them, each may use those before it. */
export type Definition = [name: string, expression: Expression];

/** Some expressions, with the definitions that they may use. */
export interface Program {
  trees: Expression[];
  definitions: Definition[];
}

export const number = (value: number): Expression => ({ kind: 'number', value });
export const variable = (name: string): Expression => ({ kind: 'variable', name });
export const operation = (name: string, ...operands: Expression[]): Expression => ({
  kind: 'operation',
  name,
  operands,
});

export const isTable = (node: Expression): node is Table => node.kind === 'series' || node.kind === 'raster';

/** The variables that some expressions use, directly or through definitions, and the definitions that they need. */
export function dependencies(
  expressions: Expression[],
  definitions: Definition[] = [],
): { freeVariables: Set<string>; needed: Definition[] } {
  const freeVariables = new Set<string>();
  const seen = new Set<Expression>();
  const visit = (node: Expression): void => {
    if (node.kind === 'variable') freeVariables.add(node.name);
    if (isTable(node)) for (const name of variablesOf(node)) freeVariables.add(name);
    if (node.kind !== 'operation' || seen.has(node)) return;
    seen.add(node);
    node.operands.forEach(visit);
  };
  expressions.forEach(visit);
  const needed: Definition[] = [];
  for (const definition of definitions.toReversed()) {
    if (!freeVariables.delete(definition[0])) continue;
    needed.unshift(definition);
    visit(definition[1]);
  }
  return { freeVariables, needed };
}

/** The series and the rasters that a program uses. */
export function tablesIn({ trees, definitions }: Program): Table[] {
  return dependencies(trees, definitions)
    .needed.map(([, tree]) => tree)
    .filter(isTable);
}
