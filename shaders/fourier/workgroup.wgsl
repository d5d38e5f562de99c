// All passes along an axis in one dispatch. Between them the lines wait in workgroup memory, the small fast store that
// the invocations of a workgroup share. On a real GPU the field then crosses the memory bus once.
// #include fourier/passes

// The pairs of lines that a workgroup holds.
const GROUP: u32 = FROM_HOST;

const HELD = (GROUP * LENGTH + 15) / 16 * 16;
var<workgroup> held: array<vec2f, HELD>;

// Workgroup memory has 16 banks for such values, and two invocations that need the same bank take turns. The passes
// stride by powers of two, so each row of 16 is shuffled. This shuffle leaves the fewest conflicts of those we searched.
fn held_index(pair: Pair, position: u32) -> u32 {
  let index = select(position * GROUP + pair.number % GROUP, pair.number % GROUP * LENGTH + position, RUNS_ALONG_X);
  let line = index / 16;
  return index ^ ((line ^ (2 * line) ^ (8 * line)) % 16);
}

fn read_between(pair: Pair, position: u32) -> vec2f {
  return held[held_index(pair, position)];
}

fn write_between(pair: Pair, position: u32, value: vec2f) {
  held[held_index(pair, position)] = value;
}

// Where a pass would take the field with gaps, it is copied in or out by itself, in the order of memory.
fn copy_lines(thread: u32, firstPair: u32, inwards: bool) {
  for (var number = thread; number < GROUP * LENGTH; number += WORKGROUP_SIZE) {
    let task = assign(number, GROUP, LENGTH);
    if (firstPair + task.x >= PAIRS) { continue; }
    let pair = pair_of(firstPair + task.x);
    let position = select(task.y, position_of(task.y), task.y < LINE_LENGTH);
    if (inwards) {
      write_between(pair, position, load_from_field(pair, position));
    } else {
      store_in_field(pair, position, read_between(pair, position));
    }
  }
}

// As reductions/maxima-together does, but in `held`, which may fill all the memory that a workgroup has.
fn report_size(thread: u32) {
  const SHARERS = min(HELD, 16u);
  for (var first = 0u; first < WORKGROUP_SIZE; first += HELD) {
    workgroupBarrier();
    if (thread >= first && thread - first < HELD) { held[thread - first].x = largestResult; }
    workgroupBarrier();
    for (var i = thread; thread < SHARERS && i < min(HELD, WORKGROUP_SIZE - first); i += SHARERS) { largestResult = max(largestResult, held[i].x); }
  }
  workgroupBarrier();
  if (thread < SHARERS) { held[thread].x = largestResult; }
  workgroupBarrier();
  if (thread > 0) { return; }
  for (var i = 1u; i < SHARERS; i++) { largestResult = max(largestResult, held[i].x); }
  atomicMax(&extremes[PRESSURE_SIZE], bitcast<u32>(largestResult));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  if (!is_solving()) { return; }
  let firstPair = number_of(invocation) / WORKGROUP_SIZE * GROUP;
  if (!PASSES[0].opens) { copy_lines(invocation.thread, firstPair, true); }

  for (var p = 0; p < PASS_COUNT; p++) { // unrolled
    if (!PASSES[p].opens) { workgroupBarrier(); }
    for (var number = invocation.thread; number < GROUP * PASSES[p].tasks; number += WORKGROUP_SIZE) {
      let task = assign(number, GROUP, PASSES[p].tasks);
      if (firstPair + task.x >= PAIRS) { continue; }
      let pair = pair_of(firstPair + task.x);
      if (PASSES[p].separates) { separate(PASSES[p], pair, task.y); } else { butterfly(PASSES[p], pair, task.y); }
    }
  }
  if (!PASSES[PASS_COUNT - 1].closes) {
    workgroupBarrier();
    copy_lines(invocation.thread, firstPair, false);
  }
  if (ENDS_SOLVE && control.phase == STEPPING) { report_size(invocation.thread); }
}
