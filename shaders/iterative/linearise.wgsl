// Opens a Newton step: evaluates π and σ′(π) at the latest σ, which at first is that of the stage before.
// #include common/control
// #include common/gas
// #include common/read-state for guess
// #include common/strip
// #include geometry/cells

@group(0) @binding(0) var<storage, read> guess: array<f32>;
@group(0) @binding(1) var<storage, read_write> pi: array<f32>;
@group(0) @binding(2) var<storage, read_write> sigma: array<f32>;
// It stays 0 in solid cells, and so no kernel changes their σ.
@group(0) @binding(3) var<storage, read_write> slope: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if ((control.phase != STEPPING && control.phase != LINEARISING) || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    if (control.phase == STEPPING) { sigma[site.index] = sigma_in_guess(site.index); }
    let latest = sigma[site.index];
    pi[site.index] = pressure(latest);
    slope[site.index] = select(1.0 / stiffness(latest), 0.0, is_skipped(site.index));
  }
}
