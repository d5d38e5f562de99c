// The explicit flux F, and Rusanov's numerical flux. The host includes the file of shaders/equations/ that applies.
// #include generated/equations
// #include step/scheme
// #include common/gas
// #include common/grid

// The largest eigenvalue of the advective flux, over the speed that carries the flow.
const EIGENVALUE_FACTOR: f32 = FROM_HOST;

struct Flux {
  value: vec4f,
  // The largest eigenvalue of its Jacobian.
  speed: f32,
}

fn sound_speed(rest: f32, sigma: f32) -> f32 {
  return sqrt(stiffness_over(rest, sigma)) / max(settings.mach, 1e-20);
}

fn physical_flux(state: vec4f, rest: f32, axis: i32) -> Flux {
  let velocity = carrying_velocity(state, rest, axis);
  let carried = advective_flux(state, velocity);
  if (!EXPLICIT_SOUND) { return Flux(carried, EIGENVALUE_FACTOR * abs(velocity)); }
  var pressureFlux = vec3f();
  if (!HAS_TERRAIN) { pressureFlux = select(vec3f(), vec3f(pressure(state.w)), vec3i(0, 1, 2) == vec3i(axis)); }
  let massFlux = component(state.xyz, axis) / settings.machSquared;
  return Flux(carried + vec4f(pressureFlux, massFlux), abs(velocity) + sound_speed(rest, state.w));
}

// The dissipation acts on σ too.
fn rusanov(minus: vec4f, plus: vec4f, rests: vec2f, extraSpeed: f32, axis: i32) -> vec4f {
  let left = physical_flux(minus, rests.x, axis);
  let right = physical_flux(plus, rests.y, axis);
  return 0.5 * (left.value + right.value - (max(left.speed, right.speed) + extraSpeed) * (plus - minus));
}
