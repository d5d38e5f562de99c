// MUSCL reconstruction: how much a state rises across its cell. From the host: RECONSTRUCTION and its values.
// #include common/grid
// #include common/settings

const CWENO_DELTA = 1e-6;

fn rise(behind: vec4f, centre: vec4f, ahead: vec4f, axis: i32) -> vec4f {
  if (RECONSTRUCTION == NONE) { return vec4f(); }
  if (RECONSTRUCTION == CENTRAL) { return 0.5 * (ahead - behind); }

  // CWENO weighs by the slopes of q and ρ, not of σ.
  let scale = component(settings.inverseWidths, axis) * vec4f(1.0, 1.0, 1.0, settings.machSquared);
  let left = centre - behind;
  let right = ahead - centre;
  let leftRoughness = CWENO_DELTA + (scale * left) * (scale * left);
  let rightRoughness = CWENO_DELTA + (scale * right) * (scale * right);
  // The weights are roughness⁻². Scaled to sum to about one, their squares cannot overflow.
  let rightShare = leftRoughness / (leftRoughness + rightRoughness);
  let leftShare = 1.0 - rightShare;
  let leftWeight = leftShare * leftShare;
  let rightWeight = rightShare * rightShare;
  return (leftWeight * left + rightWeight * right) / (leftWeight + rightWeight);
}
