// The right side of the pressure equation, for a first Newton step from π = 0. Its operator has constant
// coefficients, so one Fourier solve inverts it. At low Mach number no other step is needed.
// #include generated/sums
// #include pressure/divergence

// The Fourier solve turns the right side into π, in place.
@group(0) @binding(2) var<storage, read_write> pi: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING) { return; }
  let factor = factors();
  var mass = 0.0;

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let known = sigma_in_stage(site.index);
    pi[site.index] = factor.sigma * known - known_divergence(site, factor);
    mass += known;
  }
  leave_sums(invocation, strip, vec4f(mass, 0.0, 0.0, 0.0));
}
