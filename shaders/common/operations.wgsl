// The functions of src/expression/operations.ts that WGSL lacks, or defines otherwise.

// WGSL's `pow` is undefined unless the base is positive.
fn power(base: f32, exponent: f32) -> f32 {
  if (exponent == 2.0) { return base * base; }
  let size = select(pow(abs(base), exponent), f32(exponent == 0.0), base == 0.0);
  return select(size, -size, base < 0.0 && abs(exponent % 2.0) == 1.0);
}

fn cube_root(x: f32) -> f32 {
  return sign(x) * power(abs(x), 1.0 / 3.0);
}

fn positive_remainder(value: f32, divisor: f32) -> f32 {
  return value - abs(divisor) * floor(value / abs(divisor));
}

// These two take a series near 0, where the plain formula would lose its digits.
fn exp_minus_one(x: f32) -> f32 {
  return select(exp(x) - 1.0, x * (1.0 + x * (1.0 / 2.0 + x * (1.0 / 6.0 + x * (1.0 / 24.0 + x / 120.0)))), abs(x) < 0.1);
}

fn log_of_one_plus(x: f32) -> f32 {
  let y = x / (2.0 + x);
  return select(log(1.0 + x), 2.0 * y * (1.0 + y * y * (1.0 / 3.0 + y * y / 5.0)), abs(x) < 0.1);
}

// WGSL's own `sin` and `cos` are only good to 2⁻¹¹. `turns` is the angle over 2π.
fn sine_of_turns(turns: f32) -> f32 {
  let halves = round(2.0 * turns);
  let x = 6.2831853 * (turns - 0.5 * halves);
  let s = x * x;
  let sine = x * (1.0 - s / 6.0 * (1.0 - s / 20.0 * (1.0 - s / 42.0 * (1.0 - s / 72.0 * (1.0 - s / 110.0)))));
  return select(sine, -sine, (i32(halves) & 1) == 1);
}
