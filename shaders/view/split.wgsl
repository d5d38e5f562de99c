// The sums for the energies of src/analysis/helmholtz.ts. Between the two kernels a Fourier solve turns `work` from
// −D·u into the potential of the gradient part of u, times the middle eigenvalue.
// #include common/partial-sums
// #include view/flow

@group(0) @binding(1) var<storage, read_write> work: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn diverge(invocation: Invocation) {
  let run = run_of(invocation);
  if (!run.exists) { return; }
  for (var site = run.first; within(run, site); site = next(site)) { work[site.index] = -divergence_at(site); }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sum_squares(invocation: Invocation) {
  let run = run_of(invocation);
  if (!run.exists) { return; }
  var sums = vec4f();
  for (var site = run.first; within(run, site); site = next(site)) {
    let sigma = stage[site.index][SIGMA];
    let velocity = velocity_at(site.index);
    // Summed by parts, |Dφ|² is −φ D·u.
    sums += vec4f(sigma, sigma * sigma, dot(velocity, velocity), -work[site.index] * divergence_at(site) / settings.middleEigenvalue);
  }
  leave_sums(run, sums);
}
