// The explicit flux, and Rusanov's numerical flux. In the paper's scheme F = (q⊗q/ρ, 0), and in the wave system ū W.
// From the host: EXPLICIT_SOUND, for the classical scheme, which has the pressure and the mass flux in F too.
// #include common/gas
// #include common/grid

struct Flux {
  value: vec4f,
  // The largest eigenvalue of its Jacobian.
  speed: f32,
}

fn sound_speed(sigma: f32) -> f32 {
  return sqrt(stiffness(sigma)) / max(settings.mach, 1e-20);
}

fn physical_flux(state: vec4f, axis: i32) -> Flux {
  let normal = component(state.xyz, axis);
  let velocity = select(normal / density(state.w), component(settings.advection, axis), LINEAR);
  let carried = vec4f(velocity * state.xyz, select(0.0, velocity * state.w, LINEAR));
  if (!EXPLICIT_SOUND) { return Flux(carried, select(2.0, 1.0, LINEAR) * abs(velocity)); }
  let pushing = select(vec3f(), vec3f(pressure(state.w)), vec3i(0, 1, 2) == vec3i(axis));
  return Flux(carried + vec4f(pushing, normal / settings.machSquared), abs(velocity) + sound_speed(state.w));
}

// The dissipation acts on σ too.
fn rusanov(minus: vec4f, plus: vec4f, extraSpeed: f32, axis: i32) -> vec4f {
  let left = physical_flux(minus, axis);
  let right = physical_flux(plus, axis);
  return 0.5 * (left.value + right.value - (max(left.speed, right.speed) + extraSpeed) * (plus - minus));
}
