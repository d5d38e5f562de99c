// A side with a stream beyond it, as in src/cpu/staggered/farfield.ts.
// #include staggered/characteristics

const INDUCES: bool = FROM_HOST;
const RIGID: f32 = FROM_HOST;
const SUPERSONIC_GRIP: f32 = FROM_HOST;
const STEEP_STREAM: f32 = FROM_HOST;
const LEAST_INCIDENCE: f32 = FROM_HOST;
const LEAST_SHOCK: f32 = FROM_HOST;
const RETURN_RATE: f32 = FROM_HOST;

struct Beside {
  psi: f32,
  density: f32,
  sound: f32,
  speed: f32,
}

struct Condition {
  psi: f32,
  impedance: f32,
  speed: f32,
}

fn fluid_of(psi: f32, density: f32, speed: f32) -> Beside {
  return Beside(psi, density, min(RIGID, sound_at(density)), speed);
}

fn given_stream(moment: i32, inner: vec3i) -> vec3f {
  return vec3f(given_at(moment, inner, 0), given_at(moment, inner, 1), given_at(moment, inner, 2));
}

fn induced_at(inner: vec3i) -> vec3f {
  if (!INDUCES) { return vec3f(); }
  return vec3f(memory[kept(0, INDUCED, inner)], memory[kept(0, INDUCED + 1, inner)], 0.0);
}

fn stream_at(moment: i32, inner: vec3i) -> vec3f { return given_stream(moment, inner) + induced_at(inner); }

// The share in which the velocity along the side is that of the fluid beside it.
fn freedom_at(inner: vec3i) -> f32 {
  let speed = outward_speed(inner);
  return select(0.0, speed / (speed + settings.viscosity * inverse_width(side.axis, inner)), speed > 0.0);
}

fn incidence_of(normal: f32, squared: f32) -> f32 {
  if (squared <= 1.0 || normal * normal >= 1.0) { return 1.0; }
  return max(LEAST_INCIDENCE, (sqrt((squared - 1.0) * (squared - normal * normal)) - normal) / squared);
}

// The decay in x, and the spreading in y.
fn relaxation_of(sound: f32, speed: f32) -> vec2f {
  if (settings.mach == 0.0) { return vec2f(0, 1); }
  let crossings = sound * control.dt / side.length;
  let spreading = select(1.0, min(1.0, speed / sound + RELAXATION * crossings), side.endsDuct == 1u);
  return vec2f(exp(-min(80.0, RELAXATION * crossings * spreading)), spreading);
}

fn impedance_between(near: Beside, far: Beside) -> f32 {
  let isShock = far.density > 0.0 && near.density > LEAST_SHOCK * far.density && near.psi - far.psi > (LEAST_SHOCK - 1.0) * far.sound * far.sound;
  if (!isShock) { return 0.5 * (near.sound + far.sound); }
  let pressure = (near.density * near.sound * near.sound - far.density * far.sound * far.sound) / settings.gamma;
  return (near.psi - far.psi) * inverseSqrt(pressure * (1.0 / far.density - 1.0 / near.density));
}

fn met(wave: Condition, near: Beside, far: Beside) -> Condition {
  let arriving = near.psi - wave.psi + near.sound * (near.speed - wave.speed);
  let psi = wave.psi + wave.impedance * arriving / (wave.impedance + near.sound);
  if (settings.mach > 0.0) {
    let choked = choked_enthalpy(near.psi, near.sound, near.speed);
    let jumped = near.density * (1.0 + (psi - near.psi) / (near.sound * near.sound));
    let isFelt = near.speed < near.sound || runs_upstream(near.speed, near.density, jumped);
    if (far.density <= 0.0 || psi <= choked || !isFelt) { return Condition(choked, 0.0, 0.0); }
    let fed = choked_enthalpy(far.psi, far.sound, -far.speed);
    let sonic = (2.0 * far.sound - (settings.gamma - 1.0) * far.speed) / (settings.gamma + 1.0);
    if (select(psi <= fed && sonic > 0.0, !runs_upstream(-far.speed, far.density, near.density), -far.speed > SONIC * far.sound)) {
      return Condition(fed, SUPERSONIC_GRIP * far.sound, min(far.speed, -sonic));
    }
  }
  let own = clamp(psi, min(near.psi, wave.psi), max(near.psi, wave.psi));
  return Condition(own, wave.impedance, wave.speed + select(0.0, (own - wave.psi) / wave.impedance, wave.impedance > 1e-20));
}

fn condition_on(inner: vec3i) -> Condition {
  let sense = f32(2 * side.upper - 1);
  let rest = rest_of(ghost_of(inner));
  let sigma = given_at(stage.number, inner, 3);
  let first = given_stream(0, inner);
  let last = given_stream(4, inner);
  let induced = induced_at(inner);
  let fall = dot(induced, given_stream(stage.number, inner) + 0.5 * induced);
  let far = fluid_of(enthalpy_of(sigma, rest) - fall, inertia_over(rest, sigma), sense * stream_at(stage.number, inner)[side.axis]);
  let near = fluid_of(enthalpy_from_inside(inner), latest_density(inner), outward_speed(inner));

  let whole = length(last);
  let normal = sense * last[side.axis];
  let yields = normal >= STEEP_STREAM * whole || (side.isFlank == 0u && whole < far.sound && normal > -STEEP_STREAM * whole);
  let relaxation = select(vec2f(1, 0), relaxation_of(far.sound, whole), yields);
  // Only in the first stage is the latest flow that of the start.
  if (stage.number == 1) {
    let lag = sense * (latest_velocity(side.axis, face_of(inner)) - (first + induced)[side.axis]);
    let drifts = lag + vec2f(relaxation.x, pow(max(relaxation.x, 0.1), RETURN_RATE)) * (memory[kept(0, DRIFT, inner)] - lag);
    memory[kept(1, DRIFT, inner)] = select(0.0, clamp(0.0, min(drifts.x, drifts.y), max(drifts.x, drifts.y)), yields);
  }
  var driving = 0.0;
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    driving += memory[(HEADS + axis) * OPEN_FACES + open_number(inner)] * (last[axis] - first[axis]) / control.dt;
  }

  let sound = 0.5 * (near.sound + far.sound);
  let squared = select((whole * whole + far.psi - near.psi) / (sound * sound), 0.0, whole < far.sound);
  let ofWaves = relaxation.x * impedance_between(near, far) / incidence_of(0.5 * (near.speed + far.speed) / sound, squared);
  let impedance = ofWaves + 0.5 * relaxation.y * max(0.0, -near.speed);
  let drifted = select(0.0, memory[kept(1, DRIFT, inner)] * ofWaves / impedance, impedance > 1e-20);
  return met(Condition(far.psi + (1.0 - relaxation.x) * driving, impedance, far.speed + drifted), near, far);
}

fn farfield(inner: vec3i) {
  if (stage.number == 1) { tally(inner); }
  let condition = condition_on(inner);
  let ghost = ghost_of(inner);
  set_impedance(inner, condition.impedance, f32(2 * side.upper - 1) * condition.speed);
  sought[at(ENTHALPY, ghost)] = select(condition.psi, max(condition.psi, dry_enthalpy(ghost)), WETS);
  if (WETS) { feed(ghost, condition.psi > dry_enthalpy(ghost)); }
}
