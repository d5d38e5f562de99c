// Maxima over the grid for real GPUs. The invocations of a workgroup first agree among themselves, in the memory that
// they share, so that few of them contend for the one buffer. A barrier waits for all of them, so none may return early.
// #include common/extremes
// #include common/invocation

var<workgroup> groupMaxima: array<atomic<u32>, EXTREMES>;

fn report_maximum(slot: i32, bits: u32) {
  atomicMax(&groupMaxima[slot], bits);
}

fn finish_maxima(invocation: Invocation) {
  workgroupBarrier();
  if (invocation.thread < EXTREMES) {
    let bits = atomicLoad(&groupMaxima[invocation.thread]);
    if (bits != 0u) { atomicMax(&extremes[invocation.thread], bits); }
  }
}
