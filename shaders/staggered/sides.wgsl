// What the sides do in a stage, as in src/cpu/staggered/sides.ts. One invocation takes one face.
// #include common/held-tracers
// #include common/invocation
// #include staggered/enthalpy
// #include staggered/read-flow for latest
// #include staggered/side-memory
// #include staggered/stage

const RELAXATION: f32 = FROM_HOST;
const SAMPLED_FACES: i32 = FROM_HOST;
const LEAST_OUTFLOW: f32 = FROM_HOST;
const SONIC: f32 = FROM_HOST;
const SIDES: i32 = FROM_HOST;
// The weight in the whole step of each moment but the last.
const EARLIER_WEIGHTS: array<f32, 4> = FROM_HOST;

struct Side {
  // Of its rule for the velocity along it.
  a: vec3f,
  axis: i32,
  b: vec3f,
  upper: i32,
  // The number of its first face among those of all sides, and among those of the open ones.
  firstFace: i32,
  firstOpenFace: i32,
  faceCount: i32,
  samplingStep: i32,
  isInflow: u32,
  givesVelocity: u32,
  givesDensity: u32,
  // A bit for each.
  givesTracers: u32,
  absorbs: u32,
  isShared: u32,
  isFree: u32,
  // Which of the two copies of what is kept is that of the step's start.
  parity: i32,
}

@group(0) @binding(0) var<storage, read_write> latest: array<f32>;
@group(0) @binding(1) var<storage, read_write> sought: array<f32>;
@group(0) @binding(2) var<uniform> sides: array<Side, SIDES>;

var<private> side: Side;

// The cell beside the side's face of this number.
fn inner_of(number: i32) -> vec3i {
  let counts = select(CELLS, vec3i(1), unit(side.axis) == vec3i(1));
  return vec3i(number % counts.x, number / counts.x % counts.y, number / (counts.x * counts.y)) + side.upper * unit(side.axis) * (CELLS - 1);
}

fn ghost_of(inner: vec3i) -> vec3i { return inner + (2 * side.upper - 1) * unit(side.axis); }
fn face_of(inner: vec3i) -> vec3i { return inner + side.upper * unit(side.axis); }
fn open_number(inner: vec3i) -> i32 { return side.firstOpenFace + face_number(Site(inner, 0), side.axis); }

// In `memory`, at the start of the step or, one `ahead`, at its end.
fn kept(ahead: i32, field: i32, inner: vec3i) -> i32 {
  return (FIRST_KEPT + (side.parity ^ ahead) * KEPT_FIELDS + field) * OPEN_FACES + open_number(inner);
}

fn given_at(moment: i32, inner: vec3i, value: i32) -> f32 {
  return given_on(moment, open_number(inner), value);
}

// The motion of an inflow along the side's axis.
fn normal_at(moment: i32, inner: vec3i) -> f32 {
  let mean = given_at(moment, inner, side.axis);
  if (!WETS || side.isShared == 0u) { return mean; }
  return memory[FACTOR * OPEN_FACES + open_number(inner)] * (mean + memory[RATED * OPEN_FACES + open_number(inner)]);
}

// Whether water may come from a ghost cell, for staggered/draining.
fn feed(ghost: vec3i, isFed: bool) {
  drag[at(FIRST_SHARE, ghost)] = f32(isFed);
  drag[at(SECOND_SHARE, ghost)] = f32(isFed);
}

fn runs_upstream(speed: f32, upstream: f32, downstream: f32) -> bool {
  let sounds = vec2f(sound_at(upstream), sound_at(downstream));
  return downstream > upstream && speed * speed < downstream / upstream * 0.5 * dot(sounds, sounds);
}

fn enthalpy_from_inside(inner: vec3i) -> f32 {
  let level = latest_enthalpy(inner) + (lift_of(inner) - lift_of(ghost_of(inner)));
  if (!HAS_TERRAIN || settings.mach == 0.0) { return level; }
  let deeper = beside(inner, side.axis, 1 - 2 * side.upper);
  let rest = rest_of(ghost_of(inner));
  let evenDepth = enthalpy_of(latest_sigma(inner) + (rest_of(inner) - rest) / settings.compressibility, rest);
  if (WETS && latest_density(inner) <= settings.film) { return min(level, evenDepth); }
  if (!has(code_of(side.axis, max(inner, deeper)), PASSABLE_FACE) || latest_density(deeper) <= settings.film) { return level; }
  return clamp(level + 0.5 * latest_rise(deeper, inner), min(level, evenDepth), max(level, evenDepth));
}

