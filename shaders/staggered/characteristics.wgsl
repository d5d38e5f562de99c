// The side in hand, and what the open ones share, as in src/cpu/staggered/characteristics.ts.
// #include staggered/enthalpy
// #include staggered/read-flow for latest
// #include staggered/side-memory
// #include staggered/stage

const RELAXATION: f32 = FROM_HOST;
const SONIC: f32 = FROM_HOST;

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
  isFar: u32,
  // See `Surroundings`.
  isFlank: u32,
  endsDuct: u32,
  // Of the domain, along the axis.
  length: f32,
  // Which of the two copies of what is kept is that of the step's start.
  parity: i32,
}

@group(0) @binding(0) var<storage, read_write> latest: array<f32>;
@group(0) @binding(1) var<storage, read_write> sought: array<f32>;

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

fn outward_speed(inner: vec3i) -> f32 {
  return select(f32(2 * side.upper - 1) * latest_velocity(side.axis, face_of(inner)), 0.0, latest_section(side.axis, face_of(inner)) == 0.0);
}

fn choked_enthalpy(inside: f32, sound: f32, speed: f32) -> f32 {
  let sonicSound = (2.0 * sound + (settings.gamma - 1.0) * speed) / (settings.gamma + 1.0);
  return inside - max(0.0, sonicSound + sound) * max(0.0, sound - speed) / (settings.gamma + 1.0);
}

fn set_impedance(inner: vec3i, impedance: f32, velocity: f32) {
  let ofWall = memory[WALL_FRICTION * OPEN_FACES + open_number(inner)];
  let own = 2.0 * impedance * inverse_width(side.axis, inner);
  let drawn = velocity + ofWall * (memory[WALL_SLIDING * OPEN_FACES + open_number(inner)] - velocity) / (ofWall + own);
  drag[at(side.axis, face_of(inner))] = ofWall + own;
  drag[at(DIM + side.axis, face_of(inner))] = select(velocity, drawn, ofWall > 0.0);
}

// Adds the mass that leaves in this step, or comes back, and its tracers.
fn tally(inner: vec3i) {
  let face = face_of(inner);
  let passage = component(settings.inverseWidths, side.axis) * area_of(side.axis, face) * aperture_of(code_of(side.axis, face)) * latest_section(side.axis, face);
  let left = control.dt * passage * outward_speed(inner);
  for (var field = 1; field < DRIFT; field++) {
    let tracer = (field - 1) % (1 + TRACERS) - 1;
    let carried = select(latest[at(TRACER + tracer, inner)], 1.0, tracer < 0);
    memory[kept(1, field, inner)] = memory[kept(0, field, inner)] + carried * max(0.0, select(-left, left, field > 1 + TRACERS));
  }
}
