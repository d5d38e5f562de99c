// The values on the faces of the open sides, for each moment of the step that begins. One invocation takes one face.
// src/cpu/openings.ts explains the rules.
// #include common/control
// #include common/gas
// #include common/invocation
// #include common/read-state for stage
// #include geometry/rest
// #include step/scheme

const RELAXATION: f32 = FROM_HOST;
const SAMPLED_FACES: i32 = FROM_HOST;
const LEAST_OUTFLOW: f32 = FROM_HOST;

const FACES: i32 = FROM_HOST;
const TRACERS: i32 = FROM_HOST;
const MOMENTS: i32 = FROM_HOST;
// Whether `given` has values for each moment, rather than one set for all.
const UNSTEADY: bool = FROM_HOST;

struct Face {
  cell: i32,
  axis: i32,
  // 1 on an upper side, and −1 on a lower.
  outwards: i32,
  isInflow: i32,
  givesVelocity: i32,
  givesDensity: i32,
  // How far an absorbing side may look for sound, in cells. Otherwise 0.
  farthest: f32,
  // The faces of its side, and the step between those that are sampled.
  firstFace: i32,
  faceCount: i32,
  samplingStep: i32,
}

struct Turn {
  // Each moment's share of Δt.
  shares: array<vec4f, 4>,
  // Which half of `memory` is that of Wⁿ. The other gets that of Wⁿ⁺¹.
  half: i32,
}

@group(0) @binding(0) var<storage, read> stage: array<f32>;
@group(0) @binding(1) var<storage, read> faces: array<Face>;
// For each face: the velocity or the momentum (3), σ, and each tracer.
@group(0) @binding(2) var<storage, read> given: array<f32>;
@group(0) @binding(3) var<storage, read_write> memory: array<vec2f>;
@group(0) @binding(4) var<storage, read_write> geometry: array<f32>;
@group(0) @binding(5) var<uniform> turn: Turn;

// The parts of b, and the memory to go on with.
struct Values {
  state: vec4f,
  viscous: vec3f,
  pi: f32,
  remembered: vec2f,
}

fn density_at(face: Face, sigma: f32) -> f32 {
  return inertia_over(rest_at(face.cell), sigma);
}

fn stiffness_at(face: Face, sigma: f32) -> f32 {
  return stiffness_over(rest_at(face.cell), sigma);
}

// Over the speed of sound.
fn mach_of(face: Face, speed: f32, sigma: f32) -> f32 {
  return speed * settings.mach * inverseSqrt(stiffness_at(face, sigma));
}

fn inflow(face: Face, held: vec4f, remembered: vec2f) -> Values {
  let inside = sigma_in_stage(face.cell);
  let outside = select(remembered.x, held.w, face.givesDensity == 1);
  let inwards = -f32(face.outwards) * component(held.xyz, face.axis) / select(density_at(face, outside), 1.0, face.givesVelocity == 1);
  let sigma = select(inside, outside, mach_of(face, inwards, outside) > 1.0);
  let momentum = held.xyz * select(1.0, density_at(face, sigma), face.givesVelocity == 1);
  return Values(vec4f(2.0 * momentum, sigma - inside), 2.0 * momentum / density_at(face, sigma), 0.0, remembered);
}

fn outward_speed(face: Face) -> f32 {
  let state = state_in_stage(face.cell);
  return f32(face.outwards) * component(state.xyz, face.axis) / density_at(face, state.w);
}

fn resistance_of(face: Face) -> f32 {
  let own = outward_speed(face);
  if (own >= 0.0) { return 0.0; }
  var fastest = vec2f(0.0, -own);
  for (var k = 0; k < SAMPLED_FACES; k++) {
    let speed = outward_speed(faces[face.firstFace + k * face.samplingStep % face.faceCount]);
    fastest = max(fastest, vec2f(speed, -speed));
  }
  return min(1.0, fastest.x / max(LEAST_OUTFLOW * fastest.y, 1e-30));
}

fn cell_inside(face: Face, depth: i32) -> i32 {
  return face.cell - depth * face.outwards * along(STRIDES, face.axis);
}

fn sigma_on_face(face: Face, depth: i32, remembered: vec2f) -> f32 {
  if (depth == 0) { return remembered.x; }
  return 0.5 * (sigma_in_stage(cell_inside(face, depth - 1)) + sigma_in_stage(cell_inside(face, depth)));
}

