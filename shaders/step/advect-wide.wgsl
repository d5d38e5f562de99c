// The explicit term of one stage, −Δt Σ δ𝓕/Δx, for the schemes with a wider stencil than step/advect slides along.
// #include common/run
// #include step/face-flux
// #include step/later-stages

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let run = run_of(invocation);
  if (control.phase != STEPPING || !run.exists) { return; }
  let ratios = control.dt * settings.inverseWidths;
  var inflow = face_flux(stencil_at(run.first, RUN_AXIS, 0), RUN_AXIS);

  for (var site = run.first; within(run, site); site = next(site)) {
    let outflow = face_flux(stencil_at(site, RUN_AXIS, 1), RUN_AXIS);
    var term = (inflow - outflow) * ratios[RUN_AXIS];
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      if (axis != RUN_AXIS) {
        term += (face_flux(stencil_at(site, axis, 0), axis) - face_flux(stencil_at(site, axis, 1), axis)) * ratios[axis];
      }
    }
    add_to_later_stages(site.index, unpack(stage[site.index]), term);
    inflow = outflow;
  }
  report_faults();
}
