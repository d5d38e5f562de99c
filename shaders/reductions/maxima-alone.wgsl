// Maxima over the grid for software adapters, on which a barrier is ruinous: each invocation reports alone.
// reductions/maxima-together has the same functions.
// #include common/extremes
// #include common/invocation

fn report_maximum(slot: i32, bits: u32) {
  // Few invocations hold a record, and on a processor a load does not contend as an atomic maximum does.
  if (bits > atomicLoad(&extremes[slot])) { atomicMax(&extremes[slot], bits); }
}

fn finish_maxima(invocation: Invocation) {}
