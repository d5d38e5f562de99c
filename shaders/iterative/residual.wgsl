// The residual of the pressure equation at the latest σ, and the size of q̂ that it is measured against.
// #include iterative/search
// #include pressure/divergence
// #include pressure/laplacian

// π
@group(0) @binding(2) var<storage, read> operand: array<f32>;
@group(0) @binding(3) var<storage, read_write> sigma: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING && control.phase != LINEARISING) { return; }
  let factor = factors();
  let taken = uptake(factor);
  var sizes = vec4f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    let known = state_in_stage(i);
    let latest = sigma[i];
    let unbalanced = factor.sigma * (known.w - latest) - known_divergence(site, factor) + factor.laplacian * laplacian(site, operand[i]);
    let r = select(unbalanced, 0.0, is_skipped(i));
    store_residual(i, r, factor, 1.0 / stiffness(latest));
    if (taken > 0.0) { sigma[i] = latest + taken * r; }
    sizes = max(sizes, abs(vec4f(known.xyz, r)));
  }
  raise(KNOWN_MOMENTUM, max(sizes.x, max(sizes.y, sizes.z)));
  raise(RESIDUAL_SIZE, sizes.w);
  finish_maxima(invocation);
}
