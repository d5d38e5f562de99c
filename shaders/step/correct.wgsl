// The velocity correction q = q̂ − τ Dπ, which with the new σ completes a stage.
// From the host: COMPLETES_STAGE, false only while a tableau has more later stages than one dispatch can bind.
// #include common/control
// #include pressure/iterate
// #include step/later-stages

@group(0) @binding(0) var<storage, read_write> stage: array<Stored>;
// π, up to a constant on each sublattice.
@group(0) @binding(1) var<storage, read> work: array<f32>;
@group(0) @binding(2) var<storage, read> sigma: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let run = run_of(invocation);
  if (control.phase != STEPPING || !run.exists) { return; }
  let ratios = control.dt * row.diagonal * settings.inverseWidths;
  let shift = shift_of(run);

  for (var site = run.first; within(run, site); site = next(site)) {
    let known = unpack(stage[site.index]);
    let solved = latest_sigma(site.index, shift, known.w);
    check_density(site.index, density(solved));

    var change = vec4f(0.0, 0.0, 0.0, solved - known.w);
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      for (var j = 0; j < REACH; j++) { // unrolled
        change[axis] -= WEIGHTS[j] * ratios[axis] * (work[neighbour(site, axis, j + 1)] - work[neighbour(site, axis, -j - 1)]);
      }
    }
    add_to_later_stages(site.index, vec4f(), change);
    if (COMPLETES_STAGE) { stage[site.index] = pack(vec4f(known.xyz + change.xyz, solved)); }
  }
  report_faults();
}
