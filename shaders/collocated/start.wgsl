// Starts the stages from Wⁿ where advection cannot do it in passing: in a tableau that solves first (type A), or one
// that weighs the pressure of Wⁿ (CN).
// #include common/control
// #include common/difference
// #include common/stage
// #include common/strip
// #include collocated/later-stages

const USES_PRESSURE: bool = FROM_HOST;

fn differenced(at: Neighbour) -> vec4f {
  return vec4f(pressure_ghost(pressure(sigma_in_stage(at.index)), at));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }

  for (var site = strip.first; within(strip, site); site = next(site)) {
    var term = vec4f();
    if (USES_PRESSURE) {
      for (var axis = 0; axis < DIM; axis++) { // unrolled
        term[axis] = -control.dt * settings.inverseWidths[axis] * central_difference(site, axis).x;
      }
    }
    add_to_later_stages(site.index, state_in_stage(site.index), term);
  }
  report_faults();
}
