// The functions of src/expression/operations.ts, to nearly all digits of an f32. WGSL's own may be off by 2⁻¹¹ in
// absolute terms, which is all of a small value, and outside their domains they may give anything.

const QUARTER_TURN = 1.57079633;
const NAN_BITS = 0x7fc00000u;
const INFINITY_BITS = 0x7f800000u;

// A constant may be neither NaN nor infinite, but the value of a parameter may.
fn from_bits(bits: u32) -> f32 { return bitcast<f32>(bits); }
fn is_nan(x: f32) -> bool { return (bitcast<u32>(x) & 0x7fffffffu) > INFINITY_BITS; }
fn only_if(isDefined: bool, value: f32) -> f32 { return select(from_bits(NAN_BITS), value, isDefined); }
fn unless_nan(value: f32, a: f32, b: f32) -> f32 { return only_if(!is_nan(a) && !is_nan(b), value); }
fn with_sign_of(x: f32, size: f32) -> f32 { return select(size, -size, x < 0.0); }

fn square_root(x: f32) -> f32 { return only_if(x >= 0.0, sqrt(max(x, 0.0))); }

fn hypotenuse(a: f32, b: f32) -> f32 {
  let larger = max(abs(a), abs(b));
  let ratio = select(min(abs(a), abs(b)) / larger, 1.0, abs(a) == abs(b));
  return larger * sqrt(1.0 + ratio * ratio);
}

fn power(base: f32, exponent: f32) -> f32 {
  if (exponent == 2.0) { return base * base; }
  let ofZero = select(0.0, from_bits(INFINITY_BITS), exponent < 0.0);
  let size = select(exp(exponent * logarithm(abs(base))), ofZero, base == 0.0);
  let signed = only_if(base >= 0.0 || fract(exponent) == 0.0, select(size, with_sign_of(base, size), fract(0.5 * exponent) == 0.5));
  return select(unless_nan(signed, base, exponent), 1.0, exponent == 0.0 && !is_nan(exponent));
}

// A Newton step restores the digits that the logarithm of a large or small number costs.
fn cube_root(x: f32) -> f32 {
  let root = with_sign_of(x, power(abs(x), 1.0 / 3.0));
  return select((2.0 * root + x / (root * root)) / 3.0, x, x == 0.0);
}

// WGSL's own takes halves to the even neighbour, and JavaScript's takes them upwards.
fn rounded(x: f32) -> f32 { return floor(x) + f32(x - floor(x) >= 0.5); }

fn positive_remainder(value: f32, divisor: f32) -> f32 {
  let size = abs(divisor);
  // The quotient may be rounded across a whole number.
  let left = value - size * floor(value / size);
  return only_if(size > 0.0, left + size * (f32(left < 0.0) - f32(left >= size)));
}

fn exp_minus_one(x: f32) -> f32 {
  let series = x * (1.0 + x / 2.0 * (1.0 + x / 3.0 * (1.0 + x / 4.0 * (1.0 + x / 5.0 * (1.0 + x / 6.0 * (1.0 + x / 7.0))))));
  return select(exp(x) - 1.0, series, abs(x) < 0.4);
}

// Of `whole`, which is 1 + `excess`. Near 1 it is a series in the excess.
fn log_of_sum(whole: f32, excess: f32) -> f32 {
  let y = excess / (2.0 + excess);
  let s = y * y;
  let series = 2.0 * y * (1.0 + s * (1.0 / 3.0 + s * (1.0 / 5.0 + s * (1.0 / 7.0 + s * (1.0 / 9.0 + s / 11.0)))));
  return only_if(whole >= 0.0, select(select(log(whole), series, abs(excess) < 0.45), -from_bits(INFINITY_BITS), whole == 0.0));
}

fn logarithm(x: f32) -> f32 { return log_of_sum(x, x - 1.0); }
fn log_of_one_plus(x: f32) -> f32 { return log_of_sum(1.0 + x, x); }

fn hyperbolic_sine(x: f32) -> f32 { return 0.5 * (exp_minus_one(x) - exp_minus_one(-x)); }
fn hyperbolic_cosine(x: f32) -> f32 { return 0.5 * (exp(x) + exp(-x)); }

fn hyperbolic_tangent(x: f32) -> f32 {
  let grown = exp_minus_one(2.0 * min(abs(x), 10.0));
  return with_sign_of(x, grown / (grown + 2.0));
}

fn area_sine(x: f32) -> f32 {
  return with_sign_of(x, log_of_one_plus(abs(x) * (1.0 + abs(x) / (1.0 + hypotenuse(x, 1.0)))));
}

fn area_cosine(x: f32) -> f32 { return only_if(x >= 1.0, log_of_one_plus(x - 1.0 + sqrt(x - 1.0) * sqrt(x + 1.0))); }
fn area_tangent(x: f32) -> f32 { return 0.5 * (log_of_one_plus(x) - log_of_one_plus(-x)); }

// Of x less so many quarter turns, which must leave at most one. π/2 is taken in two parts, of which the first is short enough to multiply exactly.
fn sine_after(x: f32, quarters: f32) -> f32 {
  let y = fma(-quarters, 4.83826795e-4, fma(-quarters, 1.5703125, x));
  let s = y * y;
  return y * (1.0 - s / 6.0 * (1.0 - s / 20.0 * (1.0 - s / 42.0 * (1.0 - s / 72.0 * (1.0 - s / 110.0)))));
}

fn sine(x: f32) -> f32 {
  let halves = round(x / (2.0 * QUARTER_TURN));
  return clamp(sine_after(x, 2.0 * halves), -1.0, 1.0) * (1.0 - 4.0 * fract(0.5 * halves));
}

fn cosine(x: f32) -> f32 {
  let halves = floor(x / (2.0 * QUARTER_TURN));
  return clamp(sine_after(x, 2.0 * halves + 1.0), -1.0, 1.0) * (4.0 * fract(0.5 * halves) - 1.0);
}

// Of the point (x, y), and 0 at the origin.
fn angle_of(y: f32, x: f32) -> f32 {
  let sizes = abs(vec2f(x, y));
  let slope = select(min(sizes.x, sizes.y) / max(sizes.x, sizes.y), sign(sizes.x), sizes.x == sizes.y);
  // The slope of half the angle is small enough for a short series.
  let t = slope / (1.0 + sqrt(1.0 + slope * slope));
  let s = t * t;
  let nearest = 2.0 * t * (1.0 - s * (1.0 / 3.0 - s * (1.0 / 5.0 - s * (1.0 / 7.0 - s * (1.0 / 9.0 - s * (1.0 / 11.0 - s * (1.0 / 13.0 - s / 15.0)))))));
  let acute = select(nearest, QUARTER_TURN - nearest, sizes.y > sizes.x);
  return with_sign_of(y, select(acute, 2.0 * QUARTER_TURN - acute, x < 0.0));
}

fn arcsine(x: f32) -> f32 { return only_if(abs(x) <= 1.0, angle_of(x, sqrt((1.0 - x) * (1.0 + x)))); }
fn arccosine(x: f32) -> f32 { return only_if(abs(x) <= 1.0, angle_of(sqrt((1.0 - x) * (1.0 + x)), x)); }
