// The gas law p = ρ^γ in the deviations σ = (ρ − ρ₀)/ε² and π = (p − ρ₀^γ)/ε², as in src/model/gas.ts.
// #include common/settings

// Below this share of ρ₀ the law goes on as a straight line.
const THINNEST: f32 = FROM_HOST;
const SERIES_TERMS = 9;

// Over terrain each cell has a density at `rest` of its own. The functions without that argument take ρ₀.
const HAS_TERRAIN: bool = FROM_HOST;

// Whether it is water that may fall dry, as in src/model/wetting.ts. Its density at rest may then be 0.
const WETS: bool = FROM_HOST;
const DEPTH_ROUNDING: f32 = FROM_HOST;

// The density that relates q to u.
fn inertia_over(rest: f32, sigma: f32) -> f32 {
  let density = rest + settings.compressibility * sigma;
  return select(density, 0.0, WETS && density <= DEPTH_ROUNDING * abs(rest));
}

// Of a state, which has q in xyz and σ in w.
fn velocity_over(rest: f32, state: vec4f) -> vec3f {
  let density = inertia_over(rest, state.w);
  return state.xyz / select(density, 1.0, WETS && density == 0.0);
}

// (ρ − ρ̄)/ρ̄
fn compression(rest: f32, sigma: f32) -> f32 {
  return sigma * (settings.compressibility / rest);
}

fn relative_density(rest: f32, sigma: f32) -> f32 {
  return max(1.0 + compression(rest, sigma), THINNEST);
}

fn rest_stiffness(rest: f32) -> f32 {
  if (!HAS_TERRAIN) { return settings.referenceStiffness; }
  return settings.referenceStiffness * pow(rest / settings.referenceDensity, settings.gamma - 1.0);
}

// dπ/dσ
fn stiffness_over(rest: f32, sigma: f32) -> f32 {
  if (WETS) { return settings.gravity * settings.compressibility * max(inertia_over(rest, sigma), settings.film); }
  return rest_stiffness(rest) * pow(relative_density(rest, sigma), settings.gamma - 1.0);
}

// π(σ) = π′(0) σ ((1 + x)^γ − 1)/γx, with x the compression.
fn pressure_over(rest: f32, sigma: f32) -> f32 {
  if (WETS) { return settings.gravity * settings.compressibility * sigma * (rest + 0.5 * settings.compressibility * sigma); }
  let gamma = settings.gamma;
  let x = compression(rest, sigma);
  if (abs(x) * max(1.0, gamma) < 0.25) {
    // WGSL has neither log1p nor expm1, so small x takes the binomial series.
    var series = 1.0;
    for (var k = 0; k < SERIES_TERMS; k++) { // unrolled
      series = 1.0 + series * x * ((gamma - f32(SERIES_TERMS - k)) * (1.0 / f32(SERIES_TERMS - k + 1)));
    }
    return rest_stiffness(rest) * sigma * series;
  }
  let base = relative_density(rest, sigma);
  let slope = stiffness_over(rest, sigma);
  let rise = slope * base - rest_stiffness(rest) + gamma * slope * (1.0 + x - base);
  return sigma * rise / (gamma * x);
}

fn inertia(sigma: f32) -> f32 { return inertia_over(settings.referenceDensity, sigma); }
fn stiffness(sigma: f32) -> f32 { return stiffness_over(settings.referenceDensity, sigma); }
fn pressure(sigma: f32) -> f32 { return pressure_over(settings.referenceDensity, sigma); }

// How far π(σ + change) is from its tangent, π(σ) + `rise`. The second-order term has no rounding floor, as a
// difference of two pressures would.
fn gas_law_error(sigma: f32, change: f32, rise: f32) -> f32 {
  return abs(0.5 * (settings.gamma - 1.0) * compression(settings.referenceDensity, change) / relative_density(settings.referenceDensity, sigma) * rise);
}
