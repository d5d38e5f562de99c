// The true residual of the pressure equation over terrain, and what it is measured against.
// #include iterative/search
// #include pressure/divergence
// #include terrain/fields

@group(0) @binding(3) var<storage, read_write> sigma: array<f32>;

// The largest β that the operator takes in a cell.
fn largest_nearby(site: Site) -> f32 {
  var largest = pushes[WEIGHTS + site.index];
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    for (var j = 0; j < REACH; j++) { // unrolled
      largest = max(largest, max(pushes[WEIGHTS + neighbour(site, axis, -j - 1).index], pushes[WEIGHTS + neighbour(site, axis, j + 1).index]));
    }
  }
  return largest;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != STEPPING && control.phase != LINEARISING) { return; }
  let factor = factors();
  let stiff = factor.laplacian * settings.middleEigenvalue;
  var sizes = vec4f();
  var rounded = 0.0;

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    search[i] = 0.0;
    if (is_skipped(i)) { continue; }
    let known = state_in_stage(i);
    let r = factor.sigma * (known.w - sigma[i]) - known_divergence(site, factor) + factor.laplacian * push_divergence(site);
    residual[i] = r;
    search[i] = r;
    let stiffer = stiffness_over(rest_at(i), sigma[i]);
    // The factors make the diagonal of the Fourier solve 1.
    let local = 1.0 / (factor.sigma * pushes[WEIGHTS + i] / stiffer + stiff * largest_nearby(site));
    pushes[LOCAL_PARTS + i] = select(local, max(0.0, local - 1.0), PRECONDITIONED_BY_FOURIER);
    sizes = max(sizes, abs(vec4f(known.xyz, r)));
    rounded = max(rounded, abs(sigma[i]) * (factor.sigma + stiff * stiffer));
  }
  raise(KNOWN_MOMENTUM, max(sizes.x, max(sizes.y, sizes.z)));
  raise(RESIDUAL_SIZE, sizes.w);
  raise(CORRECTION_SIZE, rounded);
  finish_maxima(invocation);
}

// When the solve has ended: see `residualShare`.
@compute @workgroup_size(WORKGROUP_SIZE)
fn take_up(invocation: Invocation) {
  let strip = strip_of(invocation);
  let taken = uptake(factors());
  if (control.phase != STEPPING || taken == 0.0 || !strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) { sigma[site.index] += taken * residual[site.index]; }
}
