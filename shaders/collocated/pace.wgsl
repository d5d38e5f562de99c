// The step's controller reads what collocated/survey-cell has found, as in src/cpu/collocated/survey.ts.
// #include common/gas

fn take_pace() -> Pace {
  let crossingRate = take(CROSSING_RATE);
  let highest = take(SIGMA_ABOVE);
  let lowest = -take(SIGMA_BELOW);
  let stiffnesses = vec2f(min(stiffness(lowest), stiffness(highest)), max(stiffness(lowest), stiffness(highest)));
  let sound = sqrt(stiffnesses.y);
  let acousticRate = sound / inertia(lowest) * settings.largestInverseWidth * settings.mach * (highest - lowest);
  let shocked = take(SHOCK_SWITCH);
  var advectionRate = 2.0 * flow_rate(crossingRate);
  if (FLUX == SKEW) {
    let mach = settings.mach * sqrt(take(SPEED_SQUARED) / stiffnesses.x);
    let forMach = min(2.0, 1.0 + settings.machSlope * (mach - settings.machOnset));
    advectionRate = max(max(1.0 + shocked, forMach), settings.leastFactor) * max(take(CROSSING_SUM), flow_rate(crossingRate));
  }
  control.momentumFlux = take(MOMENTUM_FLUX);
  return Pace(crossingRate, advectionRate, shocked, stiffnesses.y * take(SIGMA_SLOPE), acousticRate, sound);
}
