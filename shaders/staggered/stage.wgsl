// What the kernels of a stage share: the `StageWork` of src/cpu/staggered/stage.ts. The flows at the `start` of the step, of the
// `latest` stage and of the one that is `sought` are declared by each kernel, as it reads or writes them.
// #include common/control
// #include staggered/fields

// Whether any face has a friction.
const HAS_FRICTION: bool = FROM_HOST;

// See src/scheme/stages.ts.
struct Stage {
  number: i32,
  share: f32,
  diagonal: f32,
  weight: f32,
  earlierWeight: f32,
  earlierDiagonal: f32,
  isLast: u32,
}

@group(0) @binding(11) var<uniform> stage: Stage;
// Whether the last stage weighs the earlier ones. It does unless it is the only one to solve for the pressure.
const WEIGHS_EARLIER: bool = FROM_HOST;
// Whether the viscosity is implicit.
const SOLVES_VISCOSITY: bool = FROM_HOST;

// For each axis the friction, then for each the velocity that it draws to, and then `StageWork.known`.
const KNOWN = 2 * DIM;
// A gas may go on with the resistances of an implicit viscosity, the `shift` of its pressure solve, and the sum of each tracer's implicit diffusion.
const RESISTANCE = 3 * DIM;
const SHIFT = 4 * DIM;
const DIFFUSED = SHIFT + 1;
// Then comes the eddy viscosity, with its force along each axis.
const IS_TURBULENT: bool = FROM_HOST;
const EDDY_VISCOSITY: i32 = FROM_HOST;
const EDDY_FORCE = EDDY_VISCOSITY + 1;
// Last comes the `MoverWork`, if bodies move.
const MOVER_FRICTION: i32 = FROM_HOST;
const MOVER_TARGET = MOVER_FRICTION + DIM;
const SWEPT = MOVER_FRICTION + 2 * DIM;
const EARLIER_SWEPT = MOVER_FRICTION + 3 * DIM;
// Water goes on instead with the fields of `WaterWork`, for each face its response and the mass that the step moves, and for each cell the shares of staggered/draining.
const RESPONSE = 3 * DIM;
const BRAKED = 4 * DIM;
const MOVED = 5 * DIM;
const FIRST_SHARE = 6 * DIM;
const SECOND_SHARE = FIRST_SHARE + 1;
const SUPPLIED = FIRST_SHARE + 2;
const PIPED = FIRST_SHARE + 3;
const FOLLOWS = FIRST_SHARE + 4;
@group(0) @binding(12) var<storage, read_write> drag: array<f32>;
// For each axis the sum of the earlier velocities, and then for each that of the implicit terms.
@group(0) @binding(13) var<storage, read_write> earlier: array<f32>;

fn tau() -> f32 {
  return control.dt * stage.diagonal;
}

// The friction in x, and in y that times the velocity which it draws to.
fn friction_on(axis: i32, face: vec3i) -> vec2f {
  var friction = vec2f();
  if (HAS_FRICTION && has(code_of(axis, face), DRAGGED_FACE)) { friction = drag[at(axis, face)] * vec2f(1.0, drag[at(DIM + axis, face)]); }
  if (MOVES && IS_VISCOUS) { friction += drag[at(MOVER_FRICTION + axis, face)] * vec2f(1.0, drag[at(MOVER_TARGET + axis, face)]); }
  return friction;
}

// The mass that the stage moves through a face, given its aperture times its section, and its velocity.
fn moved_mass(axis: i32, face: vec3i, passage: f32, velocity: f32) -> f32 {
  var mean = stage.diagonal * velocity;
  if (WEIGHS_EARLIER && stage.isLast == 1u) { mean += earlier[at(axis, face)]; }
  return control.dt * passage * area_of(axis, face) * mean * component(settings.inverseWidths, axis);
}

// The same of a whole step of water, once no cell gives more than it has.
fn drained_mass(axis: i32, face: vec3i) -> f32 {
  let mass = drag[at(MOVED + axis, face)];
  return mass * drag[at(select(FIRST_SHARE, SECOND_SHARE, TRACERS == 0), select(face, below(face, axis), mass > 0.0))];
}

fn dry_enthalpy(place: vec3i) -> f32 {
  return -settings.gravity * rest_of(place);
}
