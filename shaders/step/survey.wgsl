// Checks a new state, and finds the extremes that decide the next Δt.
// #include common/control
// #include common/faults
// #include common/gas
// #include common/run
// #include common/state
// #include step/shock-switch

@group(0) @binding(0) var<storage, read> stage: array<Stored>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let run = run_of(invocation);
  if (control.phase != STEPPING || !run.exists) { return; }
  var crossingRate = 0.0;
  var push = 0.0;
  var shocked = 0.0;
  var momentumFlux = 0.0;
  var sigmaRange = vec2f();

  for (var site = run.first; within(run, site); site = next(site)) {
    let state = unpack(stage[site.index]);
    check_overflow(site.index, state);
    check_density(site.index, density(state.w));
    let volume = 1.0 / density(state.w);
    sigmaRange = max(sigmaRange, vec2f(state.w, -state.w));
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let inverseWidth = settings.inverseWidths[axis];
      let ahead = stage[neighbour(site, axis, 1)][SIGMA];
      let behind = stage[neighbour(site, axis, -1)][SIGMA];
      // Without the momentum, which can only lower it.
      if (SHOCKS) { shocked = max(shocked, shock_switch(vec4f(vec3f(), behind), state, vec4f(vec3f(), ahead))); }
      crossingRate = max(crossingRate, abs(state[axis]) * volume * inverseWidth);
      push = max(push, abs(ahead - behind) * volume * (0.5 * inverseWidth * inverseWidth));
      momentumFlux = max(momentumFlux, state[axis] * state[axis] * volume);
    }
  }
  report_faults();
  raise(CROSSING_RATE, crossingRate);
  raise(PUSH, push);
  if (SHOCKS) { raise(SHOCK_SWITCH, shocked); }
  raise(MOMENTUM_FLUX, momentumFlux);
  raise(SIGMA_ABOVE, sigmaRange.x);
  raise(SIGMA_BELOW, sigmaRange.y);
}
