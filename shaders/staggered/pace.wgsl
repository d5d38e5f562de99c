// The step's controller reads what staggered/survey has found. Where a slot speaks of σ, it has ψ.

fn take_pace() -> Pace {
  let acousticRate = settings.mach * take(SOFTNESS) * (take(SIGMA_ABOVE) + take(SIGMA_BELOW)) * settings.largestInverseWidth;
  let advectionRate = max(take(CROSSING_SUM), settings.leastFactor * settings.sideRate);
  return Pace(take(CROSSING_RATE), advectionRate, 0.0, take(SIGMA_SLOPE), acousticRate, take(SOUND_SPEED));
}
