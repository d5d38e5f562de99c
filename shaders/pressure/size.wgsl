// The size of the first Fourier solution, which bounds the error of having taken the gas law for linear.
// #include common/control
// #include common/extremes
// #include common/run

@group(0) @binding(0) var<storage, read> work: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let run = run_of(invocation);
  if (control.phase != STEPPING || !run.exists) { return; }
  var size = 0.0;
  for (var site = run.first; within(run, site); site = next(site)) {
    size = max(size, abs(work[site.index]));
  }
  raise(PRESSURE_SIZE, size);
}
