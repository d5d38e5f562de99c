// The sums for the energies of src/analysis/helmholtz.ts. Between the two kernels a Fourier solve turns `potential` from
// −D·u into the potential of the gradient part of u, times the middle eigenvalue.
// #include generated/sums
// #include generated/slopes

@group(0) @binding(1) var<storage, read_write> potential: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn diverge(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (!strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) { potential[site.index] = -divergence_at(site); }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sum_squares(invocation: Invocation) {
  let strip = strip_of(invocation);
  var sums = vec4f();
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let sigma = sigma_in_stage(site.index) + lift_at(site.index);
    let velocity = flow_in(site.index).xyz;
    let stretches = stretches_at(site);
    // Summed by parts, |Dφ|² is −φ D·u.
    sums += stretches.x * stretches.y * stretches.z * vec4f(sigma, sigma * sigma, dot(velocity, velocity), -potential[site.index] * divergence_at(site) / settings.middleEigenvalue);
  }
  leave_sums(invocation, strip, sums);
}
