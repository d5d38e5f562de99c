// Checks a new state, and finds the extremes that decide the next Δt: see `Survey` in src/scheme/step-control.ts.
// #include common/control
// #include common/faults
// #include common/stage
// #include common/strip
// #include step/scheme
// #include step/shock-switch

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING || !strip.exists) { return; }
  var crossingRate = 0.0;
  var sigmaSlope = 0.0;
  var shocked = 0.0;
  var momentumFlux = 0.0;
  var summed = vec2f();
  var sigmaRange = vec2f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let state = state_in_stage(site.index);
    check_overflow(site.index, state);
    check_density(site.index, inertia(state.w));
    let volume = 1.0 / inertia(state.w);
    sigmaRange = max(sigmaRange, vec2f(state.w, -state.w));
    let velocity = state.xyz * volume;
    summed = max(summed, vec2f(dot(abs(velocity), settings.inverseWidths), dot(velocity, velocity)));
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      let inverseWidth = settings.inverseWidths[axis];
      let ahead = sigma_of(neighbour(site, axis, 1));
      let behind = sigma_of(neighbour(site, axis, -1));
      // Without the momentum, which can only lower it.
      if (SHOCKS) { shocked = max(shocked, shock_switch(vec4f(vec3f(), behind), state, vec4f(vec3f(), ahead), axis)); }
      crossingRate = max(crossingRate, abs(state[axis]) * volume * inverseWidth);
      sigmaSlope = max(sigmaSlope, abs(ahead - behind) * volume * (0.5 * inverseWidth * inverseWidth));
      momentumFlux = max(momentumFlux, state[axis] * state[axis] * volume);
    }
  }
  report_faults();
  raise(CROSSING_RATE, crossingRate);
  raise(SIGMA_SLOPE, sigmaSlope);
  if (SHOCKS) { raise(SHOCK_SWITCH, shocked); }
  if (FLUX == SKEW) {
    raise(CROSSING_SUM, summed.x);
    raise(SPEED_SQUARED, summed.y);
  }
  raise(MOMENTUM_FLUX, momentumFlux);
  raise(SIGMA_ABOVE, sigmaRange.x);
  raise(SIGMA_BELOW, sigmaRange.y);
}
