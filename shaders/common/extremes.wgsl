// Maxima over the grid. An atomic operation lets all invocations update one number safely, but only an integer. Floats
// that are not negative order as their bits do, with NaN on top, so `atomicMax` on the bits serves: with no second
// pass, and the same result in any order.

const LARGEST_VALUE: f32 = FROM_HOST;

// The slots of `extremes`.
const CROSSING_RATE = 0;
const SIGMA_SLOPE = 1;
const MOMENTUM_FLUX = 2;
const SIGMA_ABOVE = 3;
const SIGMA_BELOW = 4;
const PRESSURE_SIZE = 5;
const CORRECTION_SIZE = 6;
const GAS_LAW_ERROR = 7;
// These two hold the complement of a cell's index, so that the first cell wins and 0 means none.
const OVERFLOW_CELL = 8;
const VACUUM_CELL = 9;
const SHOCK_SWITCH = 10;
const CROSSING_SUM = 11;
const SPEED_SQUARED = 12;
const ALLOWED_RESIDUAL = 13;
const RESIDUAL_SIZE = 14;
const SOUND_SPEED = 15;
const SOFTNESS = 16;
const LAW_RATE = 17;
const LAW_ACCELERATION = 18;
const EXTREMES = 19;

@group(0) @binding(22) var<storage, read_write> extremes: array<atomic<u32>, EXTREMES>;

// By the bits, as compilers may assume that NaN never occurs.
fn overflows(values: vec4f) -> bool {
  return any((bitcast<vec4u>(values) & vec4u(0x7fffffffu)) >= vec4u(bitcast<u32>(LARGEST_VALUE)));
}
