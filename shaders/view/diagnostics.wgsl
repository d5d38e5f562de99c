// The sums and extremes of src/model/diagnostics.ts.
// #include generated/sums
// #include generated/slopes
// #include reductions/maxima

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  var sums = vec4f();
  var sizes = vec3f();

  for (var site = strip.first; within(strip, site); site = next(site)) {
    let state = state_in_stage(site.index) + vec4f(0.0, 0.0, 0.0, lift_at(site.index));
    let velocity = flow_in(site.index).xyz;
    let divergence = divergence_at(site);
    let stretches = stretches_at(site);
    let rates = abs(velocity) * settings.inverseWidths / stretches;
    let fraction = fraction_at(site.index);
    sums += stretches.x * stretches.y * stretches.z * vec4f(0.5 * dot(state.xyz, velocity), fraction * state.w, divergence * divergence, 1.0 - fraction);
    sizes = max(sizes, vec3f(max(rates.x, max(rates.y, rates.z)), state.w, -state.w));
  }
  leave_sums(invocation, strip, sums);
  raise(0, sizes.x);
  raise(1, sizes.y);
  raise(2, sizes.z);
  finish_maxima(invocation);
}
