// A kernel raises the maxima of common/extremes, and then every one of its invocations calls `finish_maxima`.
// #include generated/maxima

fn raise(slot: i32, size: f32) {
  report_maximum(slot, bitcast<u32>(size) & 0x7fffffffu);
}
