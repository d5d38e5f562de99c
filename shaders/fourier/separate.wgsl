// Parts the transform of a pair of lines into the real modes of each (forward), and joins them again (inverse).
// Between the two, on the last axis, it divides by the symbol. A periodic line has a cosine and a sine for each k.
// Between walls a turn by a quarter sample makes them the cosines k and n − k of the mirrored line (Makhoul).
// #include fourier/symbol

// Where the transform has left the modes k and −k.
struct Opposites {
  positions: vec2u,
  turn: vec2f,
}

@group(0) @binding(4) var<storage, read> opposites: array<Opposites>;

fn separate(step: Pass, pair: Pair, number: u32) {
  let mode = opposites[number];
  // The mean and the shortest wave are real already.
  let isPair = mode.positions.x != mode.positions.y;
  var up = load(step, pair, mode.positions.x);
  var down = load(step, pair, mode.positions.y);

  if (step.forward && isPair) {
    let first = times(0.5 * (up + conjugate(down)), mode.turn);
    let second = times(0.5 * (conjugate(up.yx) + down.yx), mode.turn);
    up = vec2f(first.x, second.x);
    down = vec2f(first.y, second.y);
  }
  up = without_spare(pair, up);
  down = without_spare(pair, down);
  if (step.forward && step.inverse) {
    let factor = factors();
    let across = vec2f(eigenvalue_across(pair.starts.x), eigenvalue_across(pair.starts.y));
    let upward = across + eigenvalue_along(mode.positions.x);
    let downward = across + eigenvalue_along(mode.positions.y);
    up *= vec2f(inverse_symbol(factor, upward.x), inverse_symbol(factor, upward.y));
    down *= vec2f(inverse_symbol(factor, downward.x), inverse_symbol(factor, downward.y));
  }
  if (step.inverse && isPair) {
    let first = times(vec2f(up.x, down.x), conjugate(mode.turn));
    let second = times(vec2f(up.y, down.y), conjugate(mode.turn));
    up = vec2f(first.x - second.y, first.y + second.x);
    down = vec2f(first.x + second.y, second.x - first.y);
  }
  store(step, pair, mode.positions.y, down);
  store(step, pair, mode.positions.x, up);
}
