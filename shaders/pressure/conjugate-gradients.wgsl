// Conjugate gradients on (ε² σ′ − τ² D·D) δ = r, in the form of Chronopoulos and Gear, which needs one reduction an
// iteration. Each direction is shifted on each sublattice so that it conserves mass, Σ σ′ p = 0. That removes the
// null modes of D·D, whose eigenvalues ε² σ′ would vanish with ε.
// #include generated/sums
// #include pressure/equation
// #include pressure/laplacian
// #include pressure/null-modes

// Otherwise the diagonal preconditions.
const PRECONDITIONED_BY_FOURIER: bool = FROM_HOST;

@group(0) @binding(0) var<storage, read> slope: array<f32>;
@group(0) @binding(1) var<storage, read_write> residual: array<f32>;
@group(0) @binding(2) var<storage, read_write> delta: array<f32>;
// The preconditioned residual z, and the operator times z.
@group(0) @binding(3) var<storage, read_write> operand: array<f32>;
@group(0) @binding(4) var<storage, read_write> product: array<f32>;
// The search direction p, and the operator times p.
@group(0) @binding(5) var<storage, read_write> direction: array<f32>;
@group(0) @binding(6) var<storage, read_write> directionProduct: array<f32>;

// The Fourier solve follows, in place.
fn store_residual(i: i32, r: f32, factor: Factors) {
  residual[i] = r;
  if (PRECONDITIONED_BY_FOURIER) { operand[i] = r; } else { operand[i] = r / diagonal(factor, slope[i]); }
}

// The shift takes off the residual's null modes, which are only rounding.
@compute @workgroup_size(WORKGROUP_SIZE)
fn begin(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.nextKernelRuns == 0u || !strip.exists) { return; }
  let factor = factors();
  let shift = shift_of(strip);

  for (var site = strip.first; within(strip, site); site = next(site)) {
    store_residual(site.index, residual[site.index] - shift, factor);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn measure(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != ITERATING) { return; }
  let factor = factors();
  var sums = vec4f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    let z = operand[i];
    let mass = slope[i] * z;
    let w = factor.sigma * mass - factor.laplacian * laplacian(site, z);
    product[i] = w;
    sums += vec4f(mass, residual[i] * z, w * z, 0.0);
  }
  leave_sums(invocation, strip, sums);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn update(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.nextKernelRuns == 0u || !strip.exists) { return; }
  let factor = factors();
  let shift = shift_of(strip);

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    var p = operand[i] - shift;
    var s = product[i] - factor.sigma * slope[i] * shift;
    var sum = 0.0;
    if (control.iterations > 1u) {
      p += control.beta * direction[i];
      s += control.beta * directionProduct[i];
      sum = delta[i];
    }
    direction[i] = p;
    directionProduct[i] = s;
    delta[i] = sum + control.alpha * p;
    store_residual(i, residual[i] - control.alpha * s, factor);
  }
}
