// The gas law p = ρ^γ in the deviations σ = (ρ − ρ₀)/ε² and π = (p − ρ₀^γ)/ε², as in src/model/gas.ts.
// #include common/settings

// Below this share of ρ₀ the law goes on as a straight line.
const THINNEST: f32 = FROM_HOST;
const SERIES_TERMS = 9;

// The density that relates q to u.
fn inertia(sigma: f32) -> f32 {
  return settings.referenceDensity + settings.compressibility * sigma;
}

// (ρ − ρ₀)/ρ₀
fn compression(sigma: f32) -> f32 {
  return sigma * (settings.compressibility / settings.referenceDensity);
}

fn relative_density(sigma: f32) -> f32 {
  return max(1.0 + compression(sigma), THINNEST);
}

// dπ/dσ
fn stiffness(sigma: f32) -> f32 {
  return settings.referenceStiffness * pow(relative_density(sigma), settings.gamma - 1.0);
}

// π(σ) = π′(0) σ ((1 + x)^γ − 1)/γx, with x the compression.
fn pressure(sigma: f32) -> f32 {
  let gamma = settings.gamma;
  let x = compression(sigma);
  if (abs(x) * max(1.0, gamma) < 0.25) {
    // WGSL has neither log1p nor expm1, so small x takes the binomial series.
    var series = 1.0;
    for (var k = 0; k < SERIES_TERMS; k++) { // unrolled
      series = 1.0 + series * x * ((gamma - f32(SERIES_TERMS - k)) * (1.0 / f32(SERIES_TERMS - k + 1)));
    }
    return settings.referenceStiffness * sigma * series;
  }
  let base = relative_density(sigma);
  let slope = stiffness(sigma);
  let rise = slope * base - settings.referenceStiffness + gamma * slope * (1.0 + x - base);
  return sigma * rise / (gamma * x);
}

// How far π(σ + change) is from its tangent, π(σ) + `rise`. The second-order term has no rounding floor, as a
// difference of two pressures would.
fn gas_law_error(sigma: f32, change: f32, rise: f32) -> f32 {
  return abs(0.5 * (settings.gamma - 1.0) * compression(change) / relative_density(sigma) * rise);
}
