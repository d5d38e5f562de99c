// Finishes the sums that a pass over the grid has left, in a controller of FINISHERS invocations.
// #include common/sublattices

// A power of two: 1 on a software adapter, and on a real GPU at least the number of sublattices.
const FINISHERS: u32 = FROM_HOST;
let SUM_COUNT: u32 = FROM_HOST;

@group(0) @binding(0) var<storage, read> partialSums: array<vec4f>;

const TOTALS = max(FINISHERS, u32(SUBLATTICES));
var<workgroup> totals: array<vec4f, TOTALS>;

// Afterwards `totals` starts with the total of each sublattice. Every invocation must call it, whether `isNeeded` or not.
fn add_up(thread: u32, isNeeded: bool) {
  for (var slot = thread; isNeeded && slot < TOTALS; slot += FINISHERS) {
    var sum = vec4f();
    for (var i = slot; i < SUM_COUNT; i += TOTALS) { sum += partialSums[i]; }
    totals[slot] = sum;
  }
  for (var half = FINISHERS / 2; half >= u32(SUBLATTICES); half /= 2) {
    workgroupBarrier();
    if (thread < half) { totals[thread] += totals[thread + half]; }
  }
  // Also for the control block, which the first invocation goes on to change.
  if (FINISHERS > 1) {
    workgroupBarrier();
    storageBarrier();
  }
}
