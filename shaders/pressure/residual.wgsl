// The residual of the pressure equation at the latest σ.
// #include generated/sums
// #include pressure/laplacian
// #include pressure/divergence

// π
@group(0) @binding(2) var<storage, read> operand: array<f32>;
@group(0) @binding(3) var<storage, read> sigma: array<f32>;
@group(0) @binding(4) var<storage, read> slope: array<f32>;
@group(0) @binding(5) var<storage, read_write> residual: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != LINEARISING) { return; }
  let factor = factors();
  var sums = vec4f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    let r = factor.sigma * (sigma_in_stage(i) - sigma[i]) - known_divergence(site, factor) + factor.laplacian * laplacian(site, operand[i]);
    residual[i] = r;
    sums += vec4f(r, slope[i], 0.0, 0.0);
  }
  leave_sums(invocation, strip, sums);
}
