export type Evaluator = (values: Float64Array) => number;

interface FunctionDefinition {
  arity: 1 | 2;
  apply: (first: number, second: number) => number;
  /** Takes further arguments by applying itself again. */
  folds?: boolean;
}

export const CONSTANTS = new Map([['pi', Math.PI]]);

export const OPERATORS: Record<string, (left: Evaluator, right: Evaluator) => Evaluator> = {
  '+': (a, b) => (values) => a(values) + b(values),
  '-': (a, b) => (values) => a(values) - b(values),
  '*': (a, b) => (values) => a(values) * b(values),
  '/': (a, b) => (values) => a(values) / b(values),
  '^': (a, b) => (values) => a(values) ** b(values),
  '<': (a, b) => (values) => Number(a(values) < b(values)),
  '<=': (a, b) => (values) => Number(a(values) <= b(values)),
  '>': (a, b) => (values) => Number(a(values) > b(values)),
  '>=': (a, b) => (values) => Number(a(values) >= b(values)),
  '==': (a, b) => (values) => Number(a(values) === b(values)),
  '!=': (a, b) => (values) => Number(a(values) !== b(values)),
};

/** The remainder in [0, |divisor|). */
function mod(value: number, divisor: number): number {
  const remainder = value % divisor;
  return remainder < 0 ? (remainder + Math.abs(divisor)) % divisor : remainder;
}

// prettier-ignore
const FROM_MATH = [
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'asinh', 'acosh', 'atanh',
  'exp', 'expm1', 'log', 'log1p', 'log2', 'log10', 'sqrt', 'cbrt', 'abs', 'sign', 'floor', 'ceil', 'round',
] as const;

export const FUNCTIONS = new Map<string, FunctionDefinition>([
  ...FROM_MATH.map((name): [string, FunctionDefinition] => [name, { arity: 1, apply: Math[name] }]),
  ['atan2', { arity: 2, apply: Math.atan2 }],
  ['pow', { arity: 2, apply: Math.pow }],
  ['mod', { arity: 2, apply: mod }],
  ['hypot', { arity: 2, apply: Math.hypot, folds: true }],
  ['min', { arity: 2, apply: Math.min, folds: true }],
  ['max', { arity: 2, apply: Math.max, folds: true }],
]);
