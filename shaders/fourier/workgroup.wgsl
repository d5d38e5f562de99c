// All passes along an axis in one dispatch. Between them the lines wait in workgroup memory, the small fast store that
// the invocations of a workgroup share. On a real GPU the field then crosses the memory bus once.
// #include fourier/butterfly

const PASS_COUNT: i32 = FROM_HOST;
// The pairs of lines that a workgroup holds.
const GROUP: u32 = FROM_HOST;

const HELD = GROUP * LENGTH;
var<workgroup> held: array<vec2f, HELD>;

fn held_index(pair: Pair, position: u32) -> u32 {
  return select(position * GROUP + pair.number % GROUP, pair.number % GROUP * LENGTH + position, INNER <= 2);
}

fn read_between(pair: Pair, position: u32) -> vec2f {
  return held[held_index(pair, position)];
}

fn write_between(pair: Pair, position: u32, value: vec2f) {
  held[held_index(pair, position)] = value;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  if (!is_solving()) { return; }
  let firstPair = number_of(invocation) / WORKGROUP_SIZE * GROUP;

  for (var p = 0; p < PASS_COUNT; p++) { // unrolled
    const BUTTERFLIES = LENGTH / PASSES[p].radix;
    if (p > 0) { workgroupBarrier(); }
    for (var number = number_of(invocation) % WORKGROUP_SIZE; number < GROUP * BUTTERFLIES; number += WORKGROUP_SIZE) {
      let task = assign(number, GROUP, BUTTERFLIES);
      if (firstPair + task.x < PAIRS) { butterfly(PASSES[p], pair_of(firstPair + task.x), task.y); }
    }
  }
  report_size();
}
