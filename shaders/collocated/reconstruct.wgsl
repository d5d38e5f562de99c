// Reconstruction of the states at the faces.
// #include common/grid
// #include common/settings

const RECONSTRUCTION: i32 = FROM_HOST;
const NONE: i32 = FROM_HOST;
const CENTRAL: i32 = FROM_HOST;
const CWENO: i32 = FROM_HOST;

const CWENO_DELTA = 1e-6;

// Weights come from the slopes of q and ρ, not of σ, each over its typical size.
fn slope_scale(axis: i32) -> vec4f {
  return component(settings.inverseWidths, axis) * settings.slopeWeights.xxxy;
}

// MUSCL: how much a state rises across its cell.
fn rise(behind: vec4f, centre: vec4f, ahead: vec4f, axis: i32) -> vec4f {
  if (RECONSTRUCTION == NONE) { return vec4f(); }
  if (RECONSTRUCTION == CENTRAL) { return 0.5 * (ahead - behind); }

  let scale = slope_scale(axis);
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

fn roughness(curvature: vec4f, slope: vec4f, scale: vec4f) -> vec4f {
  return CWENO_DELTA + 13.0 / 12.0 * (scale * curvature) * (scale * curvature) + 0.25 * (scale * slope) * (scale * slope);
}

// The value at the face between c and d, from five cells in the direction of the wind: linear, or with WENO-Z weights.
// It is built from differences, so that a constant comes out exactly.
fn upwind_fifth(a: vec4f, b: vec4f, c: vec4f, d: vec4f, e: vec4f, axis: i32) -> vec4f {
  let rises = array(b - a, c - b, d - c, e - d);
  var weights = array(vec4f(0.1), vec4f(0.6), vec4f(0.3));
  if (RECONSTRUCTION == CWENO) {
    let scale = slope_scale(axis);
    let left = roughness(rises[1] - rises[0], 3.0 * rises[1] - rises[0], scale);
    let right = roughness(rises[3] - rises[2], rises[3] - 3.0 * rises[2], scale);
    let contrast = abs(left - right);
    weights[0] *= 1.0 + contrast / left;
    weights[1] *= 1.0 + contrast / roughness(rises[2] - rises[1], rises[1] + rises[2], scale);
    weights[2] *= 1.0 + contrast / right;
  }
  let sum = weights[0] * (5.0 * rises[1] - 2.0 * rises[0]) + weights[1] * (rises[1] + 2.0 * rises[2]) + weights[2] * (4.0 * rises[2] - rises[3]);
  return c + sum / (6.0 * (weights[0] + weights[1] + weights[2]));
}
