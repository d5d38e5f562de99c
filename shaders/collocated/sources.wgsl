// The sources of one stage, all in one pass. The host writes `source_rate`, which adds up the terms of shaders/sources/
// that the case has.
// #include common/control
// #include common/stage
// #include common/strip
// #include generated/sources
// #include collocated/later-stages

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }

  for (var site = strip.first; within(strip, site); site = next(site)) {
    add_to_later_stages(site.index, vec4f(), vec4f(control.dt * source_rate(site), 0.0));
  }
  report_faults();
}
