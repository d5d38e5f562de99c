// The part of the step's controller that knows the time, and reads the parts of the formulas that depend on it alone from the
// host's table: see src/gpu/formulas/clock.ts. An f32 would lose the time, so it is a whole number of ticks, in two halves.
// #include common/controller
// #include step/batch

const HAS_CLOCK: bool = FROM_HOST;
// The number of those parts.
const SIGNALS: i32 = FROM_HOST;
// The moments of a step at which they are read, as shares of Δt.
const SLOTS: i32 = FROM_HOST;
const SHARES: array<f32, SLOTS> = FROM_HOST;
// The ticks in one unit of the upper half.
const HALF: i32 = FROM_HOST;

// Each piece has its start (xy) and its inverse width (z) in ticks; a cubic for the bound on the step; and one for each part.
// A last piece marks the end.
@group(0) @binding(2) var<storage, read> pieces: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> readings: array<f32>;

const PIECE_LENGTH = SIGNALS + 2;

// In ticks, from the start of a piece to this long after the start of the step.
fn ticks_into(piece: i32, delay: f32) -> f32 {
  let since = control.now - vec2i(pieces[piece * PIECE_LENGTH].xy);
  return f32(since.x) * f32(HALF) + f32(since.y) + delay * batch.tickRate;
}

fn piece_at(delay: f32) -> i32 {
  var range = vec2i(0, batch.pieceCount);
  while (range.y - range.x > 1) {
    let middle = (range.x + range.y) / 2;
    if (ticks_into(middle, delay) >= 0.0) { range.x = middle; } else { range.y = middle; }
  }
  return range.x;
}

fn cubic_at(piece: i32, number: i32, delay: f32) -> f32 {
  // Two rows of a series may be less than a tick apart.
  let s = min(1.0, 2.0 * ticks_into(piece, delay) * pieces[piece * PIECE_LENGTH].z - 1.0);
  let c = pieces[piece * PIECE_LENGTH + 1 + number];
  return c.x + s * (c.y + s * (c.z + s * c.w));
}

fn bound_of_clock() -> f32 {
  return cubic_at(piece_at(0.0), 0, 0.0);
}

// False if the table ends within the step.
fn read_clock() -> bool {
  for (var slot = 0; slot < SLOTS; slot++) { // unrolled
    let delay = SHARES[slot] * control.dt;
    let piece = piece_at(delay);
    for (var signal = 0; signal < SIGNALS; signal++) { readings[slot * SIGNALS + signal] = cubic_at(piece, 1 + signal, delay); }
  }
  return ticks_into(batch.pieceCount, control.dt) <= 0.0;
}

fn advance_clock(isNamedStep: bool) {
  let halves = control.dt * batch.tickRate / f32(HALF);
  let sum = control.now + select(vec2i(i32(halves), i32(fract(halves) * f32(HALF))), batch.namedStep, isNamedStep);
  control.now = vec2i(sum.x + sum.y / HALF, sum.y % HALF);
}
