// The right side of the pressure equation, for a first Newton step from π = 0. Its operator has constant
// coefficients, so one Fourier solve inverts it. At low Mach number no other step is needed.
// #include common/partial-sums
// #include pressure/outflow

@group(0) @binding(2) var<storage, read_write> work: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let run = run_of(invocation);
  if (control.phase != STEPPING || !run.exists) { return; }
  let factor = factors();
  var mass = 0.0;

  for (var site = run.first; within(run, site); site = next(site)) {
    let known = stage[site.index][SIGMA];
    work[site.index] = factor.sigma * known - outflow(site, factor);
    mass += known;
  }
  leave_sums(run, vec4f(mass, 0.0, 0.0, 0.0));
}
