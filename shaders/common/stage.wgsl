// The state that a kernel reads: that of one stage of the tableau, or the solution itself.
// #include common/gas
// #include common/read-state for stage
// #include common/sides
// #include generated/mesh

@group(0) @binding(0) var<storage, read> stage: array<StateEntry>;

fn state_of(at: Neighbour) -> vec4f {
  return state_ghost(state_in_stage(at.index), at);
}

// The component of q along the axis.
fn normal_momentum_of(at: Neighbour) -> f32 {
  return component(state_ghost(vec4f(component_in_stage(at.index, at.axis)), at).xyz, at.axis);
}

fn sigma_of(at: Neighbour) -> f32 {
  return sigma_ghost(sigma_in_stage(at.index), at);
}

fn density_in(index: i32) -> f32 {
  return inertia_over(rest_at(index), sigma_in_stage(index));
}

// The velocity in xyz, and σ in w.
fn flow_in(index: i32) -> vec4f {
  let state = state_in_stage(index);
  return vec4f(velocity_over(rest_at(index), state), state.w);
}
