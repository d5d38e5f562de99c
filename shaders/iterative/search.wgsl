// What the kernels of the iterative pressure solve share: see src/scheme/iterative-solve.ts.
// #include common/control
// #include common/gas
// #include common/strip
// #include pressure/equation
// #include reductions/maxima

// Otherwise the diagonal preconditions.
const PRECONDITIONED_BY_FOURIER: bool = FROM_HOST;

@group(0) @binding(6) var<storage, read_write> residual: array<f32>;
// The preconditioned residual z.
@group(0) @binding(7) var<storage, read_write> search: array<f32>;

// The Fourier solve follows, in place. `sigmaSlope` is σ′(π).
fn store_residual(i: i32, r: f32, factor: Factors, sigmaSlope: f32) {
  residual[i] = r;
  if (PRECONDITIONED_BY_FOURIER) { search[i] = r; } else { search[i] = r / diagonal(factor, sigmaSlope); }
}

// How much σ takes up for each unit of residual: see `residualShare`.
fn uptake(factor: Factors) -> f32 {
  let crossed = sqrt(settings.referenceStiffness) * abs(control.dt * row.diagonal) * settings.largestInverseWidth;
  if (crossed >= 2.0 * settings.mach) { return 0.0; }
  return saturate(2.0 - crossed / settings.mach) / factor.sigma;
}
