// The gas law in the enthalpy ψ, as in src/model/enthalpy.ts.
// #include common/gas
// #include common/operations

const IS_LINEAR: bool = FROM_HOST;
// Whether γ = 2.
const IS_WATER_LIKE: bool = FROM_HOST;

// log(1 + x)/x and (eˣ − 1)/x
fn log_ratio(x: f32) -> f32 { return select(log_of_one_plus(x) / x, 1.0, abs(x) < 1e-9); }
fn exp_ratio(x: f32) -> f32 { return select(exp_minus_one(x) / x, 1.0, abs(x) < 1e-9); }

// dσ/dψ at rest.
fn softness(rest: f32) -> f32 {
  return select(rest / rest_stiffness(rest), settings.referenceDensity / settings.referenceStiffness, IS_WATER_LIKE);
}

fn enthalpy_of(sigma: f32, rest: f32) -> f32 {
  if (IS_LINEAR) { return sigma / softness(rest); }
  let x = max(compression(rest, sigma), THINNEST - 1.0);
  return sigma / softness(rest) * log_ratio(x) * exp_ratio((settings.gamma - 1.0) * x * log_ratio(x));
}

// σ in x, and dσ/dψ in y.
fn sigma_and_slope(psi: f32, rest: f32) -> vec2f {
  let soft = softness(rest);
  if (IS_LINEAR) { return soft * vec2f(psi, 1.0); }
  let load = compression(rest, soft * psi);
  let valid = max(load, settings.thinnestLoad);
  let raised = (settings.gamma - 1.0) * valid;
  let ratio = log_ratio(raised) * exp_ratio(valid * log_ratio(raised));
  let slope = (1.0 + ratio * valid) / (1.0 + raised);
  return soft * vec2f(psi * select(slope + (ratio - slope) * valid / load, ratio, load == valid), slope);
}

// dp/dρ
fn stiffness_at(density: f32) -> f32 {
  if (IS_WATER_LIKE) { return settings.referenceStiffness * max(density / settings.referenceDensity, 1e-12); }
  return settings.referenceStiffness * pow(max(density / settings.referenceDensity, 1e-12), settings.gamma - 1.0);
}

fn sound_at(density: f32) -> f32 {
  return sqrt(stiffness_at(density)) / max(settings.mach, 1e-15);
}
