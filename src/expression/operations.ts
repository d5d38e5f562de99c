/** An operator or a function of the expression language, in both of the forms in which it can be evaluated. */
export interface Operation {
  arity: 1 | 2 | 3;
  apply(first: number, second: number, third: number): number;
  /** WGSL on f32 values, with $0, $1 and $2 for the operands. It may call shaders/common/operations.wgsl. */
  wgsl: string;
  /** Whether it takes further arguments by applying itself again, as min(a, b, c) does. */
  folds?: boolean;
}

export const CONSTANTS = new Map([['pi', Math.PI]]);

const unary = (apply: Operation['apply'], wgsl: string): Operation => ({ arity: 1, apply, wgsl });
const binary = (apply: Operation['apply'], wgsl: string, folds = false): Operation => ({
  arity: 2,
  apply,
  wgsl,
  folds,
});

/** The remainder in [0, |divisor|). */
function mod(value: number, divisor: number): number {
  const remainder = value % divisor;
  return remainder < 0 ? (remainder + Math.abs(divisor)) % divisor : remainder;
}

/** `Math.hypot` is slow, and needed only where the squares leave the range of f64. */
function hypot(a: number, b: number): number {
  const square = a * a + b * b;
  return square > 1e-290 && square < Infinity ? Math.sqrt(square) : Math.hypot(a, b);
}

// prettier-ignore
const ALIKE_IN_WGSL = [
  'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'asinh', 'acosh', 'atanh',
  'exp', 'log', 'log2', 'sqrt', 'abs', 'sign', 'floor', 'ceil',
] as const;

/** What a user may call by name. */
export const FUNCTIONS = new Map<string, Operation>([
  ...ALIKE_IN_WGSL.map((name): [string, Operation] => [name, unary(Math[name], `${name}($0)`)]),
  ['sin', unary(Math.sin, `sine_of_turns($0 * ${1 / (2 * Math.PI)})`)],
  ['cos', unary(Math.cos, `sine_of_turns($0 * ${1 / (2 * Math.PI)} + 0.25)`)],
  // Some GPUs give NaN for large arguments.
  ['tanh', unary(Math.tanh, 'tanh(clamp($0, -10.0, 10.0))')],
  ['expm1', unary(Math.expm1, 'exp_minus_one($0)')],
  ['log1p', unary(Math.log1p, 'log_of_one_plus($0)')],
  ['log10', unary(Math.log10, `(log($0) * ${Math.LOG10E})`)],
  ['cbrt', unary(Math.cbrt, 'cube_root($0)')],
  // WGSL's own `round` takes halves to the even neighbour, and JavaScript's takes them upwards.
  ['round', unary(Math.round, 'floor($0 + 0.5)')],
  ['atan2', binary(Math.atan2, 'atan2($0, $1)')],
  ['pow', binary(Math.pow, 'power($0, $1)')],
  ['mod', binary(mod, 'positive_remainder($0, $1)')],
  ['hypot', binary(hypot, 'length(vec2f($0, $1))', true)],
  ['min', binary((a, b) => Math.min(a, b), 'min($0, $1)', true)],
  ['max', binary((a, b) => Math.max(a, b), 'max($0, $1)', true)],
]);

/** All that a tree can name. A comparison is worth 1 or 0. */
export const OPERATIONS = new Map<string, Operation>([
  ...FUNCTIONS,
  ['+', binary((a, b) => a + b, '($0 + $1)')],
  ['-', binary((a, b) => a - b, '($0 - $1)')],
  ['*', binary((a, b) => a * b, '($0 * $1)')],
  ['/', binary((a, b) => a / b, '($0 / $1)')],
  ['<', binary((a, b) => Number(a < b), 'f32($0 < $1)')],
  ['<=', binary((a, b) => Number(a <= b), 'f32($0 <= $1)')],
  ['>', binary((a, b) => Number(a > b), 'f32($0 > $1)')],
  ['>=', binary((a, b) => Number(a >= b), 'f32($0 >= $1)')],
  ['==', binary((a, b) => Number(a === b), 'f32($0 == $1)')],
  ['!=', binary((a, b) => Number(a !== b), 'f32($0 != $1)')],
  ['negate', unary((a) => -a, '(-$0)')],
  ['choose', { arity: 3, apply: (test, a, b) => (test !== 0 ? a : b), wgsl: 'select($2, $1, $0 != 0.0)' }],
]);
