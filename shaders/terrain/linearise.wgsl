// Finds the push, β and dσ/dδ at the latest σ, which at first is that of the stage before.
// #include common/read-state for guess
// #include terrain/fields
// #include terrain/push

@group(0) @binding(0) var<storage, read> guess: array<f32>;
@group(0) @binding(2) var<storage, read_write> sigma: array<f32>;
// It stays 0 in solid cells, and so no kernel changes their σ.
@group(0) @binding(3) var<storage, read_write> slope: array<f32>;

fn pushing_sigma(index: i32) -> f32 {
  if (control.phase == STEPPING) { return sigma_in_guess(index); }
  return sigma[index];
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if ((control.phase != STEPPING && control.phase != LINEARISING) || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    if (is_skipped(i)) { continue; }
    let latest = pushing_sigma(i);
    if (control.phase == STEPPING) { sigma[i] = latest; }
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      pushes[axis * CELL_COUNT + i] = push_along(site, axis);
    }
    let rest = rest_at(i);
    let weight = rest * relative_density(rest, latest) / settings.referenceDensity;
    pushes[WEIGHTS + i] = weight;
    slope[i] = weight / stiffness_over(rest, latest);
  }
}
