import { InputError } from '../common/errors';
import { suggest } from '../common/suggest';
import { CONSTANTS, FUNCTIONS } from './operations';
import { SHAPES, type ShapeHelper } from './shapes';
import { operation, type Expression } from './tree';

interface Token {
  text: string;
  start: number;
}

const MAX_LENGTH = 4000;
const MAX_DEPTH = 100;
const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[\p{L}_][\p{L}\d_]*|\*\*|[<>=!]=|\S/gu;
export const NAME = /^[\p{L}_][\p{L}\d_]*$/u;

/** Operators from the loosest to the tightest. Signs and powers bind tighter still. */
const LEVELS = [
  ['<', '<=', '>', '>=', '==', '!='],
  ['+', '-'],
  ['*', '/'],
];

/**
 * A recursive descent parser, with one method for each level of precedence. JavaScript expression parsers do not
 * serve: they read −x^2 as (−x)^2, and keep no place to show in an error.
 */
class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;
  private isInShape = false;

  constructor(
    private readonly source: string,
    private readonly variables: readonly string[],
    private readonly place: string,
  ) {
    this.tokens = [...source.matchAll(TOKEN)].map((match) => ({ text: match[0], start: match.index }));
    this.tokens.push({ text: '', start: source.trimEnd().length });
  }

  whole(): Expression {
    const result = this.conditional();
    if (this.next.text === ',') this.fail('unexpected "," (decimals take a point)');
    if (this.next.text !== '') this.fail(`expected an operator, but found ${this.found}`);
    return result;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private get found(): string {
    return this.next.text === '' ? 'the end' : `"${this.next.text}"`;
  }

  private fail(problem: string, token = this.next): never {
    const from = Math.max(0, token.start - 60);
    const excerpt = this.source.slice(from, token.start + 40).replace(/\s/g, ' ');
    const marker = `${' '.repeat(token.start - from)}^`;
    throw new InputError(`${this.place}: ${problem} at column ${token.start + 1}\n    ${excerpt}\n    ${marker}`);
  }

  private accept(...texts: string[]): string | undefined {
    return texts.includes(this.next.text) ? this.tokens[this.position++].text : undefined;
  }

  private expect(text: string): void {
    if (!this.accept(text)) this.fail(`expected "${text}", but found ${this.found}`);
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > MAX_DEPTH) this.fail(`nested more than ${MAX_DEPTH} deep`);
    const result = parse();
    this.depth--;
    return result;
  }

  private conditional(): Expression {
    const test = this.binary(0);
    if (!this.accept('?')) return test;
    const whenTrue = this.nested(() => this.conditional());
    this.expect(':');
    const whenFalse = this.nested(() => this.conditional());
    return operation('choose', test, whenTrue, whenFalse);
  }

  private binary(level: number): Expression {
    if (level === LEVELS.length) return this.signed();
    let left = this.binary(level + 1);
    for (let operator = this.accept(...LEVELS[level]); operator; operator = this.accept(...LEVELS[level])) {
      left = operation(operator, left, this.binary(level + 1));
      // Read from the left, a < x < b would compare b with a truth value.
      if (level === 0 && LEVELS[0].includes(this.next.text))
        this.fail('comparisons do not chain; write (a < x)*(x < b)');
    }
    return left;
  }

  private signed(): Expression {
    const sign = this.accept('-', '+');
    if (sign) {
      const operand = this.nested(() => this.signed());
      return sign === '-' ? operation('negate', operand) : operand;
    }
    const base = this.primary();
    if (!this.accept('^', '**')) return base;
    const exponent = this.nested(() => this.signed());
    return operation('pow', base, exponent);
  }

  private primary(): Expression {
    const token = this.next;
    if (this.accept('(')) {
      const inner = this.nested(() => this.conditional());
      this.expect(')');
      return inner;
    }
    const isNumber = /^\.?\d/.test(token.text);
    if (!isNumber && !NAME.test(token.text)) this.fail(`expected a number, a name or "(", but found ${this.found}`);
    this.position++;
    if (!isNumber && this.accept('(')) return this.call(token);

    const constant = isNumber ? Number(token.text) : CONSTANTS.get(token.text);
    if (constant !== undefined) return { kind: 'number', value: constant };
    if (this.variables.includes(token.text)) return { kind: 'variable', name: token.text };
    if (FUNCTIONS.has(token.text)) this.fail(`${token.text} is a function; write ${token.text}(…)`, token);
    const suggestion = suggest(token.text, [...this.variables, ...CONSTANTS.keys()]);
    this.fail(`unknown name "${token.text}" (${suggestion})`, token);
  }

  private arguments(): Expression[] {
    const operands: Expression[] = [];
    do operands.push(this.nested(() => this.conditional()));
    while (this.accept(','));
    this.expect(')');
    return operands;
  }

  private shape(name: Token, { usage, takes, expand }: ShapeHelper): Expression {
    // A shape uses each argument many times, so nested ones would grow beyond all bounds.
    if (this.isInShape) this.fail('a shape cannot be an argument of another; join shapes with min(…)', name);
    this.isInShape = true;
    const given = this.arguments();
    this.isInShape = false;
    if (!takes(given.length))
      this.fail(`${name.text} takes ${usage}; it has ${given.length} argument${given.length > 1 ? 's' : ''}`, name);
    const [digits] = given;
    if (name.text === 'naca' && digits.kind === 'number' && !(Number.isInteger(digits.value) && digits.value < 10_000))
      this.fail('naca knows only sections of four digits, such as 0012 or 2412,', name);
    return expand(given);
  }

  private call(name: Token): Expression {
    const shapes = this.variables.includes('x') ? SHAPES : new Map<string, ShapeHelper>();
    if (shapes.has(name.text)) return this.shape(name, shapes.get(name.text)!);
    const definition = FUNCTIONS.get(name.text);
    if (!definition) {
      this.fail(
        `unknown function "${name.text}" (${suggest(name.text, [...FUNCTIONS.keys(), ...shapes.keys()])})`,
        name,
      );
    }
    const operands = this.arguments();
    const { arity, folds } = definition;
    if (folds ? operands.length < arity : operands.length !== arity) {
      const wanted = `${arity}${folds ? ' or more' : ''} argument${arity > 1 ? 's' : ''}`;
      this.fail(`${name.text} takes ${wanted}, not ${operands.length},`, name);
    }
    if (arity === 1) return operation(name.text, ...operands);
    return operands.reduce((left, right) => operation(name.text, left, right));
  }
}

/** The text may name `variables` and no others. `place` says in errors where in the case it stands. */
export function parseExpression(source: string, variables: readonly string[], place: string): Expression {
  if (source.length > MAX_LENGTH) {
    throw new InputError(`${place}: an expression may have ${MAX_LENGTH} characters, not ${source.length}`);
  }
  return new Parser(source.replaceAll('−', '-'), variables, place).whole();
}

/** The tree of one of our own formulas, with these trees or numbers in the place of its names. */
export function compose(formula: string, values: Record<string, Expression | number>): Expression {
  const fill = (node: Expression): Expression => {
    if (node.kind === 'operation') return operation(node.name, ...node.operands.map(fill));
    const value = node.kind === 'variable' ? values[node.name] : node;
    return typeof value === 'number' ? { kind: 'number', value } : value;
  };
  return fill(parseExpression(formula, Object.keys(values), formula));
}