// The σ that arrives (x), how much of it is kept (y), and the new lasting slope (z).
fn arriving_sound(face: Face, remembered: vec2f, delay: f32) -> vec3f {
  let cellsPerSpeed = max(0.0, delay) * component(settings.inverseWidths, face.axis);
  let sound = sqrt(stiffness_at(face, sigma_in_stage(face.cell))) / max(settings.mach, 1e-20);
  let travel = (sound + max(0.0, outward_speed(face))) * cellsPerSpeed;
  let distance = min(travel, face.farthest);
  // The series keeps the digits of 1 − decay.
  let relaxed = RELAXATION * sound * cellsPerSpeed / f32(along(CELLS, face.axis));
  let forgotten = select(1.0 - exp(-min(relaxed, 80.0)), relaxed * (1.0 - 0.5 * relaxed), relaxed < 0.003);

  let middle = max(1, i32(distance + 0.5));
  let centre = sigma_on_face(face, middle, remembered);
  let before = sigma_on_face(face, middle - 1, remembered) - centre;
  let after = sigma_on_face(face, middle + 1, remembered) - centre;
  let s = distance - f32(middle);
  let foot = centre + 0.5 * s * (after - before + s * (after + before));
  var seen = (remembered.x - select(centre, foot, distance > 1.0)) / max(1.0, distance);
  if (EXPLICIT_SOUND) { seen = sigma_on_face(face, 1, remembered) - sigma_on_face(face, 2, remembered); }
  let slope = remembered.y + forgotten * (seen - remembered.y);
  if (EXPLICIT_SOUND) { return vec3f(sigma_in_stage(face.cell) + remembered.y, 1.0 - RELAXATION / f32(along(CELLS, face.axis)), slope); }
  let share = face.farthest / max(travel, face.farthest);
  return vec3f(foot + remembered.y * distance, (1.0 - forgotten) * share, slope);
}

fn outflow(face: Face, wanted: f32, remembered: vec2f, delay: f32, resistance: f32) -> Values {
  let state = state_in_stage(face.cell);
  let density = density_at(face, state.w);
  let isNormal = vec3i(0, 1, 2) == vec3i(face.axis);
  var momentum = select(-resistance * state.xyz, vec3f(), isNormal);
  var held = wanted;
  var slope = remembered.y;
  if (face.farthest > 0.0) {
    let arriving = arriving_sound(face, remembered, delay);
    held += arriving.y * (arriving.x - held);
    slope = arriving.z;
    let rise = select(0.5 * (state.w - sigma_in_stage(cell_inside(face, 2))) - remembered.y, 0.0, EXPLICIT_SOUND);
    momentum = select(momentum, vec3f(f32(face.outwards) * arriving.y * rise * settings.mach * sqrt(stiffness_at(face, state.w))), isNormal);
  }

  let margin = 1.0 - mach_of(face, length(state.xyz) / density, state.w);
  let deepest = 2.0 * density * margin / (settings.gamma + 1.0);
  if (margin <= 0.0) {
    held = state.w;
  } else if (settings.compressibility * (state.w - held) > deepest) {
    held = state.w - deepest / settings.compressibility;
  }
  let speed = outward_speed(face);
  let sigma = held - select(0.0, 0.5 * resistance * density * speed * speed / stiffness_at(face, state.w), margin > 0.0);
  return Values(vec4f(momentum, select(0.0, sigma - state.w, EXPLICIT_SOUND)), vec3f(), 2.0 * select(pressure(sigma), sigma, HAS_TERRAIN), vec2f(held, slope));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(invocation: Invocation) {
  let number = i32(number_of(invocation));
  if (control.phase != STEPPING || number >= FACES) { return; }
  let face = faces[number];
  let remembered = memory[turn.half * FACES + number];
  var resistance = 0.0;
  if (face.isInflow == 0) { resistance = resistance_of(face); }

  var values: Values;
  for (var m = 0; m < MOMENTS; m++) {
    let givenAt = (select(0, m, UNSTEADY) * FACES + number) * (4 + TRACERS);
    let held = vec4f(given[givenAt], given[givenAt + 1], given[givenAt + 2], given[givenAt + 3]);
    if (face.isInflow == 1) {
      values = inflow(face, held, remembered);
    } else {
      values = outflow(face, held.w, remembered, turn.shares[m / 4][m % 4] * control.dt, resistance);
    }
    let written = SIDE_VALUES + (m * FACES + number) * SIDE_VALUE_COUNT;
    for (var axis = 0; axis < DIM; axis++) { // unrolled
      geometry[written + axis] = values.state[axis];
      geometry[written + VISCOUS_PART + axis] = values.viscous[axis];
    }
    geometry[written + 3] = values.state.w;
    geometry[written + PRESSURE_PART] = values.pi;
    for (var tracer = 0; tracer < TRACERS; tracer++) {
      geometry[written + TRACER_PARTS + tracer] = select(0.0, given[givenAt + 4 + tracer], face.isInflow == 1);
    }
  }
  // The last moment is the end of the step.
  memory[(1 - turn.half) * FACES + number] = values.remembered;
}
