// See src/scheme/supply-rates.ts.
// #include common/settings

fn supply_rate(supply: f32, depth: f32) -> f32 {
  let spreading = pow(max(settings.gravity * supply * settings.largestInverseWidth * settings.largestInverseWidth, 1e-30), 1.0 / 3.0);
  return min(spreading, 2.0 * supply / max(depth, 1e-30));
}
