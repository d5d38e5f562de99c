// Where the latest σ of a pressure solve is. The including kernel binds `work` and `sigma`.
// From the host: FOURIER_ONLY, when it has left no room for further Newton steps.
// #include common/gas
// #include pressure/equation
// #include pressure/shift

fn latest_sigma(index: i32, shift: f32, known: f32) -> f32 {
  if (FOURIER_ONLY || control.sigmaSource == FROM_FOURIER) { return work[index] / settings.referenceStiffness - shift; }
  if (control.sigmaSource == FROM_NEWTON) { return sigma[index]; }
  return known;
}
