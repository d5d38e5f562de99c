import { memoised } from '../common/memoised';
import { evaluateRows } from './rows';
import { variablesOf } from './tables';
import {
  dependencies,
  isTable,
  number,
  operation,
  variable,
  type Definition,
  type Expression,
  type Program,
} from './tree';

/** Tells which free variables a node uses, directly or through definitions. */
function usesIn(definitions: Definition[]): (node: Expression) => string[] {
  const defined = new Map(definitions);
  const uses: (node: Expression) => string[] = memoised((node: Expression) => {
    if (node.kind === 'operation') return [...new Set(node.operands.flatMap(uses))];
    if (isTable(node)) return variablesOf(node);
    return node.kind === 'number' ? [] : defined.has(node.name) ? uses(defined.get(node.name)!) : [node.name];
  });
  // In their order, so that a long chain of them is no deep recursion.
  for (const [, tree] of definitions) uses(tree);
  return uses;
}

function rewritten({ trees, definitions }: Program, rewrite: (node: Expression) => Expression): Program {
  const changed = trees.map(rewrite);
  const all = dependencies(trees, definitions).needed.map(([name, tree]): Definition => [name, rewrite(tree)]);
  return { trees: changed, definitions: dependencies(changed, all).needed };
}

/**
 * Cuts out the largest parts whose variables all pass `belongs`. What is left names part i as `prefix` + i, and has numbers
 * for its constants. The parts go on using the definitions of the whole.
 */
export function cutOut(
  whole: Program,
  belongs: (name: string) => boolean,
  prefix: string,
): { left: Program; parts: Expression[] } {
  const uses = usesIn(whole.definitions);
  // Equal trees get the same number, and so are cut out once.
  const numbers = new Map<string, number>();
  const identify: (node: Expression) => number = memoised((node: Expression) => {
    const key = JSON.stringify(
      node.kind === 'operation' ? [node.name, node.operands.map(identify)] : isTable(node) ? node.name : node,
    );
    return numbers.get(key) ?? numbers.set(key, numbers.size).get(key)!;
  });
  const parts = new Map<string, Expression>();
  const cut: (node: Expression) => Expression = memoised((node: Expression) => {
    if (node.kind === 'number') return node;
    if (uses(node).length === 0)
      return number(evaluateRows([node], whole.definitions, {}, { rows: 1, columns: 1 })[0][0]);
    if (!uses(node).every(belongs))
      return node.kind === 'operation' ? operation(node.name, ...node.operands.map(cut)) : node;
    parts.set(`${prefix}${identify(node)}`, node);
    return variable(`${prefix}${identify(node)}`);
  });
  const left = rewritten(whole, cut);

  const kept = [...dependencies(left.trees, left.definitions).freeVariables].filter((name) => parts.has(name));
  const rename: (node: Expression) => Expression = memoised((node: Expression) => {
    if (node.kind === 'operation') return operation(node.name, ...node.operands.map(rename));
    return node.kind === 'variable' && parts.has(node.name) ? variable(`${prefix}${kept.indexOf(node.name)}`) : node;
  });
  return { left: rewritten(left, rename), parts: kept.map((name) => parts.get(name)!) };
}

/**
 * Writes the sine or cosine of a(x) + b(t) in those of a and of b. Each of these then depends on space or on time alone, so a
 * travelling wave keeps its phase in f32, however long it runs.
 */
export function withWavesParted(whole: Program): Program {
  const uses = usesIn(whole.definitions);
  const defined = new Map(whole.definitions);
  const isSpace = (name: string): boolean => ['x', 'y', 'z'].includes(name);
  type Sum = [ofSpace: Expression, ofTime: Expression] | undefined;
  const asSum: (node: Expression) => Sum = memoised((node: Expression): Sum => {
    if (uses(node).every(isSpace)) return [node, number(0)];
    if (uses(node).every((name) => name === 't')) return [number(0), node];
    if (node.kind !== 'operation')
      return node.kind === 'variable' && defined.has(node.name) ? asSum(defined.get(node.name)!) : undefined;
    const { name, operands } = node;
    const isConstant = operands.map((operand) => uses(operand).length === 0);
    const scales = (name === '*' && isConstant.includes(true)) || (name === '/' && isConstant[1]);
    const sums = operands.map((operand, i): Sum => (scales && isConstant[i] ? [operand, operand] : asSum(operand)));
    if (!(scales || ['+', '-', 'negate'].includes(name)) || sums.includes(undefined)) return undefined;
    return [0, 1].map((side) => operation(name, ...sums.map((sum) => sum![side]))) as Sum;
  });

  const part: (node: Expression) => Expression = memoised((node: Expression) => {
    if (node.kind !== 'operation') return node;
    const isMixedWave = ['sin', 'cos'].includes(node.name) && uses(node).includes('t') && uses(node).length > 1;
    const sum = isMixedWave && asSum(node.operands[0]);
    if (!sum) return operation(node.name, ...node.operands.map(part));
    const product = (ofSpace: string, ofTime: string): Expression =>
      operation('*', operation(ofSpace, sum[0]), operation(ofTime, sum[1]));
    return node.name === 'sin'
      ? operation('+', product('sin', 'cos'), product('cos', 'sin'))
      : operation('-', product('cos', 'cos'), product('sin', 'sin'));
  });
  return { trees: whole.trees.map(part), definitions: whole.definitions.map(([name, tree]) => [name, part(tree)]) };
}

/** A program whose trees are 1 where those of `whole` rest on the value of a name, and 0 where they choose to do without it. */
export function relianceOn(name: string, whole: Program): Program {
  const { needed } = dependencies(whole.trees, whole.definitions);
  const ofDefinition = (defined: string): string => `?${defined}`;
  const names = new Set(needed.map(([defined]) => defined));
  const either = (a: Expression, b: Expression): Expression => operation('max', a, b);
  const relies: (node: Expression) => Expression = memoised((node: Expression) => {
    if (node.kind === 'variable' && names.has(node.name)) return variable(ofDefinition(node.name));
    if (node.kind !== 'operation' || node.name === 'known') return number(0);
    const [first, ...others] = node.operands.map(relies);
    return node.name === 'choose'
      ? either(first, operation('choose', node.operands[0], ...others))
      : others.reduce(either, first);
  });
  const added = needed.map(([defined, tree]): Definition => [
    ofDefinition(defined),
    defined === name ? number(1) : relies(tree),
  ]);
  return { trees: whole.trees.map(relies), definitions: [...needed, ...added] };
}
