// Surveys a state in a pass of its own: the initial one, or that of a tableau whose step does not end in collocated/correct.
// #include common/control
// #include common/stage
// #include collocated/survey-cell

fn surveyed_sigma(site: Site, axis: i32, offset: i32) -> f32 {
  return sigma_of(neighbour(site, axis, offset));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) { survey_cell(site, state_in_stage(site.index)); }
  report_faults();
  report_survey(invocation);
}
