// The advective flux of the Euler equations, F = (q⊗q/ρ, 0). The flux of mass is implicit.
// #include common/gas
// #include common/grid

// The velocity along `axis` that carries a state.
fn carrying_velocity(state: vec4f, axis: i32) -> f32 {
  return component(state.xyz, axis) / inertia(state.w);
}

fn advective_flux(state: vec4f, velocity: f32) -> vec4f {
  return vec4f(velocity * state.xyz, 0.0);
}
