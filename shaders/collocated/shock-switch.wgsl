// From 0 in smooth flow to 1 at a jump, from three states. src/scheme/shock-switch.ts explains it and its constants.
// #include common/gas
// #include common/grid

const SHOCK_THRESHOLD: f32 = FROM_HOST;
const SHOCK_SLOPE_SHARE: f32 = FROM_HOST;
const STRONG_JUMP_FROM: f32 = FROM_HOST;
const STRONG_JUMP_TO: f32 = FROM_HOST;
const STEEPEST_FOR_HIGH_ORDER: f32 = FROM_HOST;

fn shock_switch(behind: vec4f, centre: vec4f, ahead: vec4f, axis: i32) -> f32 {
  let total = inertia(behind.w) + 2.0 * inertia(centre.w) + inertia(ahead.w);
  let softness = inverseSqrt(stiffness(centre.w));
  let harmless = component(settings.hydrostaticKinks, axis) * inertia(centre.w) * softness * softness;
  let curvature = max(0.0, settings.machSquared * abs((behind.w - centre.w) + (ahead.w - centre.w)) - harmless) / total;
  let slope = settings.machSquared * abs(ahead.w - behind.w) / total;
  let motion = (ahead.xyz - behind.xyz) * (settings.mach * softness / total);
  let steepness = slope * slope + dot(motion, motion);
  let threshold = SHOCK_THRESHOLD * SHOCK_THRESHOLD + SHOCK_SLOPE_SHARE * SHOCK_SLOPE_SHARE * steepness;
  let kink = curvature * curvature / (curvature * curvature + threshold);
  return kink + (1.0 - kink) * saturate((slope + curvature - STRONG_JUMP_FROM) / (STRONG_JUMP_TO - STRONG_JUMP_FROM));
}

fn contrast_switch(ratio: f32) -> f32 {
  return saturate(2.0 * ratio / STEEPEST_FOR_HIGH_ORDER - 1.0);
}
