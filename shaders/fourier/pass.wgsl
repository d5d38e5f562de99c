// One pass of a transform over the whole field, with no barrier: for software adapters, and for very long lines.
// #include fourier/passes
// #include reductions/maxima

// The longer lines of a convolution.
@group(0) @binding(3) var<storage, read_write> padded: array<vec2f>;

fn padded_index(pair: Pair, position: u32) -> u32 {
  return select(position * PAIRS + pair.number, pair.number * LENGTH + position, RUNS_ALONG_X);
}

fn read_between(pair: Pair, position: u32) -> vec2f {
  if (!CONVOLVES) { return read_pair(pair, position); }
  return padded[padded_index(pair, position)];
}

fn write_between(pair: Pair, position: u32, value: vec2f) {
  if (!CONVOLVES) { write_pair(pair, position, value); } else { padded[padded_index(pair, position)] = value; }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = number_of(invocation);
  if (!is_solving()) { return; }
  let task = assign(number, PAIRS, PASSES[0].tasks);
  if (number < PAIRS * PASSES[0].tasks) {
    let pair = pair_of(task.x);
    if (PASSES[0].separates) { separate(PASSES[0], pair, task.y); } else { butterfly(PASSES[0], pair, task.y); }
  }
  if (ENDS_SOLVE && control.phase == STEPPING) {
    raise(PRESSURE_SIZE, largestResult);
    finish_maxima(invocation);
  }
}
