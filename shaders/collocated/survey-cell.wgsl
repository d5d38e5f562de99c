// Checks the cells of a new state, and finds the extremes that decide the next Δt: see `Pace` in
// src/scheme/step-control.ts. The including kernel defines `surveyed_sigma(site, axis, offset)` for the neighbours.
// #include common/faults
// #include common/gas
// #include common/strip
// #include reductions/maxima
// #include collocated/scheme
// #include collocated/shock-switch

struct Survey {
  crossingRate: f32,
  crossingSum: f32,
  speedSquared: f32,
  sigmaSlope: f32,
  shockSwitch: f32,
  momentumFlux: f32,
  // Above 0 (x), and below (y).
  sigmaRange: vec2f,
}

var<private> most: Survey;

fn survey_cell(site: Site, state: vec4f) {
  check_overflow(site.index, state);
  check_density(site.index, inertia(state.w) - settings.dryDensity);
  let volume = 1.0 / inertia(state.w);
  let velocity = state.xyz * volume;
  most.sigmaRange = max(most.sigmaRange, vec2f(state.w, -state.w));
  most.crossingSum = max(most.crossingSum, dot(abs(velocity), settings.inverseWidths));
  most.speedSquared = max(most.speedSquared, dot(velocity, velocity));
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    let inverseWidth = settings.inverseWidths[axis];
    let ahead = surveyed_sigma(site, axis, 1);
    let behind = surveyed_sigma(site, axis, -1);
    // Without the momentum, which can only lower it.
    if (SHOCKS) { most.shockSwitch = max(most.shockSwitch, shock_switch(vec4f(vec3f(), behind), state, vec4f(vec3f(), ahead), axis)); }
    most.crossingRate = max(most.crossingRate, abs(velocity[axis]) * inverseWidth);
    most.sigmaSlope = max(most.sigmaSlope, abs(ahead - behind) * volume * (0.5 * inverseWidth * inverseWidth));
    most.momentumFlux = max(most.momentumFlux, state[axis] * state[axis] * volume);
  }
}

fn report_survey(invocation: Invocation) {
  raise(CROSSING_RATE, most.crossingRate);
  raise(SIGMA_SLOPE, most.sigmaSlope);
  if (SHOCKS) { raise(SHOCK_SWITCH, most.shockSwitch); }
  if (FLUX == SKEW) {
    raise(CROSSING_SUM, most.crossingSum);
    raise(SPEED_SQUARED, most.speedSquared);
  }
  raise(MOMENTUM_FLUX, most.momentumFlux);
  raise(SIGMA_ABOVE, most.sigmaRange.x);
  raise(SIGMA_BELOW, most.sigmaRange.y);
  finish_maxima(invocation);
}
