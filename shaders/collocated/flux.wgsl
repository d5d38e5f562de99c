// The explicit flux F, and Rusanov's numerical flux. The host includes the file of shaders/equations/ that applies.
// #include generated/equations
// #include collocated/scheme
// #include common/gas
// #include common/grid

// The largest eigenvalue of the advective flux, over the speed that carries the flow.
const EIGENVALUE_FACTOR: f32 = FROM_HOST;

struct Flux {
  value: vec4f,
  // The largest eigenvalue of its Jacobian.
  speed: f32,
}

fn sound_speed(sigma: f32) -> f32 {
  return sqrt(stiffness(sigma)) / max(settings.mach, 1e-20);
}

fn physical_flux(state: vec4f, axis: i32) -> Flux {
  let velocity = carrying_velocity(state, axis);
  let carried = advective_flux(state, velocity);
  if (!EXPLICIT_SOUND) { return Flux(carried, EIGENVALUE_FACTOR * abs(velocity)); }
  let pressureFlux = select(vec3f(), vec3f(pressure(state.w)), vec3i(0, 1, 2) == vec3i(axis));
  let massFlux = component(state.xyz, axis) / settings.machSquared;
  return Flux(carried + vec4f(pressureFlux, massFlux), abs(velocity) + sound_speed(state.w));
}

// The dissipation acts on σ too.
fn rusanov(minus: vec4f, plus: vec4f, extraSpeed: f32, axis: i32) -> vec4f {
  let left = physical_flux(minus, axis);
  let right = physical_flux(plus, axis);
  return 0.5 * (left.value + right.value - (max(left.speed, right.speed) + extraSpeed) * (plus - minus));
}
