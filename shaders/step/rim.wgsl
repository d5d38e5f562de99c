// All explicit terms of one stage, in the cells whose stencils reach a body or an open side. These are few, so the other
// kernels can take the grid for an empty box, at full speed, and leave them out.
// #include common/invocation
// #include generated/sources
// #include geometry/rim
// #include geometry/surface-flow
// #include step/later-stages

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = number_of(invocation);
  if (control.phase != STEPPING || number >= rim.count) { return; }
  let site = site_of(i32(geometry[rim.first + number]));
  var term = vec4f(source_rate(site) + carried_momentum(site.index, -1), 0.0);
  // Not unrolled: SwiftShader's time to compile a kernel grows much faster than its length.
  for (var axis = 0; axis < DIM; axis++) {
    let fluxes = fluxes_on_rim(site, axis);
    term += (fluxes[0] - fluxes[1]) * component(settings.inverseWidths, axis);
  }
  add_to_later_stages(site.index, state_in_stage(site.index), control.dt * term);
  report_faults();
}
