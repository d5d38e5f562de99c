// As src/scheme/shock-switch.ts, and with its constants, from three states.
// #include common/gas

fn shock_switch(behind: vec4f, centre: vec4f, ahead: vec4f) -> f32 {
  let total = density(behind.w) + 2.0 * density(centre.w) + density(ahead.w);
  let curvature = settings.machSquared * abs((behind.w - centre.w) + (ahead.w - centre.w)) / total;
  let slope = settings.machSquared * abs(ahead.w - behind.w) / total;
  let motion = (ahead.xyz - behind.xyz) * (settings.mach * inverseSqrt(stiffness(centre.w)) / total);
  let steepness = slope * slope + dot(motion, motion);
  let threshold = SHOCK_THRESHOLD * SHOCK_THRESHOLD + SHOCK_SLOPE_SHARE * SHOCK_SLOPE_SHARE * steepness;
  let kink = curvature * curvature / (curvature * curvature + threshold);
  return kink + (1.0 - kink) * saturate((slope + curvature - STRONG_JUMP_FROM) / (STRONG_JUMP_TO - STRONG_JUMP_FROM));
}
