// Starts the stages from Wⁿ where advection cannot do it in passing: in a tableau that solves first (type A), or one
// that weighs the pressure of Wⁿ (CN). From the host: USES_PRESSURE.
// #include common/control
// #include common/gas
// #include common/run
// #include step/later-stages

@group(0) @binding(0) var<storage, read> stage: array<Stored>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let run = run_of(invocation);
  if (control.phase != STEPPING || !run.exists) { return; }

  for (var site = run.first; within(run, site); site = next(site)) {
    var term = vec4f();
    if (USES_PRESSURE) {
      for (var axis = 0; axis < DIM; axis++) { // unrolled
        for (var j = 0; j < REACH; j++) { // unrolled
          let difference = pressure(stage[neighbour(site, axis, j + 1)][SIGMA]) - pressure(stage[neighbour(site, axis, -j - 1)][SIGMA]);
          term[axis] -= control.dt * WEIGHTS[j] * settings.inverseWidths[axis] * difference;
        }
      }
    }
    add_to_later_stages(site.index, unpack(stage[site.index]), term);
  }
  report_faults();
}
