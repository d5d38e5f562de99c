// Opens a Newton step: evaluates π and σ′(π) at the latest σ.
// #include common/read-state for stage
// #include pressure/latest-sigma
// #include reductions/maxima

@group(0) @binding(0) var<storage, read> stage: array<StateEntry>;
@group(0) @binding(1) var<storage, read_write> pi: array<f32>;
@group(0) @binding(2) var<storage, read_write> sigma: array<f32>;
@group(0) @binding(3) var<storage, read_write> slope: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != LINEARISING) { return; }
  let shift = shift_of(strip);
  var sigmaRange = vec2f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let latest = latest_sigma(site.index, shift, sigma_in_stage(site.index));
    sigma[site.index] = latest;
    pi[site.index] = pressure(latest);
    slope[site.index] = 1.0 / stiffness(latest);
    sigmaRange = max(sigmaRange, vec2f(latest, -latest));
  }
  raise(SIGMA_ABOVE, sigmaRange.x);
  raise(SIGMA_BELOW, sigmaRange.y);
  finish_maxima(invocation);
}
