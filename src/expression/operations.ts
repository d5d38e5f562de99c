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

/** In WGSL a function may turn a NaN into a number. So the result is NaN if an operand is, as it is in JavaScript. */
function guarded(operation: Operation): Operation {
  return { ...operation, wgsl: `unless_nan(${operation.wgsl}, $0, $${operation.arity - 1})` };
}

const alike = (name: 'exp' | 'abs' | 'sign' | 'floor' | 'ceil'): Operation => unary(Math[name], `${name}($0)`);

const UNGUARDED: Record<string, Operation> = {
  sin: unary(Math.sin, 'sine($0)'),
  cos: unary(Math.cos, 'cosine($0)'),
  tan: unary(Math.tan, 'sine($0) / cosine($0)'),
  asin: unary(Math.asin, 'arcsine($0)'),
  acos: unary(Math.acos, 'arccosine($0)'),
  atan: unary(Math.atan, 'angle_of($0, 1.0)'),
  // A GPU need not keep the sign of a zero, so adding 0 drops it here too.
  atan2: binary((y, x) => Math.atan2(y + 0, x + 0), 'angle_of($0, $1)'),
  sinh: unary(Math.sinh, 'hyperbolic_sine($0)'),
  cosh: unary(Math.cosh, 'hyperbolic_cosine($0)'),
  tanh: unary(Math.tanh, 'hyperbolic_tangent($0)'),
  asinh: unary(Math.asinh, 'area_sine($0)'),
  acosh: unary(Math.acosh, 'area_cosine($0)'),
  atanh: unary(Math.atanh, 'area_tangent($0)'),
  exp: alike('exp'),
  expm1: unary(Math.expm1, 'exp_minus_one($0)'),
  log: unary(Math.log, 'logarithm($0)'),
  log1p: unary(Math.log1p, 'log_of_one_plus($0)'),
  log2: unary(Math.log2, `logarithm($0) * ${Math.LOG2E}`),
  log10: unary(Math.log10, `logarithm($0) * ${Math.LOG10E}`),
  sqrt: unary(Math.sqrt, 'square_root($0)'),
  cbrt: unary(Math.cbrt, 'cube_root($0)'),
  abs: alike('abs'),
  sign: alike('sign'),
  floor: alike('floor'),
  ceil: alike('ceil'),
  round: unary(Math.round, 'rounded($0)'),
  mod: binary(mod, 'positive_remainder($0, $1)'),
  hypot: binary(hypot, 'hypotenuse($0, $1)', true),
  min: binary((a, b) => Math.min(a, b), 'min($0, $1)', true),
  max: binary((a, b) => Math.max(a, b), 'max($0, $1)', true),
};

/** What a user may call by name. */
export const FUNCTIONS = new Map<string, Operation>([
  ...Object.entries(UNGUARDED).map(([name, operation]) => [name, guarded(operation)] as const),
  // Anything to the power 0 is 1, even a NaN.
  ['pow', binary(Math.pow, 'power($0, $1)')],
  // For the gaps of a raster.
  ['known', unary((a) => Number(!Number.isNaN(a)), 'f32(!is_nan($0))')],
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
