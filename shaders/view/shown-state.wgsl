// A copy of a state as users are to see it: at rest where the centre is in a body, and with the case's own σ = 0 in closed cells.
// #include common/stage
// #include common/strip
// #include common/write-state for shown

struct Showing {
  solidSigma: f32,
}

@group(0) @binding(1) var<storage, read_write> shown: array<StateEntry>;
@group(0) @binding(2) var<uniform> showing: Showing;

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let strip = strip_of(invocation);
  if (!strip.exists) { return; }
  for (var site = strip.first; within(strip, site); site = next(site)) {
    let state = state_in_stage(site.index);
    let sigma = select(showing.solidSigma, state.w, fraction_at(site.index) > 0.0);
    store_in_shown(site.index, vec4f(select(state.xyz, vec3f(), is_in_body(site.index)), sigma));
  }
}
