// The state that a kernel reads: that of one stage of the tableau, or the solution itself.
// #include common/gas
// #include common/sides
// #include common/state

@group(0) @binding(0) var<storage, read> stage: array<Stored>;

fn state_of(at: Neighbour) -> vec4f {
  return state_ghost(unpack(stage[at.index]), at);
}

fn sigma_of(at: Neighbour) -> f32 {
  return sigma_ghost(stage[at.index][SIGMA], at);
}

// The velocity in xyz, and σ in w.
fn flow_in(index: i32) -> vec4f {
  let state = unpack(stage[index]);
  return vec4f(state.xyz / inertia(state.w), state.w);
}
