// As src/scheme/shock-switch.ts, from three values of σ. From the host: SHOCKS, SHOCK_THRESHOLD.
// #include common/gas

fn shock_switch(behind: f32, centre: f32, ahead: f32) -> f32 {
  let curvature = settings.machSquared * ((behind - centre) + (ahead - centre));
  let sensor = curvature / (density(behind) + 2.0 * density(centre) + density(ahead));
  return sensor * sensor / (sensor * sensor + SHOCK_THRESHOLD * SHOCK_THRESHOLD);
}
