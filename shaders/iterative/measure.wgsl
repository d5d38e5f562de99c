// The first half of an iteration of conjugate gradients: the operator times z, and the two dot products.
// #include common/control
// #include generated/sums
// #include pressure/equation
// #include pressure/laplacian

@group(0) @binding(0) var<storage, read> slope: array<f32>;
@group(0) @binding(1) var<storage, read> residual: array<f32>;
// z
@group(0) @binding(2) var<storage, read> operand: array<f32>;
@group(0) @binding(3) var<storage, read_write> product: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != ITERATING) { return; }
  let factor = factors();
  var sums = vec2f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    let z = operand[i];
    let w = select(factor.sigma * slope[i] * z - factor.laplacian * laplacian(site, z), 0.0, is_skipped(i));
    product[i] = w;
    sums += z * vec2f(residual[i], w);
  }
  leave_sums(invocation, strip, vec4f(sums, 0.0, 0.0));
}
