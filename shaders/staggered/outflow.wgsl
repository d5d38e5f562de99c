// As in src/cpu/staggered/outflow.ts.
// #include staggered/characteristics

const SAMPLED_FACES: i32 = FROM_HOST;
const LEAST_OUTFLOW: f32 = FROM_HOST;

fn resistance_to(speed: f32) -> f32 {
  if (speed >= 0.0) { return 0.0; }
  // The fastest that leaves, and the fastest that enters.
  var most = vec2f(0.0, -speed);
  for (var k = 0; k < SAMPLED_FACES; k++) { most = max(most, vec2f(1, -1) * outward_speed(inner_of(k * side.samplingStep % side.faceCount))); }
  return min(1.0, most.x / (LEAST_OUTFLOW * most.y));
}

fn outflow(inner: vec3i) {
  let ghost = ghost_of(inner);
  let face = face_of(inner);
  let speed = outward_speed(inner);
  let sound = sound_at(latest_density(inner));
  let sigma = given_at(stage.number, inner, 3);
  let psi = enthalpy_of(sigma, rest_of(ghost));
  let choked = choked_enthalpy(enthalpy_from_inside(inner), sound, speed);
  let falls = WETS && memory[FALLS * OPEN_FACES + open_number(inner)] == 1.0;
  let mayHold = !WETS || (!falls && inertia_over(rest_of(ghost), sigma) > 0.0);
  let holds = settings.mach == 0.0 || (mayHold && psi > choked && (speed < sound || runs_upstream(speed, latest_density(inner), inertia_over(rest_of(ghost), sigma))));
  var held = select(select(choked, latest_enthalpy(inner), falls), psi, holds);
  if (WETS) {
    if (holds && side.isFree == 1u) { held = min(held, enthalpy_from_inside(inner)); }
    held = max(held, dry_enthalpy(ghost));
    feed(ghost, mayHold && side.isFree == 0u);
    drag[at(FOLLOWS, ghost)] = f32(falls);
  }
  sought[at(ENTHALPY, ghost)] = held;

  let own = open_number(inner);
  let lasting = kept(1, 0, inner);
  // Only in the first stage is the latest flow that of the start.
  if (stage.number == 1) {
    let relaxed = f32(side.absorbs) * exp(-min(80.0, RELAXATION * sound * control.dt / side.length));
    let decay = select(relaxed, 1.0, side.isFree == 1u);
    let before = memory[kept(0, 0, inner)];
    memory[lasting] = before + (1.0 - decay) * (latest_velocity(side.axis, face) - before);
    memory[IMPEDANCE * OPEN_FACES + own] = decay * sound;
    tally(inner);
  }
  let impedance = select(0.0, memory[IMPEDANCE * OPEN_FACES + own], holds);
  var resistance = resistance_to(speed);
  if (WETS && speed < 0.0) { resistance = max(resistance, min(1.0, speed * speed / (settings.gravity * latest_section(side.axis, face)))); }
  let whole = impedance - 0.5 * resistance * speed;
  set_impedance(inner, whole, select(0.0, impedance * memory[lasting] / whole, whole > 0.0));
}
