// Closes a Newton step. It is carried in σ, and shifted to conserve the mass of each sublattice. The new σ and π then
// meet the mass equation, and only the gas law between them is left to converge.
// #include common/extremes
// #include common/gas
// #include common/partial-sums
// #include pressure/null-modes

@group(0) @binding(0) var<storage, read> delta: array<f32>;
@group(0) @binding(1) var<storage, read> slope: array<f32>;
@group(0) @binding(2) var<storage, read_write> sigma: array<f32>;
// π, for the velocity correction.
@group(0) @binding(3) var<storage, read_write> pi: array<f32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn weigh(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != UPDATING || !strip.exists) { return; }
  var mass = 0.0;
  for (var site = strip.first; within(strip, site); site = next(site)) {
    mass += slope[site.index] * delta[site.index];
  }
  leave_sums(strip, vec4f(mass, 0.0, 0.0, 0.0));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn apply(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (control.phase != UPDATING || !strip.exists) { return; }
  let shift = shift_of(strip);
  var sizes = vec3f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let i = site.index;
    let before = sigma[i];
    let correction = delta[i] - shift;
    let change = slope[i] * correction;
    let solved = pressure(before) + correction;
    sigma[i] = before + change;
    pi[i] = solved;
    sizes = max(sizes, abs(vec3f(solved, correction, gas_law_error(before, change, correction))));
  }
  raise(PRESSURE_SIZE, sizes.x);
  raise(CORRECTION_SIZE, sizes.y);
  raise(GAS_LAW_ERROR, sizes.z);
}
