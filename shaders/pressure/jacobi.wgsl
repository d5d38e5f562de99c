// Jacobi sweeps on (ε² σ′ − τ² D·D) δ = r, from `operand` to `swept`.
// #include pressure/equation
// #include pressure/laplacian
// #include pressure/null-modes

@group(0) @binding(0) var<storage, read> residual: array<f32>;
@group(0) @binding(1) var<storage, read> slope: array<f32>;
@group(0) @binding(2) var<storage, read> operand: array<f32>;
@group(0) @binding(3) var<storage, read_write> swept: array<f32>;

// From δ = 0. The shift takes off the residual's null modes, which are only rounding.
@compute @workgroup_size(WORKGROUP_SIZE)
fn first_sweep(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.nextKernelRuns == 0u || !strip.exists) { return; }
  let factor = factors();
  let shift = shift_of(strip);

  for (var site = strip.first; within(strip, site); site = next(site)) {
    swept[site.index] = (residual[site.index] - shift) / diagonal(factor, slope[site.index]);
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn sweep(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != ITERATING || !strip.exists) { return; }
  let factor = factors();
  let shift = shift_of(strip);

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let centre = operand[site.index];
    let neighbours = laplacian(site, centre) + settings.middleEigenvalue * centre;
    swept[site.index] = (residual[site.index] - shift + factor.laplacian * neighbours) / diagonal(factor, slope[site.index]);
  }
}
