// All passes along an axis in one dispatch, with one invocation for each pair of lines. It is for small grids on
// software adapters, where starting a dispatch takes longer than a pass does.
// #include fourier/passes
// #include reductions/maxima

fn read_between(pair: Pair, position: u32) -> vec2f {
  return read_pair(pair, position);
}

fn write_between(pair: Pair, position: u32, value: vec2f) {
  write_pair(pair, position, value);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = number_of(invocation);
  if (!is_solving() || number >= PAIRS) { return; }
  let pair = pair_of(number);
  for (var p = 0; p < PASS_COUNT; p++) { // unrolled
    for (var task = 0u; task < PASSES[p].tasks; task++) {
      if (PASSES[p].separates) { separate(PASSES[p], pair, task); } else { butterfly(PASSES[p], pair, task); }
    }
  }
  if (ENDS_SOLVE && control.phase == STEPPING) { raise(PRESSURE_SIZE, largestResult); }
}
