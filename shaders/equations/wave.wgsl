// The advective flux of the wave system, F = ū W.
// #include common/grid
// #include common/settings

// The velocity along `axis` that carries a state.
fn carrying_velocity(state: vec4f, axis: i32) -> f32 {
  return component(settings.stream, axis);
}

fn advective_flux(state: vec4f, velocity: f32) -> vec4f {
  return velocity * state;
}
