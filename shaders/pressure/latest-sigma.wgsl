// The latest σ of a pressure solve: σ̂ at first, then the tangent of the gas law at the first Fourier solve's π, then
// Newton's iterate. The including kernel binds `pi` and `sigma`.
// #include common/gas
// #include pressure/equation
// #include pressure/null-modes

// True if the host has allowed for no Newton step after the Fourier solve, which saves a load.
const FOURIER_ONLY: bool = FROM_HOST;

fn latest_sigma(index: i32, shift: f32, known: f32) -> f32 {
  if (FOURIER_ONLY || control.sigmaSource == FROM_FOURIER) { return pi[index] / settings.referenceStiffness - shift; }
  if (control.sigmaSource == FROM_NEWTON) { return sigma[index]; }
  return known;
}
