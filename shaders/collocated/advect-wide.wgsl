// The explicit term of one stage, −Δt Σ δ𝓕/Δx, for the schemes with a wider stencil than collocated/advect slides along.
// #include common/strip
// #include collocated/face-flux
// #include collocated/later-stages

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  let ratios = control.dt * settings.inverseWidths;
  var lowerFlux = face_flux(cells_round_face(strip.first, STRIP_AXIS, 0), STRIP_AXIS);

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let upperFlux = face_flux(cells_round_face(site, STRIP_AXIS, 1), STRIP_AXIS);
    var term = (lowerFlux - upperFlux) * ratios[STRIP_AXIS];
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      if (axis != STRIP_AXIS) {
        term += (face_flux(cells_round_face(site, axis, 0), axis) - face_flux(cells_round_face(site, axis, 1), axis)) * ratios[axis];
      }
    }
    add_to_later_stages(site.index, state_in_stage(site.index), term);
    lowerFlux = upperFlux;
  }
  report_faults();
}
