// Where the latest σ of a pressure solve is. The including kernel binds `work` and `sigma`.
// #include common/gas
// #include pressure/equation
// #include pressure/shift

fn latest_sigma(index: i32, shift: f32, known: f32) -> f32 {
  if (control.sigmaSource == FROM_FOURIER) { return work[index] / settings.referenceStiffness - shift; }
  if (control.sigmaSource == FROM_NEWTON) { return sigma[index]; }
  return known;
}
