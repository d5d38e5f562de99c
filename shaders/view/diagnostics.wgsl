// The sums and extremes of src/analysis/diagnostics.ts.
// #include common/extremes
// #include common/partial-sums
// #include view/flow

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (!strip.exists) { return; }
  var sums = vec4f();
  var sizes = vec3f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let state = state_in_stage(site.index);
    let velocity = state.xyz / inertia(state.w);
    let divergence = divergence_at(site);
    let rates = abs(velocity) * settings.inverseWidths;
    sums += vec4f(0.5 * dot(state.xyz, velocity), state.w, divergence * divergence, 0.0);
    sizes = max(sizes, vec3f(max(rates.x, max(rates.y, rates.z)), state.w, -state.w));
  }
  leave_sums(strip, sums);
  raise(0, sizes.x);
  raise(1, sizes.y);
  raise(2, sizes.z);
}