fn density_at_mach(flux: f32, mach: f32) -> f32 {
  let share = flux / (mach * settings.referenceDensity * sound_at(settings.referenceDensity));
  return settings.referenceDensity * pow(max(share, 1e-30), 2.0 / (settings.gamma + 1.0));
}

fn inflow(inner: vec3i) {
  var section = latest_section(side.axis, face_of(inner));
  let sense = f32(1 - 2 * side.upper);
  let ghost = ghost_of(inner);
  let rest = rest_of(ghost);
  let motion = sense * normal_at(stage.number, inner);
  let remembered = memory[kept(0, 0, inner)];
  let ofFlux = (density_at_mach(motion, remembered) - rest) / max(settings.compressibility, 1e-30);
  let sigma = select(select(ofFlux, sigma_and_slope(remembered, rest).x, side.givesVelocity == 1u), given_at(stage.number, inner, 3), side.givesDensity == 1u);
  let density = max(THINNEST * section, inertia_over(rest, sigma));
  let inwards = motion / select(max(density, 1e-30), 1.0, side.givesVelocity == 1u);
  let isSupersonic = settings.mach > 0.0 && inwards > SONIC * sound_at(density);
  let isFree = isSupersonic && !runs_upstream(inwards, density, latest_density(inner));
  var psi = select(enthalpy_from_inside(inner), enthalpy_of(sigma, rest), isFree);
  var mostLeaving = 1e30;
  if (WETS) {
    var most = 0.0;
    for (var moment = 0; moment <= 4; moment++) { most = max(most, sense * normal_at(moment, inner)); }
    let flux = most * select(1.0, density, side.givesVelocity == 1u);
    let critical = select(0.0, pow(flux * inverseSqrt(settings.gravity), 2.0 / 3.0), flux > 0.0);
    let least = select(critical * pow(max(remembered, 1.0), -2.0 / 3.0), min(critical, select(critical, density, density > 0.0)), side.givesDensity + side.givesVelocity > 0u);
    psi = max(psi, settings.gravity * (least - rest));
    section = max(section, least);
    latest[at(SECTION + side.axis, face_of(inner))] = section;
    mostLeaving = sound_at(section);
    feed(ghost, true);
  }
  sought[at(ENTHALPY, ghost)] = psi;

  let ofSection = select(1.0 / section, select(1.0, density / section, isSupersonic && side.givesDensity == 1u), side.givesVelocity == 1u);
  let factor = select(0.0, sense * ofSection, section > 0.0);
  var sum = 0.0;
  for (var moment = 0; moment < 4; moment++) { sum += EARLIER_WEIGHTS[moment] * max(-mostLeaving, factor * normal_at(moment, inner)); }
  sought[at(VELOCITY + side.axis, face_of(inner))] = sense * max(-mostLeaving, factor * normal_at(stage.number, inner));
  earlier[at(side.axis, face_of(inner))] = sense * sum;
}

fn outward_speed(inner: vec3i) -> f32 {
  return select(f32(2 * side.upper - 1) * latest_velocity(side.axis, face_of(inner)), 0.0, latest_section(side.axis, face_of(inner)) == 0.0);
}

fn resistance_to(speed: f32) -> f32 {
  if (speed >= 0.0) { return 0.0; }
  // The fastest that leaves, and the fastest that enters.
  var most = vec2f(0.0, -speed);
  for (var k = 0; k < SAMPLED_FACES; k++) { most = max(most, vec2f(1, -1) * outward_speed(inner_of(k * side.samplingStep % side.faceCount))); }
  return min(1.0, most.x / (LEAST_OUTFLOW * most.y));
}

// Adds the mass that has `left` in this step, or come back, and its tracers.
fn tally(inner: vec3i, left: f32) {
  for (var field = 1; field < KEPT_FIELDS; field++) {
    let tracer = (field - 1) % (1 + TRACERS) - 1;
    let carried = select(latest[at(TRACER + tracer, inner)], 1.0, tracer < 0);
    memory[kept(1, field, inner)] = memory[kept(0, field, inner)] + carried * max(0.0, select(-left, left, field > 1 + TRACERS));
  }
}

