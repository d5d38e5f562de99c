// Closes a Newton step. It is carried in σ, and shifted to conserve the mass of each sublattice. The new σ and π then
// meet the mass equation, and only the gas law between them is left to converge.
// #include common/gas
// #include generated/sums
// #include pressure/null-modes
// #include reductions/maxima

// A uniform shift of π puts most of the mass that it restores into the thinnest gas, which may not bear it. Where sound is
// slow, π need not shift uniformly, and that mass can go to each cell in proportion to its density instead.
const SPARES_THIN_GAS: bool = FROM_HOST;

@group(0) @binding(0) var<storage, read> delta: array<f32>;
@group(0) @binding(1) var<storage, read> slope: array<f32>;
@group(0) @binding(2) var<storage, read_write> sigma: array<f32>;
// π, for the velocity correction.
@group(0) @binding(3) var<storage, read_write> pi: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn weigh(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != UPDATING) { return; }
  var masses = vec2f();
  for (var site = strip.first; within(strip, site); site = next(site)) {
    masses.x += slope[site.index] * delta[site.index];
    if (SPARES_THIN_GAS) { masses.y += inertia(sigma[site.index]); }
  }
  leave_sums(invocation, strip, vec4f(masses, 0.0, 0.0));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn apply(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != UPDATING) { return; }
  let shift = shift_of(strip);
  var sizes = vec3f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    let before = sigma[i];
    let correction = delta[i] - select(shift, shift * inertia(before) / slope[i], SPARES_THIN_GAS);
    let change = slope[i] * correction;
    let solved = pressure(before) + correction;
    sigma[i] = before + change;
    pi[i] = solved;
    sizes = max(sizes, abs(vec3f(solved, correction, gas_law_error(before, change, correction))));
  }
  raise(PRESSURE_SIZE, sizes.x);
  raise(CORRECTION_SIZE, sizes.y);
  raise(GAS_LAW_ERROR, sizes.z);
  finish_maxima(invocation);
}