fn outflow(inner: vec3i) {
  let ghost = ghost_of(inner);
  let face = face_of(inner);
  let speed = outward_speed(inner);
  let sound = sound_at(latest_density(inner));
  let sigma = given_at(stage.number, inner, 3);
  let psi = enthalpy_of(sigma, rest_of(ghost));
  let sonicSound = (2.0 * sound + (settings.gamma - 1.0) * speed) / (settings.gamma + 1.0);
  let choked = enthalpy_from_inside(inner) - max(0.0, sonicSound + sound) * max(0.0, sound - speed) / (settings.gamma + 1.0);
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
  let inverseWidth = component(settings.inverseWidths, side.axis);
  // Only in the first stage is the latest flow that of the start.
  if (stage.number == 1) {
    let relaxed = f32(side.absorbs) * exp(-min(80.0, RELAXATION * sound * control.dt * inverseWidth / f32(along(CELLS, side.axis))));
    let decay = select(relaxed, 1.0, side.isFree == 1u);
    let before = memory[kept(0, 0, inner)];
    memory[lasting] = before + (1.0 - decay) * (latest_velocity(side.axis, face) - before);
    memory[IMPEDANCE * OPEN_FACES + own] = decay * sound;
    tally(inner, control.dt * inverseWidth * aperture_of(code_of(side.axis, face)) * latest_section(side.axis, face) * speed);
  }
  let impedance = 2.0 * inverseWidth * select(0.0, memory[IMPEDANCE * OPEN_FACES + own], holds);
  let ofWall = memory[WALL_FRICTION * OPEN_FACES + own];
  var resistance = resistance_to(speed);
  if (WETS && speed < 0.0) { resistance = max(resistance, min(1.0, speed * speed / (settings.gravity * latest_section(side.axis, face)))); }
  let friction = ofWall + impedance - inverseWidth * resistance * speed;
  drag[at(side.axis, face)] = friction;
  drag[at(DIM + side.axis, face)] = select(0.0, (ofWall * memory[WALL_SLIDING * OPEN_FACES + own] + impedance * memory[lasting]) / friction, friction > 0.0);
}

// The velocity along an axis with which fluid came in, in the stage before.
fn entering(inner: vec3i, axis: i32) -> f32 {
  let section = latest_section(side.axis, face_of(inner));
  if (side.isInflow == 0u || section == 0.0) { return 0.0; }
  return given_at(stage.number - 1, inner, axis) / select(section, 1.0, side.givesVelocity == 1u);
}

// Gives the faces along the side, and the tracers, their values in its ghost cells.
fn mirror(inner: vec3i) {
  for (var axis = 0; axis < DIM; axis++) { // unrolled
    if (axis != side.axis) {
      let own = entering(inner, axis);
      let before = entering(max(below(inner, axis), vec3i()), axis);
      let upper = above(inner, axis);
      latest[at(VELOCITY + axis, ghost_of(inner))] = side.a[axis] * latest_velocity(axis, inner) + side.b[axis] + own + before;
      if (!is_inside(upper)) { latest[at(VELOCITY + axis, ghost_of(upper))] = side.a[axis] * latest_velocity(axis, upper) + side.b[axis] + 2.0 * own; }
    }
  }
  for (var tracer = 0; tracer < TRACERS; tracer++) {
    var value = held_or(latest[at(TRACER + tracer, inner)], Site(inner, 0), side.axis, side.upper, tracer);
    if (((side.givesTracers >> u32(tracer)) & 1u) == 1u) { value = given_at(stage.number - 1, inner, 4 + tracer); }
    latest[at(TRACER + tracer, ghost_of(inner))] = value;
  }
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = i32(number_of(invocation));
  var own = 0;
  for (var k = 0; k < SIDES; k++) { // unrolled
    if (number >= sides[k].firstFace) { own = k; }
  }
  side = sides[own];
  if (control.phase != STEPPING || number >= side.firstFace + side.faceCount) { return; }
  let inner = inner_of(number - side.firstFace);
  if (OPEN_FACES > 0 && has(code_of(side.axis, face_of(inner)), PASSABLE_FACE)) {
    if (side.isInflow == 1u) { inflow(inner); } else { outflow(inner); }
  }
  mirror(inner);
}
